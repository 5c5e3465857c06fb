namespace EmmaPS.Emma;

/// <summary>
/// Scripts for the Java programs expect a matrix with one row per state of -restrictToStates. Scripts for EmmaPS 0.1
/// expect row i to be state i, so that stays the default.
/// </summary>
internal static class Renumbering
{
    public const string Advice =
        $"Only {Variable}=1 in the environment gives estimates one row per state of -restrictToStates.";

    private const string Variable = "EMMA_RENUMBER";

    public static bool IsOn =>
        Environment.GetEnvironmentVariable(Variable)?.Trim() switch
        {
            "1" => true,
            null or "" or "0" => false,
            var other => throw EmmaException.Argument(
                "InvalidSetting",
                $"{Variable} is '{other}', but it must be 1 or 0."
            ),
        };
}
