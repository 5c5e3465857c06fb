namespace EmmaPS;

/// <summary>The result at one lag of a scan, or why the data give none there.</summary>
/// <param name="Lag">As a warning names it.</param>
internal sealed record LagAttempt<T>(string Lag, T? Result, EmmaException? Failure)
    where T : class;

/// <summary>Lets a scan over lags go on past a lag that is too long for the data.</summary>
internal static class LagAttempt
{
    /// <summary>The errors that a shorter lag may not meet.</summary>
    private static readonly string[] CausedByLag = ["LagTooLong", "NoTransitions", "NotConnected", "TooFewFrames"];

    public static LagAttempt<T> Of<T>(string lag, Func<T> compute)
        where T : class
    {
        try
        {
            return new LagAttempt<T>(lag, compute(), null);
        }
        catch (EmmaException failure) when (CausedByLag.Contains(failure.Id))
        {
            return new LagAttempt<T>(lag, null, failure);
        }
    }

    /// <summary>
    /// The results, with a warning for each lag that has none. If none has one, the first error stands.
    /// </summary>
    public static List<T> Results<T>(IReadOnlyList<LagAttempt<T>> attempts, RunContext run)
        where T : class
    {
        List<T> results = [.. attempts.Select(attempt => attempt.Result).OfType<T>()];
        foreach (var (lag, _, failure) in attempts)
        {
            if (failure is null)
                continue;
            if (results.Count == 0)
                throw failure;
            run.Warn($"Lag {lag} is left out. " + failure.Wording);
        }

        return results;
    }
}
