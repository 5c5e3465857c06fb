namespace EmmaPS;

/// <summary>Runs the stages in turn, makes the choices that the user left open, and gives a verdict.</summary>
internal static class AutomaticAnalysis
{
    public static MarkovAnalysis OfFrames(
        IReadOnlyList<Trajectory> trajectories,
        AnalysisOptions options,
        RunContext run
    )
    {
        options.Validate(isDiscrete: false);
        if (trajectories.Count == 0)
        {
            throw EmmaException.Input(
                "NoInput",
                "No trajectories came in. Check the earlier stages and filters of the pipeline."
            );
        }

        var timing = Timing.Shared([.. trajectories.Select(trajectory => (trajectory.Name, trajectory.Timing))]);
        var lengths = trajectories.Select(trajectory => (trajectory.Name, trajectory.FrameCount));
        var log = Begin([.. lengths], timing, options, run);
        return Complete(log, states => states.Discretize(trajectories), options, run);
    }

    public static MarkovAnalysis OfStates(
        IReadOnlyList<DiscreteTrajectory> trajectories,
        AnalysisOptions options,
        RunContext run
    )
    {
        options.Validate(isDiscrete: true);
        var timing = DiscreteTrajectory.SharedTiming(trajectories);
        var lengths = trajectories.Select(trajectory => (trajectory.Name, trajectory.FrameCount));
        var log = Begin([.. lengths], timing, options, run);
        return Complete(log, states => states.Adopt(trajectories), options, run);
    }

    /// <summary>
    /// The checks and the verdict for a model that was counted from trajectories, and for any sets of it.
    /// </summary>
    public static MarkovAnalysis OfModel(MarkovModel model, MetastableSets? sets, RunContext run)
    {
        var options = new AnalysisOptions
        {
            Model = model,
            Sets = sets,
            Lag = new TimeValue(model.Lag),
            SetCount = sets?.SetCount,
            Seed = model.Seed ?? 0,
        };
        return OfStates(model.Counts!.DiscreteTrajectories, options, run);
    }

    private static AnalysisLog Begin(
        List<(string Name, int FrameCount)> inputs,
        Timing timing,
        AnalysisOptions options,
        RunContext run
    )
    {
        // A given lag that does not fit is the user's error, and no finding about the data.
        TimeValue?[] givenLags = [options.Lag, options.ProjectionLag];
        foreach (var lag in givenLags.OfType<TimeValue>())
            LagCheck.Require(timing.ToFrames(lag), inputs, run.Quiet());

        var extent = DataExtent.Of(inputs.Select(input => input.FrameCount), timing);
        int? modelLag = options.Lag is null ? null : timing.ToFrames(options.Lag);
        return new AnalysisLog(extent, RandomStream.SeedOrNew(options.Seed), modelLag, run);
    }

    private static MarkovAnalysis Complete(
        AnalysisLog log,
        Action<StateChoice> findStates,
        AnalysisOptions options,
        RunContext run
    )
    {
        var evidence = log.Evidence;
        try
        {
            findStates(new StateChoice(log, options, run));
            if (log.Stages.States.Length > 0)
                new KineticsChoice(log, options, run).Estimate();
        }
        catch (EmmaException failure) when (TooLittleData.IsCauseOf(failure))
        {
            evidence.HasStopped = true;
            evidence.IsConstant = failure.Id == "ConstantInput";
        }

        var (verdict, checks) = Judgement.Of(evidence);
        if (log.Stages.FinerSets is { } finer)
            verdict = verdict with { NextStep = $"{verdict.NextStep} {FinerView.Advice(finer)}" };
        if (verdict.Status != AnalysisStatus.Supported)
            run.Warn(verdict.Summary);
        var findings = new AnalysisFindings(
            log.Seed,
            verdict,
            checks,
            [.. log.Choices],
            log.ClusterScores,
            evidence.LagScan,
            evidence.Timescales,
            evidence.Test
        )
        {
            SeldomSeenProcesses = evidence.Kinetics?.SeldomSeen ?? [],
        };
        return new MarkovAnalysis(log.Stages, findings);
    }
}
