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

    /// <summary>False if the data do not determine the lifetime, which is then NaN with no interval.</summary>
    public bool IsDetermined { get; init; } = true;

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
        int[] asked = model.PositionsOf(states ?? model.States, "-State");
        double[] AskedOf(double[] all) => [.. asked.Select(i => all[i])];
        string NameOf(int k) => $"the lifetime of state {model.Index[asked[k]]}";
        bool[] isDetermined = Determinacy.Of(
            model,
            AskedOf(lifetimes),
            (chain, _) => AskedOf(Lifetimes(chain)),
            NameOf,
            run
        );
        foreach (var (k, i) in asked.Index())
        {
            var probability = probabilityOf(i);
            var freeEnergy = probability.Map(energy.FreeEnergy);
            var lifetime = isDetermined[k] ? lifetimeOf(i) : default;
            yield return new StatePopulation(
                model.Index[i],
                model.Chain.Stationary[i],
                probability.Lower,
                probability.Upper,
                energy.FreeEnergy(model.Chain.Stationary[i]),
                freeEnergy.Lower,
                freeEnergy.Upper,
                energy.Unit,
                isDetermined[k] ? lifetimes[i] : double.NaN,
                lifetime.Lower,
                lifetime.Upper,
                model.TimeUnit
            )
            {
                IsDetermined = isDetermined[k],
                SetName = model.StateNames[model.Index[i]],
            };
        }
    }
}
