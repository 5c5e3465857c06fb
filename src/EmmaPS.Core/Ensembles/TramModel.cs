using System.Collections.ObjectModel;

namespace EmmaPS;

/// <summary>
/// Markov models of several thermodynamic ensembles, estimated together. Queries choose one with -Ensemble.
/// </summary>
public sealed class TramModel : IEnsembleSource
{
    /// <summary>A state this many kT above the likeliest has a probability that a double cannot hold.</summary>
    private const double Unreachable = 650;

    private readonly Lazy<MarkovModel>[] equilibria;

    internal TramModel(
        IReadOnlyList<ThermodynamicEnsemble> ensembles,
        StateIndex index,
        int lag,
        Timing timing,
        TramSolution solution
    )
    {
        Ensembles = ensembles.ToArray().AsReadOnly();
        Index = index;
        Lag = lag;
        Timing = timing;
        Solution = solution;
        equilibria = [.. ensembles.Select((_, k) => new Lazy<MarkovModel>(() => Equilibrium(k)))];
    }

    public ReadOnlyCollection<ThermodynamicEnsemble> Ensembles { get; }

    public int EnsembleCount => Ensembles.Count;

    /// <summary>The number of the ensemble with no bias; null for ensembles at several temperatures.</summary>
    public int? UnbiasedEnsemble { get; internal init; }

    /// <summary>The labels that the counts of all ensembles together connect, ascending.</summary>
    public StateList States => Index.Labels;

    public int StateCount => Index.Count;

    /// <summary>The other labels in the data.</summary>
    public StateList DroppedStates { get; internal init; } = new([]);

    /// <summary>In frames.</summary>
    public int Lag { get; }

    public double LagTime => Timing.TimeOf(Lag);

    public double TimeStep => Timing.Step;

    public string TimeUnit => Timing.Unit;

    public bool Converged { get; internal init; }

    public int IterationCount { get; internal init; }

    /// <summary>The number of bootstrap samples behind the error bars.</summary>
    public int SampleCount => Resampling?.Samples.Length ?? 0;

    /// <summary>Null without samples.</summary>
    public int? Seed => Resampling?.Seed;

    /// <summary>
    /// The trajectories of all ensembles, whole and in the order given, which per-frame data must follow.
    /// </summary>
    public ReadOnlyCollection<DiscreteTrajectory> DiscreteTrajectories => Weights.Labels;

    internal StateIndex Index { get; }

    internal Timing Timing { get; }

    internal TramSolution Solution { get; }

    /// <summary>Set once, before the model is given out.</summary>
    internal TramBootstrap? Resampling { get; set; }

    private TramWeights Weights => field ??= new TramWeights(Ensembles, Index, Solution);

    /// <summary>The Markov model of one ensemble, on the largest set of states that its own transitions link.</summary>
    public MarkovModel GetModel(int ensemble)
    {
        var whole = GetEquilibrium(ensemble);
        var counts = whole.Index.Reindex(Solution.Counts[ensemble], Index);
        int[] linked = Linked(counts)
            ?? throw EmmaException.Argument(
                "NoTransitions",
                $"No transitions were counted in ensemble {ensemble} ({Ensembles[ensemble]}), "
                    + "so it has no kinetics. Get-StationaryDistribution, Get-Expectation and "
                    + "Get-FreeEnergySurface give its equilibrium."
            );
        MarkovChain Restricted(MarkovChain chain) =>
            new(
                chain.Matrix.Submatrix(linked),
                VectorMath.ToDistribution(linked.Select(state => chain.Stationary[state])),
                isReversible: true
            );
        return new MarkovModel(whole.Index.Subset(linked), Restricted(whole.Chain), Lag, Timing)
        {
            Estimator = Estimator.Reversible,
            Converged = Converged,
            Counts = new CountMatrix(
                Index,
                Solution.Counts[ensemble],
                Lag,
                Timing,
                CountMode.Sliding,
                Ensembles[ensemble].DiscreteTrajectories
            ),
            CountFraction = counts.Submatrix(linked).Values.Sum() / Solution.Counts[ensemble].Values.Sum(),
            Reweighted = whole.Reweighted,
            Posterior = whole.Posterior is { } samples
                ? new Posterior([.. samples.Chains.Select(Restricted)], samples.Seed)
                : null,
        };
    }

    MarkovModel IEnsembleSource.GetEquilibrium(int ensemble) => GetEquilibrium(ensemble);

    public override string ToString() =>
        $"{Phrase.Count(StateCount, "state")} in {Phrase.Count(EnsembleCount, "ensemble")} at lag {LagTime} {TimeUnit}";

    internal MarkovModel GetEquilibrium(int ensemble) =>
        ensemble >= 0 && ensemble < EnsembleCount
            ? equilibria[ensemble].Value
            : throw EmmaException.Argument(
                "EnsembleNotFound",
                $"There are ensembles 0 to {EnsembleCount - 1}, so there is no ensemble {ensemble}."
            );

    internal IEnumerable<EnsembleFreeEnergy> Rows(
        double confidence = Interval.DefaultConfidence,
        RunContext? run = null
    )
    {
        double[] FreeEnergies(TramSolution solution, RunContext _)
        {
            double[] energies =
            [
                .. Enumerable.Range(0, EnsembleCount).Select(k => Populations(solution, k).FreeEnergy),
            ];
            return [.. energies.Select(energy => energy - energies[0])];
        }

        var intervalOf = Interval.Over(
            Solution,
            Resampling?.Samples ?? [],
            confidence,
            run ?? new RunContext(1),
            FreeEnergies
        );
        double reference = Populations(Solution, 0).FreeEnergy;
        foreach (var (k, ensemble) in Ensembles.Index())
        {
            var (freeEnergy, probabilities) = Populations(Solution, k);
            var (lower, upper) = intervalOf(k);
            int[] linked = Linked(Solution.Counts[k]) ?? [];
            yield return new EnsembleFreeEnergy(
                k,
                ensemble.Name,
                freeEnergy - reference,
                "kT",
                ensemble.KT,
                ensemble.FrameCount,
                linked.Length,
                linked.Sum(state => probabilities[state])
            )
            {
                Lower = lower,
                Upper = upper,
            };
        }
    }

    /// <summary>A Markov model that lacks a populated well also lacks the slow process that leads there.</summary>
    internal void WarnOfPartialKinetics(RunContext run)
    {
        const double NearlyAll = 0.99;
        var partial = Rows()
            .Where(row => row is { StateCount: > 0, Coverage: < NearlyAll })
            .Select(row => $"{row.Ensemble} ({Phrase.Percent(row.Coverage)})")
            .ToList();
        if (partial.Count > 0)
        {
            run.Warn(
                "In these ensembles the transitions link only a part of the probability, "
                    + $"so their kinetics lack the processes that lead to the rest: {Phrase.List(partial)}. "
                    + "Populations are not affected."
            );
        }
    }

    /// <summary>With the populations known, a transition seen one way fixes the way back as well.</summary>
    private static int[]? Linked(SparseMatrix counts) =>
        Connectivity
            .Sets(counts, links: counts.Add(counts.Transpose()))
            .Where(set => set.Weight > 0)
            .Select(set => set.Positions)
            .FirstOrDefault();

    private static (double FreeEnergy, double[] Probabilities) Populations(TramSolution solution, int ensemble)
    {
        double[] energies = solution.Energies.Column(ensemble);
        double lowest = energies.Min();
        double[] weights =
        [
            .. energies.Select(energy => energy - lowest < Unreachable ? Math.Exp(lowest - energy) : 0),
        ];
        return (lowest - Math.Log(weights.Sum()), VectorMath.ToDistribution(weights));
    }

    /// <summary>The transition matrix of one ensemble over some of the states.</summary>
    private static MarkovChain ChainOf(TramSolution solution, int ensemble, int[] states)
    {
        const int PolishingIterations = 200;

        // A sample can put out of reach a state that the estimate just keeps.
        double least = Math.Exp(-Unreachable) / solution.Energies.RowCount;
        double[] probabilities = Array.ConvertAll(Populations(solution, ensemble).Probabilities, probability =>
            Math.Max(probability, least)
        );
        var (chain, _, _) = FixedStationaryEstimator.Estimate(
            solution.Counts[ensemble].Submatrix(states),
            [.. states.Select(state => probabilities[state])],
            PolishingIterations,
            1e-12,
            new RunContext(),
            [.. states.Select(state => solution.Multipliers[state, ensemble] / probabilities[state])]
        );
        return chain;
    }

    private MarkovModel Equilibrium(int ensemble)
    {
        double[] probabilities = Populations(Solution, ensemble).Probabilities;
        int[] states = [.. Enumerable.Range(0, StateCount).Where(state => probabilities[state] > 0)];
        MarkovChain Chain(TramSolution solution) => ChainOf(solution, ensemble, states);
        return new MarkovModel(Index.Subset(states), Chain(Solution), Lag, Timing)
        {
            Converged = Converged,
            Posterior = Resampling is null
                ? null
                : new Posterior([.. Resampling.Samples.Select(Chain)], Resampling.Seed),
            Reweighted = new ReweightedFrames(Weights.Labels, () => Weights.Shares(ensemble)),
        };
    }
}

/// <summary>One ensemble of a TRAM or MBAR model.</summary>
/// <param name="FreeEnergy">−ln(Zₖ / Z₀), in each ensemble's own kT.</param>
/// <param name="StateCount">Of the ensemble's own Markov model; 0 for MBAR, which has none.</param>
/// <param name="Coverage">The ensemble's probability within those states.</param>
public sealed record EnsembleFreeEnergy(
    int Ensemble,
    string Name,
    double FreeEnergy,
    string EnergyUnit,
    double KT,
    long FrameCount,
    int StateCount,
    double Coverage
)
{
    /// <summary>Of the free energy; null without samples.</summary>
    public double? Lower { get; init; }

    public double? Upper { get; init; }
}
