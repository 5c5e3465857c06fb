namespace EmmaPS;

internal static class FeatureInput
{
    /// <summary>Refuses raw coordinates, which drift, turn and jump across the periodic box.</summary>
    /// <param name="purpose">Such as "-Smooth".</param>
    public static void RequireFeatures(this Trajectory trajectory, string purpose)
    {
        if (trajectory.HoldsCoordinates())
        {
            throw EmmaException.Argument(
                "WrongInput",
                $"{purpose} is for features, but '{trajectory.Name}' holds atom coordinates. "
                    + "Use Get-Feature first, such as -Distance or -Position."
            );
        }
    }
}
