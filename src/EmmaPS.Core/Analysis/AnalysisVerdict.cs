namespace EmmaPS;

/// <summary>How far the numbers of an analysis can be used.</summary>
public enum AnalysisStatus
{
    /// <summary>Every check holds.</summary>
    Supported,

    /// <summary>A slow process was seen repeatedly, but a check fails or is inconclusive.</summary>
    Tentative,

    /// <summary>The data cannot support a model.</summary>
    InsufficientData,

    /// <summary>A frame says nearly nothing about the next.</summary>
    NoSlowProcess,
}

/// <summary>What an analysis concludes. A number is null where the data gave none.</summary>
/// <param name="Converged">Whether the slowest timescale that the data determine is level at the lag.</param>
/// <param name="ChapmanKolmogorovPassed">Whether every point lies within its error.</param>
/// <param name="ChapmanKolmogorovDeviation">
/// The largest difference between a predicted and an observed probability.
/// </param>
/// <param name="ConnectedFraction">The share of the assigned frames that lie in the model's states.</param>
/// <param name="TransitionCount">The passages between the two sides of the slowest process, in both directions.</param>
/// <param name="NextStep">What to do next.</param>
public sealed record AnalysisVerdict(
    AnalysisStatus Status,
    string Summary,
    bool Converged,
    bool? ChapmanKolmogorovPassed,
    double? ChapmanKolmogorovDeviation,
    double? ConnectedFraction,
    int? TransitionCount,
    string NextStep
)
{
    public override string ToString() => Summary;
}

/// <summary>One decision of an analysis.</summary>
/// <param name="IsGiven">Whether the user made it, by a parameter or by what was piped in.</param>
public sealed record AnalysisChoice(string Name, string Value, bool IsGiven, string Reason)
{
    public override string ToString() => $"{Name}: {Value}";

    internal static AnalysisChoice Chosen(string name, string value, string reason) => new(name, value, false, reason);

    internal static AnalysisChoice Given(string name, string value, string? parameter = null) =>
        new(name, value, true, parameter is null ? "Given as the input." : $"Given with -{parameter}.");
}

/// <summary>What a check found.</summary>
public enum CheckOutcome
{
    Ok,
    Failed,

    /// <summary>The data cannot tell.</summary>
    Inconclusive,
}

/// <summary>One of the findings behind a verdict.</summary>
/// <param name="Passed">False for a check that failed, and for one that is inconclusive.</param>
public sealed record AnalysisCheck(string Name, bool Passed, string Finding)
{
    public CheckOutcome Outcome { get; init; } = Passed ? CheckOutcome.Ok : CheckOutcome.Failed;

    public override string ToString() => $"{Name}: {(Passed ? "passed" : $"{Outcome}".ToLowerInvariant())}";
}
