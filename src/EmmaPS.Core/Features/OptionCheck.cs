namespace EmmaPS;

internal static class OptionCheck
{
    /// <summary>Refuses an option that would be ignored, since the user expects something of it.</summary>
    public static void RequireEffect(bool isGiven, string option, bool hasEffect, string needed)
    {
        if (isGiven && !hasEffect)
            throw EmmaException.Argument("ConflictingParameters", $"-{option} has no effect without {needed}.");
    }
}
