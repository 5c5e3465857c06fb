namespace EmmaPS;

/// <summary>
/// Estimates a model of merged or split states as an earlier model was estimated, with as many posterior samples.
/// </summary>
internal static class Reestimation
{
    /// <summary>
    /// Populations that differ by less than this in all are the same, to the tolerance of the estimates.
    /// </summary>
    private const double SamePopulations = 1e-4;

    /// <param name="earlier">Has counts.</param>
    public static MarkovModel FromTrajectories(
        MarkovModel earlier,
        IReadOnlyList<DiscreteTrajectory> relabelled,
        int lag,
        RunContext run
    )
    {
        WarnOfLostConstraint(earlier, run);
        return ModelRecipe.ForOtherStates(earlier).Estimate(new TransitionCounter(relabelled), lag, run);
    }

    /// <param name="earlier">Has counts.</param>
    public static MarkovModel FromCounts(MarkovModel earlier, CountMatrix counts, RunContext run)
    {
        WarnOfLostConstraint(earlier, run);
        return MarkovEstimation.Estimate(counts, OptionsOf(earlier), run);
    }

    private static EstimationOptions OptionsOf(MarkovModel model) => ModelRecipe.ForOtherStates(model).Options;

    private static void WarnOfLostConstraint(MarkovModel model, RunContext run)
    {
        if (!model.Converged)
            return;
        double[] plain = MarkovEstimation
            .Estimate(model.Counts!, OptionsOf(model) with { States = model.States, SampleCount = 0 }, run.Quiet())
            .Chain.Stationary;
        if (
            plain.Length != model.StateCount
            || plain.Zip(model.Chain.Stationary).Sum(pair => Math.Abs(pair.First - pair.Second)) > SamePopulations
        )
        {
            run.Warn(
                "The populations of the initial model do not follow from its counts alone, "
                    + "as with TRAM or -StationaryDistribution. Those of the new model do, so they will differ."
            );
        }
    }
}
