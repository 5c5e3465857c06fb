namespace EmmaPS;

/// <summary>One state at equilibrium.</summary>
/// <param name="Lower">Of the probability.</param>
/// <param name="FreeEnergy">−kT ln(Probability).</param>
/// <param name="Lifetime">The mean length of a stay, τ / (1 − pᵢᵢ).</param>
public sealed record StatePopulation(
    int State,
    double Probability,
    double? Lower,
    double? Upper,
    double FreeEnergy,
    double? FreeEnergyLower,
    double? FreeEnergyUpper,
    string EnergyUnit,
    double Lifetime,
    double? LifetimeLower,
    double? LifetimeUpper,
    string TimeUnit
)
{
    /// <summary>Null unless the state stands for a named set.</summary>
    public string? SetName { get; init; }

    internal static IEnumerable<StatePopulation> Of(
        MarkovModel model,
        IReadOnlyList<int>? states,
        EnergyScale energy,
        double confidence,
        RunContext run
    )
    {
        double[] Lifetimes(MarkovChain chain) => [.. chain.StateLifetimes().Select(steps => steps * model.LagTime)];
        double[] lifetimes = Lifetimes(model.Chain);
        var probabilityOf = model.Intervals(confidence, run, (chain, _) => chain.Stationary);
        var lifetimeOf = model.Intervals(confidence, run, (chain, _) => Lifetimes(chain));
        foreach (int i in model.PositionsOf(states ?? model.States, "-State"))
        {
            var probability = probabilityOf(i);
            var freeEnergy = probability.Map(energy.FreeEnergy);
            var lifetime = lifetimeOf(i);
            yield return new StatePopulation(
                model.Index[i],
                model.Chain.Stationary[i],
                probability.Lower,
                probability.Upper,
                energy.FreeEnergy(model.Chain.Stationary[i]),
                freeEnergy.Lower,
                freeEnergy.Upper,
                energy.Unit,
                lifetimes[i],
                lifetime.Lower,
                lifetime.Upper,
                model.TimeUnit
            )
            {
                SetName = model.StateNames[model.Index[i]],
            };
        }
    }
}
