namespace EmmaPS;

/// <summary>Models of the same states at rising lags. Each is estimated when it is first needed.</summary>
internal sealed class LagScan
{
    private readonly TransitionCounter counter;
    private readonly ModelRecipe recipe;
    private readonly RunContext run;
    private readonly SortedDictionary<int, MarkovModel?> models = [];

    public LagScan(TransitionCounter counter, ModelRecipe recipe, DataExtent extent, int? givenLag, RunContext run)
    {
        this.counter = counter;
        this.recipe = recipe.WithoutSamples();
        this.run = run.Quiet();
        int[] given = givenLag is { } lag ? [lag, (int)Math.Min(2L * lag, extent.LongestLag)] : [];
        Lags = [.. extent.RoundLags.Union(given).Order()];
    }

    /// <summary>In frames, ascending.</summary>
    public int[] Lags { get; }

    /// <summary>Null if fewer than two states are connected at this lag.</summary>
    public MarkovModel? At(int lag)
    {
        if (!models.TryGetValue(lag, out var model))
        {
            model = Estimate(lag);
            models[lag] = model;
        }

        return model;
    }

    /// <summary>The timescales at every lag up to this one, and at any other that was looked at.</summary>
    public ImpliedTimescale[] Rows(long longestLag)
    {
        int[] missing = [.. Lags.TakeWhile(lag => lag <= longestLag).Except(models.Keys)];
        var found = run.Map("Estimating models", missing.Length, i => Estimate(missing[i]));
        foreach (var (lag, model) in missing.Zip(found))
            models[lag] = model;
        MarkovModel[] estimated = [.. models.Values.OfType<MarkovModel>()];
        var rows = run.Map("Finding timescales", estimated.Length, i =>
            ImpliedTimescale.Of(estimated[i], null, Interval.DefaultConfidence, run)
        );
        return [.. rows.SelectMany(ofModel => ofModel)];
    }

    private MarkovModel? Estimate(int lag)
    {
        var model = TooLittleData.OrNull(() => recipe.Estimate(counter, lag, run));
        return model?.StateCount > 1 ? model : null;
    }
}
