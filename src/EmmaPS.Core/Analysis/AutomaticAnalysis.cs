namespace EmmaPS;

/// <summary>
/// Runs the stages in turn, makes the choices that the user left open, and gathers the evidence for the verdict.
/// </summary>
internal sealed class AutomaticAnalysis
{
    /// <summary>
    /// The Chapman-Kolmogorov test has this many steps. They span the slowest timescale, but at most their square in
    /// lags.
    /// </summary>
    private const int TestSteps = 10;

    /// <summary>
    /// In frames. Noise among rarely visited states can look this slow, so it must also show on held-out frames.
    /// </summary>
    private const double ChanceTimescale = 5;

    private readonly AnalysisOptions options;
    private readonly RunContext run;
    private readonly DataExtent extent;
    private readonly int seed;
    private readonly int? givenLag;
    private readonly List<AnalysisChoice> choices = [];
    private readonly Evidence evidence;
    private AnalysisStages stages = new();
    private CrossValidatedScore[] scores = [];

    private AutomaticAnalysis(
        List<(string Name, int FrameCount)> inputs,
        Timing timing,
        AnalysisOptions options,
        RunContext run
    )
    {
        (this.options, this.run, seed) = (options, run, RandomStream.SeedOrNew(options.Seed));
        extent = DataExtent.Of(inputs.Select(input => input.FrameCount), timing);
        evidence = new Evidence(extent);

        // A given lag that does not fit is the user's error, and no finding about the data.
        foreach (var lag in new[] { options.Lag, options.ProjectionLag }.OfType<TimeValue>())
            LagCheck.Require(timing.ToFrames(lag), inputs, run.Quiet());
        givenLag = options.Lag is null ? null : timing.ToFrames(options.Lag);
    }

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
        var analysis = new AutomaticAnalysis(
            [.. trajectories.Select(trajectory => (trajectory.Name, trajectory.FrameCount))],
            timing,
            options,
            run
        );
        return analysis.Complete(() => analysis.Discretize(trajectories));
    }

    /// <summary>
    /// The checks and the verdict for a model that was counted from trajectories, and for its sets if it has any.
    /// </summary>
    public static MarkovAnalysis OfModel(MarkovModel model, MetastableSets? sets, RunContext run) =>
        OfStates(
            model.Counts!.DiscreteTrajectories,
            new AnalysisOptions
            {
                Model = model,
                Sets = sets,
                Lag = new TimeValue(model.Lag),
                SetCount = sets?.SetCount,
                Seed = model.Seed ?? 0,
            },
            run
        );

    public static MarkovAnalysis OfStates(
        IReadOnlyList<DiscreteTrajectory> trajectories,
        AnalysisOptions options,
        RunContext run
    )
    {
        options.Validate(isDiscrete: true);
        var analysis = new AutomaticAnalysis(
            [.. trajectories.Select(trajectory => (trajectory.Name, trajectory.FrameCount))],
            DiscreteTrajectory.SharedTiming(trajectories),
            options,
            run
        );
        return analysis.Complete(() => analysis.Adopt(trajectories));
    }

    private MarkovAnalysis Complete(Action findStates)
    {
        try
        {
            findStates();
            if (stages.States.Length > 0)
                EstimateKinetics();
        }
        catch (EmmaException failure) when (TooLittleData.IsCauseOf(failure))
        {
            (evidence.HasStopped, evidence.IsConstant) = (true, failure.Id == "ConstantInput");
        }

        var (verdict, checks) = new Judgement(evidence).Conclude();
        if (verdict.Status != AnalysisStatus.Supported)
            run.Warn(verdict.Summary);
        return new MarkovAnalysis(
            stages,
            new AnalysisFindings(
                seed,
                verdict,
                checks,
                [.. choices],
                scores,
                evidence.Plateau?.Rows ?? [],
                evidence.Timescales,
                evidence.Test
            )
        );
    }

    private void Record(AnalysisChoice choice)
    {
        choices.Add(choice);
        run.Note($"{choice.Name}: {choice.Value}. {choice.Reason}");
    }

    private void Adopt(IReadOnlyList<DiscreteTrajectory> trajectories)
    {
        stages = AnalysisStages.Behind(trajectories);
        if (stages.Features.Length > 0)
            Record(FeatureChoice.Given(stages.Features));
        if (stages.Projection is { } projection)
            Record(ProjectionChoice.Given(projection));
        Record(
            stages.Clustering is { } clustering
                ? ClusterChoice.Given(clustering)
                : AnalysisChoice.Given("States", $"{StateIndex.Visited(trajectories).Count:N0}")
        );
    }

    private void Discretize(IReadOnlyList<Trajectory> input)
    {
        var points = input;
        if (
            !options.ChoosesProjection
            && input.Select(trajectory => trajectory.Producer).Distinct().ToList() is [Projection given]
        )
        {
            stages = new() { Features = [.. input.Select(trajectory => trajectory.Source!)], Projection = given };
            Record(FeatureChoice.Given(stages.Features));
            Record(ProjectionChoice.Given(given));
        }
        else
        {
            var (features, choice) = FeatureChoice.For(input, run);
            stages = new() { Features = features };
            Record(choice);
            if (extent.LongestLength < 2)
                return;
            stages = stages with
            {
                Projection = ProjectionChoice.For(TrajectorySet.Of(features), extent, options, Record, run),
            };
            points = stages.Projection?.Trajectories ?? features.AsReadOnly();
        }

        var clusters = ClusterChoice.For(
            points,
            extent,
            givenLag ?? stages.Projection?.Lag ?? 1,
            options.ClusterCount,
            seed,
            run
        );
        (stages, scores) = (
            stages with
            {
                Clustering = clusters.Clustering,
                States = [.. clusters.Clustering.DiscreteTrajectories],
            },
            clusters.Scores
        );
        Record(clusters.Choice);
    }

    private void EstimateKinetics()
    {
        evidence.Overfit = ProjectionOverfit.Of(stages.Projection, run);
        var counter = new TransitionCounter(stages.States);
        var plateau = evidence.Plateau = new TimescalePlateau(counter, extent, givenLag, run);
        evidence.HasSlowProcess = evidence.Overfit is not { IsNoise: true } && IsSlow(plateau.FirstTimescale);
        var (lag, lagChoice) = plateau.Choose(givenLag, evidence.HasSlowProcess);
        Record(lagChoice);
        var model = evidence.Model = options.Model
            ?? MarkovEstimation.Estimate(
                counter,
                lag,
                null,
                0,
                new EstimationOptions { SampleCount = options.SampleCount, Seed = seed },
                run
            );
        stages = stages with { Model = model };
        if (model.StateCount < 2)
            return;

        // The verdict judges the interval of the slowest process; warnings about those of unresolved ones would only
        // distract.
        evidence.Timescales = [.. ImpliedTimescale.Of(model, null, Interval.DefaultConfidence, run.Quiet())];
        double slowest = evidence.Slowest.Timescale / model.TimeStep;
        if (
            evidence.Overfit is { IsOverfitted: true }
            && slowest >= ChanceTimescale
            && ProjectionOverfit.CannotAffect(stages.Projection!, model, slowest)
        )
        {
            evidence.Overfit = null;
        }

        if (!evidence.HasSlowProcess && options.SetCount is null)
            return;
        evidence.Passages = SlowPassages.Of(model, run);
        var sets = evidence.Sets = SetChoice.For(model, options, run);
        stages = stages with { Sets = sets.Sets };
        Record(sets.Choice);
        evidence.SetRows = [.. sets.Sets.Rows(Interval.DefaultConfidence, run.Quiet())];
        evidence.Test = [.. TooLittleData.OrNull(() => TestAgainstData(sets.Sets)) ?? []];
    }

    private bool IsSlow(double timescale)
    {
        if (timescale is < SpectralGap.Resolved or >= ChanceTimescale)
            return timescale >= ChanceTimescale;
        if (
            TooLittleData.OrNull(() =>
                new CrossValidation(new TimeValue(1), ProcessCount: 1).OfStates("", stages.States, run.Quiet())
            )
            is not { } heldOut
        )
        {
            return true;
        }

        // The score is 1 + λ². Without memory, λ² on a fold of n pairs has the mean 1 / n.
        double square = heldOut.Score - 1,
            byChance = (double)heldOut.FoldCount / extent.FrameCount;
        return square > 5 * byChance && SpectralGap.Timescale(Math.Sqrt(square)) >= SpectralGap.Resolved;
    }

    /// <summary>Null if the trajectories do not span two lags.</summary>
    private List<ChapmanKolmogorovPoint>? TestAgainstData(MetastableSets sets)
    {
        var model = sets.Model;
        int reach = Math.Max(extent.TypicalLength / 2, Math.Min(2 * model.Lag, extent.TypicalLength - 1)) / model.Lag;
        double lags = Math.Min(evidence.Slowest.Timescale / model.LagTime, reach);
        int stride = (int)Math.Clamp(lags / TestSteps, 1, TestSteps);
        int[] steps = [.. Enumerable.Range(1, Math.Min(TestSteps, reach / stride)).Select(step => step * stride)];
        return reach < 2
            ? null
            : ChapmanKolmogorov.Test(model, [.. sets.Positions.Index()], steps, null, Interval.DefaultConfidence, run);
    }
}
