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
            model = TooLittleData.OrNull(() => recipe.Estimate(counter, lag, run));
            model = model?.StateCount > 1 ? model : null;
            models[lag] = model;
        }

        return model;
    }

    /// <summary>The timescales at every lag up to this one, and at any other that was looked at.</summary>
    public ImpliedTimescale[] Rows(long longestLag)
    {
        foreach (int lag in Lags.TakeWhile(lag => lag <= longestLag))
            At(lag);
        var estimated = models.Values.OfType<MarkovModel>();
        return [.. estimated.SelectMany(model => ImpliedTimescale.Of(model, null, Interval.DefaultConfidence, run))];
    }
}
