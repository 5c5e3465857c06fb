namespace EmmaPS;

/// <summary>A check that does not apply to a kind of model.</summary>
internal sealed record SkippedCheck(string Name, string Reason);

/// <summary>The verdict of a report.</summary>
/// <param name="Status">Null if nothing speaks against the model, but too little was checked to support it.</param>
internal sealed record Assessment(AnalysisStatus? Status, string Summary)
{
    public string? NextStep { get; init; }

    public IReadOnlyList<AnalysisCheck> Checks { get; init; } = [];

    public IReadOnlyList<SkippedCheck> Skipped { get; init; } = [];

    public IReadOnlyList<ChapmanKolmogorovPoint> Test { get; init; } = [];

    /// <summary>The processes that were seen too seldom for a rate. The slowest is 2.</summary>
    public IReadOnlyList<int> DoubtedProcesses { get; init; } = [];

    /// <summary>Whether the numbers of the model only help to find what is wrong.</summary>
    public bool RejectsKinetics => Status is AnalysisStatus.InsufficientData or AnalysisStatus.NoSlowProcess;

    public static Assessment Of(MarkovAnalysis analysis) =>
        new(analysis.Status, analysis.Verdict.Summary)
        {
            NextStep = analysis.Verdict.NextStep,
            Checks = analysis.Checks,
            Test = analysis.ChapmanKolmogorov,
            DoubtedProcesses = analysis.Findings.SeldomSeenProcesses,
        };

    /// <summary>A process that was seen only 20 times fails its check, but is determined.</summary>
    /// <param name="process">The slowest is 2.</param>
    public bool DeterminesProcess(int process) => !RejectsKinetics && !DoubtedProcesses.Contains(process);

    /// <summary>Of its population and lifetime. Two sets are judged by the process between them.</summary>
    public bool DeterminesSet(int set, int setCount)
    {
        bool hasFailed = Checks.Any(check => check.Name == $"Set {set}" && !check.Passed);
        return !RejectsKinetics && !hasFailed && (setCount != 2 || DeterminesProcess(2));
    }
}
