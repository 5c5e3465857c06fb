namespace EmmaPS;

/// <summary>
/// Turns evidence into a verdict. docs/methods/automatic-analysis.md gives the reasons for the thresholds.
/// </summary>
internal sealed class Judgement(Evidence evidence)
{
    public const string ErrorBarsName = "Error bars";

    private const int FewestFrames = 100,
        FewestPassagesEachWay = 5,
        AmplePassages = 30;
    private const double LeastConnected = 0.9,
        AmplyConnected = 0.98,
        SmallDeviation = 0.05,
        LeastCoreShare = 0.5;

    /// <summary>
    /// An interval needs this many samples. It fails if its ends are so far apart, or if it misses the estimate by this
    /// factor.
    /// </summary>
    private const double FewestSamples = 20,
        WidestRatio = 10,
        LargestMiss = 1.2;

    private const string TestName = "Chapman-Kolmogorov",
        SimulateMore = "Simulate longer, or add trajectories.";

    private readonly List<AnalysisCheck> checks = [];
    private readonly List<Fault> faults = [];

    /// <summary>The gravest status among the faults; too few data also make "no slow process" unsafe to say.</summary>
    private AnalysisStatus Status =>
        new[]
        {
            AnalysisStatus.InsufficientData,
            AnalysisStatus.NoSlowProcess,
            AnalysisStatus.Tentative,
        }.FirstOrDefault(status => faults.Exists(fault => fault.Status == status), AnalysisStatus.Supported);

    public (AnalysisVerdict Verdict, AnalysisCheck[] Checks) Conclude()
    {
        JudgeAmount();
        double? connected = evidence.Model is { } model ? JudgeConnection(model) : null;
        if (evidence.Overfit is { } overfit)
            JudgeProjection(overfit);
        if (evidence is { HasSlowProcess: false, Model.StateCount: > 1 } && Status != AnalysisStatus.InsufficientData)
        {
            Check(
                "Slow process",
                "none beyond what chance gives",
                new(
                    AnalysisStatus.NoSlowProcess,
                    "a frame says nearly nothing about the next, as in white noise",
                    "Check that the frames are in the order of time. "
                        + "Save frames more often, or choose features that show the motion of interest."
                )
            );
        }

        if (evidence.Model is { Converged: false })
        {
            Check(
                "Estimate",
                "its iteration was stopped early",
                new(
                    AnalysisStatus.Tentative,
                    "the estimate of the matrix has not converged",
                    "Raise -MaximumIteration."
                )
            );
        }

        bool converged = false;
        if (evidence is { HasSlowProcess: true, Passages: { } passages, Sets: { } sets })
        {
            JudgePassages(passages);
            converged = JudgePlateau(sets.Sets.Model.Lag) && sets.Sets.Model.Converged;
            JudgeTest();
            JudgeSets(sets);
            JudgeInterval();
        }
        else
        {
            checks.AddRange(
                new AnalysisCheck("Transitions", false, "no slow process to count"),
                new AnalysisCheck("Converged", false, "no timescale to follow"),
                new AnalysisCheck(TestName, false, "not run")
            );
        }

        var grave = faults.FindAll(fault => fault.Status == Status);
        string nextStep =
            grave.Count > 0
                ? string.Join(' ', grave.Select(fault => fault.Advice).Distinct())
                : "Look at the figures (Export-Report) and at structures of the sets (Get-StateSample). "
                    + "No check can show a state that was never visited.";
        var test = evidence.Test;
        return (
            new AnalysisVerdict(
                Status,
                Summary(string.Join("; ", grave.Select(fault => fault.Cause))),
                converged,
                test.Length == 0 ? null : test.All(point => point.WithinError),
                test.Length == 0 ? null : test.Max(Deviation),
                connected,
                evidence.Passages?.Total,
                nextStep
            ),
            [.. checks]
        );
    }

    private static double Deviation(ChapmanKolmogorovPoint point) => Math.Abs(point.Predicted - point.Estimated);

    private static string Range(ImpliedTimescale row) =>
        $"{Phrase.Number(row.Lower!.Value)} to {Phrase.Number(row.Upper!.Value)}";

    private static string Times(int count) =>
        count switch
        {
            0 => "never",
            1 => "only once",
            _ => $"only {count:N0} times",
        };

    private void Check(string name, string finding, Fault? fault)
    {
        checks.Add(new AnalysisCheck(name, fault is null, finding));
        if (fault is not null)
            faults.Add(fault);
    }

    private string Summary(string causes)
    {
        if (Status == AnalysisStatus.InsufficientData)
            return $"The data cannot support a model{(evidence.IsConstant ? "" : ". They are too short")}: {causes}.";
        if (Status == AnalysisStatus.NoSlowProcess)
            return $"There is no slow process: {causes}.";
        var slowest = evidence.Slowest;
        string interval = checks.Find(check => check.Name == ErrorBarsName) is { Passed: true }
            ? $" (95% interval {Range(slowest)})"
            : "";
        string result =
            $"{evidence.Sets!.Sets.SetCount} sets and a slowest timescale of "
            + $"{Phrase.Number(slowest.Timescale)} {slowest.TimeUnit}{interval}";
        return Status == AnalysisStatus.Supported
            ? $"The data support a converged model with {result}."
            : $"The model is tentative: {causes}. It has {result}.";
    }

    private void JudgeAmount()
    {
        var extent = evidence.Extent;
        string? cause =
            extent.FrameCount < FewestFrames ? $"they hold only {Phrase.Count(extent.FrameCount, "frame")}"
            : extent.LongestLength < 2 ? "no trajectory has two frames"
            : evidence.HasStopped ? "no state is ever returned to"
            : null;
        if (evidence.IsConstant)
        {
            Check(
                "Data",
                "constant",
                new(AnalysisStatus.InsufficientData, "the features are constant", "Choose features that vary.")
            );
        }
        else if (cause is not null)
        {
            Check(
                "Data",
                Phrase.Count(extent.FrameCount, "frame"),
                new(AnalysisStatus.InsufficientData, cause, SimulateMore)
            );
        }
    }

    private double JudgeConnection(MarkovModel model)
    {
        static long Assigned(IEnumerable<DiscreteTrajectory> trajectories) =>
            trajectories.Sum(trajectory => (long)trajectory.Labels.Count(label => label >= 0));

        // States that the user left out were not lost.
        var wanted = model.Recipe?.Options.States?.ToHashSet();
        long offered = model.Counts!.DiscreteTrajectories.Sum(trajectory =>
            (long)trajectory.Labels.Count(label => wanted?.Contains(label) ?? label >= 0)
        );
        double share = (double)Assigned(model.DiscreteTrajectories) / offered;

        // What was left out may be the very slow process that the rest lacks.
        var status =
            share < LeastConnected || !evidence.HasSlowProcess
                ? AnalysisStatus.InsufficientData
                : AnalysisStatus.Tentative;
        Check(
            "Connected",
            $"{Phrase.Percent(share)} of the frames, in {model.StateCount:N0} of "
                + $"{Phrase.Count(model.Counts.StateCount, "state")}",
            share switch
            {
                < AmplyConnected => new(
                    status,
                    $"only {Phrase.Percent(share)} of the frames lie in the connected set with the most "
                        + "states, and the trajectories do not pass both ways between it and the rest",
                    "Simulate until the trajectories pass between the parts in both directions; "
                        + "Get-ConnectedSet lists the parts."
                ),
                _ when model.StateCount == 1 => new(
                    AnalysisStatus.InsufficientData,
                    "only one state is ever returned to",
                    SimulateMore
                ),
                _ => null,
            }
        );
        return share;
    }

    private void JudgeProjection(ProjectionOverfit overfit) =>
        Check(
            "Projection",
            overfit.Finding,
            !overfit.IsOverfitted
                ? null
                : new(
                    overfit.IsNoise ? AnalysisStatus.NoSlowProcess : AnalysisStatus.InsufficientData,
                    overfit.IsNoise
                        ? "the slowest component of the projection is overfitted noise"
                        : "the projection is overfitted, with too many features for the independent frames",
                    "Use fewer features, or more data."
                )
        );

    private void JudgePassages(SlowPassages passages)
    {
        int fewer = Math.Min(passages.Forward, passages.Backward);
        string rare =
            passages.MinorShare < 0.02 ? $", which leads to {passages.MinorShare * 100:G2}% of the population," : "";
        string seen = passages.Total == 0 ? "is never seen" : $"is seen {Times(passages.Total)}";
        Check(
            "Transitions",
            $"{passages.Total:N0} in the slowest process ({passages.Total - fewer:N0} one way, {fewer:N0} back)",
            fewer < FewestPassagesEachWay
                    ? new(
                        AnalysisStatus.InsufficientData,
                        passages.Total < AmplePassages
                            ? $"the slowest process{rare} {seen}"
                            : $"the slowest process{rare} is reversed {Times(fewer)}",
                        $"Simulate until the slowest process has happened about {AmplePassages} times, "
                            + "in both directions."
                    )
                : passages.Total < AmplePassages
                    ? new(
                        AnalysisStatus.Tentative,
                        $"the slowest process{rare} {seen}",
                        $"Simulate about {Math.Ceiling((double)AmplePassages / passages.Total)} times as long."
                    )
                : null
        );
    }

    private bool JudgePlateau(int lag)
    {
        bool isLevel = evidence.Plateau!.IsLevel(lag),
            canTell = Status != AnalysisStatus.InsufficientData;
        Check(
            "Converged",
            canTell ? evidence.Plateau.Describe(lag) : "not with so few data",
            isLevel && canTell
                ? null
                : new(
                    AnalysisStatus.Tentative,
                    "the slowest timescale has not converged with the lag",
                    "Look at the timescales in LagScan, and try another -Lag, other features or more clusters."
                )
        );
        return isLevel && canTell;
    }

    private void JudgeTest()
    {
        if (evidence.Test is not [.., var last])
        {
            Check(
                TestName,
                "not run",
                new(
                    AnalysisStatus.Tentative,
                    "the trajectories are too short for the Chapman-Kolmogorov test",
                    "Use longer trajectories, or a shorter -Lag."
                )
            );
            return;
        }

        double[] outside = [.. evidence.Test.Where(point => !point.WithinError).Select(Deviation)];
        double largest = evidence.Test.Max(Deviation);
        bool isSmall = outside.All(deviation => deviation <= SmallDeviation);
        string outcome =
            outside.Length > 0 ? (isSmall ? "outside its errors, but only slightly" : "failed")
            : largest > 2 * SmallDeviation ? "passed, but its errors are wide"
            : "passed";
        Check(
            TestName,
            $"{outcome}; off by up to {largest:0.000} over "
                + $"{evidence.Extent.DescribeTime((long)last.Step * evidence.Model!.Lag)}",
            isSmall
                ? null
                : new(
                    AnalysisStatus.Tentative,
                    $"it fails the Chapman-Kolmogorov test by up to {outside.Max():0.00} in probability",
                    "Try a longer -Lag or better features, or New-HiddenMarkovModel."
                )
        );
    }

    private void JudgeSets(SetChoice sets)
    {
        var (rarest, entries) = sets.Rarest();
        const string Advice = "Use the timescales, but not the borders of the sets; try another -SetCount.";
        Check(
            "Metastable",
            $"a gap of {sets.Gap:#,0.0}; {sets.CoreShare * 100:0}% lies clearly in one "
                + $"set{(entries < FewestPassagesEachWay ? $"; set {rarest} is entered {Times(entries)}" : "")}",
            sets.Gap < SpectralGap.ClearRatio
                    ? new(AnalysisStatus.Tentative, "the timescales have no clear gap after the sets", Advice)
                : sets.CoreShare < LeastCoreShare
                    ? new(AnalysisStatus.Tentative, "the sets blend into each other, as parts of one basin do", Advice)
                : entries < FewestPassagesEachWay
                    ? new(
                        AnalysisStatus.Tentative,
                        $"set {rarest} is entered {Times(entries)}",
                        $"Start more trajectories from set {rarest}."
                    )
                : null
        );
    }

    /// <summary>
    /// Some posterior samples make traps of states with few exits, and those can swamp the slowest process.
    /// </summary>
    private void JudgeInterval()
    {
        if (
            evidence.Model!.SampleCount < FewestSamples
            || evidence.Slowest is not { Lower: { } lower, Upper: { } upper, Timescale: var timescale } slowest
        )
        {
            return;
        }

        var missed = Array.Find(evidence.SetRows, set => set.Population < set.Lower || set.Population > set.Upper);
        bool holds =
            missed is null
            && upper <= WidestRatio * lower
            && lower <= LargestMiss * timescale
            && timescale <= LargestMiss * upper;
        Check(
            ErrorBarsName,
            $"{Range(slowest)} {slowest.TimeUnit} for t2 = "
                + $"{Phrase.Number(timescale)}{(missed is null ? "" : $"; the population of set {missed.Index} lies outside its interval")}",
            holds
                ? null
                : new(
                    AnalysisStatus.Tentative,
                    "rarely visited states dominate its error bars",
                    "Use fewer states or a shorter -Lag, or take the error bars from Invoke-Bootstrap."
                )
        );
    }

    private sealed record Fault(AnalysisStatus Status, string Cause, string Advice);
}
