namespace EmmaPS;

/// <summary>Everything that a model was estimated with, apart from its data and its lag.</summary>
/// <param name="CountMode">Null if none was given: the estimate then uses sliding counts.</param>
/// <param name="Prior">The pseudocount between states that were ever in adjacent frames.</param>
internal sealed record ModelRecipe(CountMode? CountMode, double Prior, EstimationOptions Options)
{
    /// <summary>What New-MarkovModel does when it is given only a lag.</summary>
    public static ModelRecipe Default { get; } = new(null, 0, new EstimationOptions());

    /// <summary>
    /// The model's own recipe. For a model that has none, such as one saved by release 0.1, it is what the model's
    /// properties tell.
    /// </summary>
    public static ModelRecipe NearestTo(MarkovModel model)
    {
        if (model.Recipe is { } recorded)
            return recorded;
        var recipe = ForOtherStates(model);
        var states = model.StateCount < model.Counts!.StateCount ? model.States : null;
        return recipe with { Options = recipe.Options with { States = states } };
    }

    /// <summary>What carries over to merged or split states: the count mode, prior, estimator and samples.</summary>
    /// <param name="model">Has counts.</param>
    public static ModelRecipe ForOtherStates(MarkovModel model)
    {
        var counts = model.Counts!;
        var fittingEstimator = model.IsReversible ? Estimator.Reversible : Estimator.NonReversible;
        var options = new EstimationOptions
        {
            Estimator = model.Estimator ?? fittingEstimator,

            SampleCount = model.SampleCount,
            Seed = model.Seed,
        };
        var mode = counts.CountMode == EmmaPS.CountMode.Sliding ? null : counts.CountMode;
        return new ModelRecipe(mode, counts.Prior, options);
    }

    public ModelRecipe WithSamples(int count, int? seed) =>
        this with
        {
            Options = Options with { SampleCount = count, Seed = seed },
        };

    public ModelRecipe WithoutSamples() => WithSamples(0, null);

    public MarkovModel Estimate(TransitionCounter counter, int lag, RunContext run) =>
        MarkovEstimation.Estimate(counter, lag, CountMode, Prior, Options, run);
}
