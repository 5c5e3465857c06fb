using System.Collections;

namespace EmmaPS.Commands;

/// <summary>The parameters that say where a relaxation starts. Parameter sets let only one way through.</summary>
internal sealed record Perturbation(
    object? InitialDistribution,
    int[]? From,
    object[]? FromSet,
    double? InitialTemperature,
    double? Temperature
)
{
    public const string Jump = "TemperatureJump";

    private const string Parameter = "-InitialDistribution";

    public KineticExperiment Experiment(object input, MarkovModel model, double[] observable, RunContext run)
    {
        if (InitialDistribution is not null)
            return KineticExperiment.Relaxation(model, Weights(InitialDistribution, model), observable, run);
        if (InitialTemperature is { } before)
            return KineticExperiment.TemperatureJump(model, before, Temperature!.Value, observable);
        SetWarnings.WarnOfStateLabels(input, From, null, run.Warn);
        if (From is not null)
            return KineticExperiment.Release(model, model.PositionsOf(From, "-From"), observable);
        var sets = ModelInputs.Sets(input);
        int[] numbers = sets.Names.NumbersOf(FromSet!, "-FromSet");
        return KineticExperiment.Release(model, sets.PositionsOf(numbers, "-FromSet"), observable);
    }

    private static double[] Weights(object value, MarkovModel model)
    {
        // Another model may have states that this one lacks; the warning about the sum tells how much they hold.
        var known = Inputs.Bare(value) switch
        {
            IModelSource { Model: var other } => other.States.Zip(other.Chain.Stationary),
            IEnumerable list
                when list.Cast<object?>().Select(Inputs.Bare).ToList() is [_, ..] items
                    && items.All(item => item is StatePopulation) => items
                .Cast<StatePopulation>()
                .Select(row => (row.State, row.Probability)),
            _ => null,
        };
        var weights = new double[model.StateCount];
        var entries = known?.Where(entry => model.Index.PositionOf(entry.Item1) >= 0)
            ?? ModelInputs
                .ByState(value, model.States, Parameter)
                .Where(entry => entry.Value != 0)
                .Select(entry => (entry.Key, entry.Value));
        foreach (var (label, weight) in entries)
            weights[model.PositionOf(label, Parameter)] += weight;
        return weights;
    }
}
