namespace EmmaPS;

/// <summary>The second half of an automatic analysis: from states to a lag, a model, its sets and their evidence.</summary>
internal sealed class KineticsChoice(AnalysisLog log, AnalysisOptions options, RunContext run)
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

    private readonly DataExtent extent = log.Extent;
    private readonly Evidence evidence = log.Evidence;

    /// <summary>A model that came in is compared, at other lags, with models that are made as it was.</summary>
    private readonly ModelRecipe recipe = options.Model is null
        ? ModelRecipe.Default
        : ModelRecipe.NearestTo(options.Model);

    public void Estimate()
    {
        evidence.Overfit = ProjectionOverfit.Of(log.Stages.Projection, run);
        var counter = new TransitionCounter(log.Stages.States);
        var plateau = new TimescalePlateau(counter, recipe.WithoutSamples(), extent, log.GivenLag, run);
        evidence.Plateau = plateau;
        evidence.HasSlowProcess = evidence.Overfit is not { IsNoise: true } && IsSlow(plateau.FirstTimescale);
        var (lag, lagChoice) = plateau.Choose(log.GivenLag, evidence.HasSlowProcess);
        log.Record(lagChoice);
        var model = options.Model ?? recipe.WithSamples(options.SampleCount, log.Seed).Estimate(counter, lag, run);
        evidence.Model = model;
        log.Stages = log.Stages with { Model = model };
        if (model.StateCount < 2)
            return;

        // The verdict judges the interval of the slowest process; warnings about those of unresolved ones would only
        // distract.
        evidence.Timescales = [.. ImpliedTimescale.Of(model, null, Interval.DefaultConfidence, run.Quiet())];
        double slowest = evidence.Slowest.Timescale / model.TimeStep;
        if (
            evidence.Overfit is { IsOverfitted: true }
            && slowest >= ChanceTimescale
            && ProjectionOverfit.CannotAffect(log.Stages.Projection!, model, slowest)
        )
        {
            evidence.Overfit = null;
        }

        if (!evidence.HasSlowProcess && options.SetCount is null)
            return;
        evidence.Passages = SlowPassages.Of(model, run);
        var sets = SetChoice.For(model, options, run);
        evidence.Sets = sets;
        log.Stages = log.Stages with { Sets = sets.Sets };
        log.Record(sets.Choice);
        evidence.SetRows = [.. sets.Sets.Rows(Interval.DefaultConfidence, run.Quiet())];
        evidence.Test = [.. TooLittleData.OrNull(() => TestAgainstData(sets.Sets)) ?? []];
    }

    private bool IsSlow(double timescale)
    {
        if (timescale is < SpectralGap.Resolved or >= ChanceTimescale)
            return timescale >= ChanceTimescale;
        if (
            TooLittleData.OrNull(() =>
                new CrossValidation(new TimeValue(1), ProcessCount: 1).OfStates("", log.Stages.States, run.Quiet())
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
