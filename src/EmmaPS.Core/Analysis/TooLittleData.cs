namespace EmmaPS;

/// <summary>
/// The errors that mean too few data. A single stage refuses them; the automatic analysis reports them in its verdict.
/// </summary>
internal static class TooLittleData
{
    public static bool IsCauseOf(EmmaException failure) =>
        failure.Id is "ConstantInput" or "NotConnected" or "NoTransitions" or "TooFewFrames" or "LagTooLong";

    public static T? OrNull<T>(Func<T?> step)
        where T : class
    {
        try
        {
            return step();
        }
        catch (EmmaException failure) when (IsCauseOf(failure))
        {
            return null;
        }
    }
}
