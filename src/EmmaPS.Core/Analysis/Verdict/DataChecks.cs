namespace EmmaPS;

/// <summary>Whether the data can carry a model at all.</summary>
internal sealed class DataChecks(Evidence evidence, Checklist list)
{
    /// <summary>Fewer frames cannot hold the passages that a timescale needs.</summary>
    private const int FewestFrames = 100;

    /// <summary>With less than this share of the frames, the model describes only a part of the system.</summary>
    private const double LeastConnected = 0.9;

    /// <summary>What is left out beyond this share is within the error of any population.</summary>
    public const double AmplyConnected = 0.98;

    public void Amount()
    {
        var extent = evidence.Extent;
        string frames = Phrase.Count(extent.FrameCount, "frame");
        if (evidence.IsConstant)
        {
            list.Add(
                "Data",
                "constant",
                Objection.Insufficient("the features are constant", "Choose features that vary.")
            );
        }
        else if (extent.FrameCount < FewestFrames)
        {
            list.Add("Data", frames, Objection.Insufficient($"they hold only {frames}", Objection.SimulateMore));
        }
        else if (extent.LongestLength < 2)
        {
            list.Add("Data", frames, Objection.Insufficient("no trajectory has two frames", Objection.SimulateMore));
        }
        else if (evidence.HasStopped)
        {
            list.Add("Data", frames, Objection.Insufficient("no state is ever returned to", Objection.SimulateMore));
        }
    }

    public void BetweenRuns()
    {
        if (evidence.RunDifference is not { } difference)
            return;
        const string Advice = "Check that the runs were set up alike; if so, simulate until some cross over.";
        var objection = difference.IsLeftOut
            ? Objection.Tentative($"{difference.Finding}, so the model pools both sides", Advice)
            : Objection.Insufficient(difference.Finding, Advice);
        list.Add("Between runs", difference.Finding, objection);
    }

    /// <summary>Returns the share of the frames that lie in the model's states.</summary>
    public double Connection(MarkovModel model)
    {
        static long Count(IEnumerable<DiscreteTrajectory> trajectories, Func<int, bool> counts) =>
            trajectories.Sum(trajectory => (long)trajectory.Labels.Count(counts));

        // States that the user left out were not lost.
        var wanted = model.Recipe?.Options.States?.ToHashSet();
        long offered = Count(model.Counts!.DiscreteTrajectories, label => wanted?.Contains(label) ?? label >= 0);
        double share = (double)Count(model.DiscreteTrajectories, label => label >= 0) / offered;

        Objection? objection = null;
        if (share < AmplyConnected)
        {
            // What was left out may be the very slow process that the rest lacks.
            bool isGrave = share < LeastConnected || !evidence.HasSlowProcess;
            objection = new(
                isGrave ? AnalysisStatus.InsufficientData : AnalysisStatus.Tentative,
                $"only {Phrase.Percent(share)} of the frames lie in the connected set with the most states, "
                    + "and the trajectories do not pass both ways between it and the rest",
                "Simulate until the trajectories pass between the parts in both directions; "
                    + "Get-ConnectedSet lists the parts."
            );
        }
        else if (model.StateCount == 1)
        {
            objection = Objection.Insufficient("only one state is ever returned to", Objection.SimulateMore);
        }

        string states = $"{model.StateCount:N0} of {Phrase.Count(model.Counts.StateCount, "state")}";
        list.Add("Connected", $"{Phrase.Percent(share)} of the frames, in {states}", objection);
        return share;
    }

    public void Projection()
    {
        if (evidence.Overfit is not { } overfit)
            return;
        const string Advice = "Use fewer features, or more data.";
        var objection = overfit switch
        {
            { IsOverfitted: false } => null,
            { IsNoise: true } => new(
                AnalysisStatus.NoSlowProcess,
                "the slowest component of the projection is overfitted noise",
                Advice
            ),
            _ => Objection.Insufficient(
                "the projection is overfitted, with too many features for the independent frames",
                Advice
            ),
        };
        list.Add("Projection", overfit.Finding, objection);
    }

    public void Memory()
    {
        if (
            evidence is not { HasSlowProcess: false, Model.StateCount: > 1 }
            || list.Status == AnalysisStatus.InsufficientData
        )
        {
            return;
        }
        var objection = new Objection(
            AnalysisStatus.NoSlowProcess,
            "a frame says nearly nothing about the next, as in white noise",
            "Check that the frames are in the order of time. "
                + "Save frames more often, or choose features that show the motion of interest."
        );
        list.Add("Slow process", "none beyond what chance gives", objection);
    }
}
