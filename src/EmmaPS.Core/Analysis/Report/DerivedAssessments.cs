namespace EmmaPS;

/// <summary>
/// Verdicts on models that were not counted from their own states. A scan over lags would count those states anew, and
/// so judge another model.
/// </summary>
internal static class DerivedAssessments
{
    private const string NoScan = "a hidden model would have to be fitted anew at each lag";

    public static Assessment OfMatrix { get; } =
        new(null, "The model was made from a matrix, so there are no trajectories to check it against.");

    public static Assessment OfEnsemble { get; } =
        new(
            null,
            "The populations of this model come from several ensembles, so a scan over lags or a test on its own "
                + "runs would judge another model. The report of the TRAM model has the checks that apply."
        );

    public static Assessment OfUnknownOrigin { get; } =
        new(
            null,
            "The model was derived from another, as by a projection or a hidden or memory fit, and no longer "
                + "links to it. Counting its states anew would judge a different model. "
                + "Report the model that it came from."
        );

    /// <summary>A projection is as good as the model behind it, if it also predicts the sets in the data.</summary>
    /// <param name="own">The states of the projection, each as a set.</param>
    /// <param name="behind">Of the model of the states, with the sets that it was projected on.</param>
    public static Assessment OfProjection(MetastableSets own, Assessment behind, RunContext run)
    {
        var projected = own.Model;
        var list = new Checklist();
        var sets = Enumerable.Range(0, projected.StateCount).Select(set => (set, new[] { set }));
        var test = Test(list, "Projected model", projected, [.. sets], null, run);
        string summary = $"This Hummer-Szabo projection is judged by the model that was projected. {behind.Summary}";

        // Beyond the slowest, the processes of the states need not be those of the projection.
        static AnalysisCheck Apart(AnalysisCheck check) =>
            check.Name.StartsWith("Process ", StringComparison.Ordinal)
                ? check with
                {
                    Name = $"{check.Name} of the states",
                }
                : check;
        var combined = behind with
        {
            Summary = summary,
            Checks = [.. behind.Checks.Select(Apart), .. list.Checks],
            Test = test,
        };
        var assessment = WithDoubtedProcesses(combined, own, run);
        if (list.Gravest is not [var objection, ..] || behind.RejectsKinetics)
            return assessment;
        return assessment with
        {
            Status = AnalysisStatus.Tentative,
            Summary = $"{summary} The projection itself is tentative: {objection.Cause}.",
            NextStep = behind.Status == AnalysisStatus.Tentative ? behind.NextStep : objection.Advice,
        };
    }

    public static Assessment OfHidden(HiddenMarkovModel hidden, RunContext run)
    {
        var list = new Checklist();
        Iteration(list, hidden.Converged, hidden.IterationCount);
        var sets = ((ISetsSource)hidden).MetastableSets;
        Visits(list, sets);
        var test = Test(list, Checklist.Test, hidden.ObservedModel, [.. hidden.ObservedSets()], hidden, run);
        const string Holds =
            "The hidden model passes the checks that apply to it. "
            + "Whether it has converged with the lag was not checked.";
        var assessment = Conclude(list, Holds, "Fit it at a longer lag too, and compare the timescales.") with
        {
            Test = test,
            Skipped = [new(Checklist.Converged, NoScan)],
        };
        return WithDoubtedProcesses(assessment, sets, run);
    }

    public static Assessment OfTram(TramModel tram)
    {
        var list = new Checklist();
        Iteration(list, tram.Converged, tram.IterationCount);
        var labels = tram.DiscreteTrajectories.SelectMany(states => states.Labels).Where(label => label >= 0);
        var dropped = tram.DroppedStates.ToHashSet();
        double share = labels.Average(label => dropped.Contains(label) ? 0.0 : 1.0);
        var objection = Objection.Tentative(
            $"only {Phrase.Percent(share)} of the frames lie in the states that the ensembles connect",
            "Add ensembles between the parts, or simulate longer."
        );
        string finding = $"{Phrase.Percent(share)} of the frames, in {Phrase.Count(tram.StateCount, "state")}";
        list.Add("Connected", finding, share < DataChecks.AmplyConnected ? objection : null);
        const string Holds =
            "The TRAM estimate has converged and connects the data. Its lag and its kinetics were not checked.";
        return Conclude(list, Holds, "Estimate it at a longer lag too, and compare the free energies.") with
        {
            Skipped =
            [
                new(Checklist.Converged, "TRAM would have to be solved anew at each lag"),
                new(Checklist.Test, "each ensemble has its own kinetics, on a part of the states"),
            ],
        };
    }

    private static Assessment Conclude(Checklist list, string whenAllHold, string nextWhenAllHold)
    {
        if (list.Gravest.Count == 0)
            return new Assessment(null, whenAllHold) { Checks = list.Checks, NextStep = nextWhenAllHold };
        string causes = string.Join("; ", list.Gravest.Select(objection => objection.Cause).Distinct());
        string verdict =
            list.Status == AnalysisStatus.Tentative ? "The model is tentative" : "The data cannot support the model";
        return new Assessment(list.Status, $"{verdict}: {causes}.")
        {
            Checks = list.Checks,
            NextStep = string.Join(' ', list.Gravest.Select(objection => objection.Advice).Distinct()),
        };
    }

    private static void Iteration(Checklist list, bool hasConverged, int count)
    {
        var objection = Objection.Tentative("the estimate has not converged", "Raise -MaximumIteration.");
        string outcome = hasConverged ? "converged" : "stopped";
        list.Add("Estimate", $"{outcome} after {Phrase.Count(count, "iteration")}", hasConverged ? null : objection);
    }

    /// <summary>
    /// Passages are the fitted probabilities times the lags spent in each hidden state. The paths cannot be counted:
    /// they interleave one sequence per frame of the lag, and so cross each border several times.
    /// </summary>
    private static void Visits(Checklist list, MetastableSets sets)
    {
        var model = sets.Model;
        double lags = model.Counts!.DiscreteTrajectories.Sum(path => (double)path.FrameCount) / model.Lag;
        var entries = new double[model.StateCount];
        var exits = new double[model.StateCount];
        foreach (var jump in model.Chain.Matrix.Entries().Where(entry => entry.Row != entry.Column))
        {
            double count = lags * sets.FrameShares![jump.Row] * jump.Value;
            exits[jump.Row] += count;
            entries[jump.Column] += count;
        }

        int[] seldom =
        [
            .. model.States.Where(state => Math.Min(entries[state], exits[state]) < Passages.FewestEachWay),
        ];
        var objection = new Objection(
            seldom.Length == model.StateCount ? AnalysisStatus.InsufficientData : AnalysisStatus.Tentative,
            $"the visits to set {Phrase.List(seldom)} are too few for a rate",
            Objection.SimulateMore
        );
        foreach (int state in model.States)
        {
            string finding = $"about {entries[state]:N0} entries and {exits[state]:N0} exits";
            list.Add($"Set {state}", finding, seldom.Contains(state) ? objection : null);
        }
    }

    /// <summary>
    /// Doubts each process of a model of sets whose main exchange is with a set that the checks doubt.
    /// </summary>
    private static Assessment WithDoubtedProcesses(Assessment assessment, MetastableSets sets, RunContext run)
    {
        bool IsDoubted(SetExchange exchange) =>
            exchange.From.Take(1).Concat(exchange.To.Take(1)).Any(set => !assessment.DeterminesSet(set, sets.SetCount));
        var doubted = SetExchange.Slowest(sets, ImpliedTimescale.DefaultCount, run.Quiet()).Where(IsDoubted);
        return assessment with
        {
            DoubtedProcesses = [.. assessment.DoubtedProcesses.Union(doubted.Select(exchange => exchange.Process))],
        };
    }

    private static List<ChapmanKolmogorovPoint> Test(
        Checklist list,
        string name,
        MarkovModel model,
        (int, int[])[] sets,
        HiddenMarkovModel? hidden,
        RunContext run
    )
    {
        List<ChapmanKolmogorovPoint> points;
        try
        {
            points = ChapmanKolmogorov.Test(model, sets, null, null, Interval.DefaultConfidence, run.Quiet(), hidden);
        }
        catch (EmmaException failure)
        {
            var notRun = Objection.Tentative(
                "the Chapman-Kolmogorov test could not be run",
                "Use longer trajectories."
            );
            list.AddInconclusive(name, failure.Message, notRun);
            return [];
        }

        string span = ReadableUnit.Exact(points.Max(point => point.Time), model.TimeUnit);
        ModelChecks.Judge(list, name, points, span, "Use a longer lag, or other sets.");
        return points;
    }
}
