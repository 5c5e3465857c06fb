namespace EmmaPS;

/// <summary>What a check holds against the model.</summary>
/// <param name="Cause">A clause for the verdict's summary.</param>
/// <param name="Advice">Sentences for its next step.</param>
internal sealed record Objection(AnalysisStatus Status, string Cause, string Advice)
{
    public static string SimulateMore { get; } =
        $"Simulate longer or add trajectories, until each slow process has happened about {Passages.Ample} times.";

    public static Objection Tentative(string cause, string advice) => new(AnalysisStatus.Tentative, cause, advice);

    public static Objection Insufficient(string cause, string advice) =>
        new(AnalysisStatus.InsufficientData, cause, advice);
}

/// <summary>The checks of an analysis so far, and the status that they add up to.</summary>
internal sealed class Checklist
{
    public const string Transitions = "Transitions";
    public const string Converged = "Converged";
    public const string Test = "Chapman-Kolmogorov";
    public const string ErrorBars = "Error bars";

    /// <summary>Gravest first. Too few data also make "no slow process" unsafe to say.</summary>
    private static readonly AnalysisStatus[] Gravity =
    [
        AnalysisStatus.InsufficientData,
        AnalysisStatus.NoSlowProcess,
        AnalysisStatus.Tentative,
    ];

    private readonly List<AnalysisCheck> checks = [];
    private readonly List<Objection> objections = [];

    public IReadOnlyList<AnalysisCheck> Checks => checks;

    public AnalysisStatus Status =>
        Gravity.FirstOrDefault(
            status => objections.Exists(objection => objection.Status == status),
            AnalysisStatus.Supported
        );

    /// <summary>The objections that decide the status.</summary>
    public List<Objection> Gravest => objections.FindAll(objection => objection.Status == Status);

    public bool HasPassed(string name) => checks.Exists(check => check.Name == name && check.Passed);

    /// <summary>A check that is ok without an objection, and has failed with one.</summary>
    public void Add(string name, string finding, Objection? objection = null) =>
        Add(name, finding, objection is null ? CheckOutcome.Ok : CheckOutcome.Failed, objection);

    /// <param name="objection">Null if another check has already given the reason.</param>
    public void AddInconclusive(string name, string finding, Objection? objection = null) =>
        Add(name, finding, CheckOutcome.Inconclusive, objection);

    private void Add(string name, string finding, CheckOutcome outcome, Objection? objection)
    {
        checks.Add(new AnalysisCheck(name, outcome == CheckOutcome.Ok, finding) { Outcome = outcome });
        if (objection is not null)
            objections.Add(objection);
    }
}
