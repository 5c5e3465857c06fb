using System.Collections.ObjectModel;

namespace EmmaPS;

/// <summary>
/// A Markov chain of hidden states, each of which shows the observed states with its own probabilities. Hidden states
/// are numbered from 0 by falling population. To queries it is its hidden <see cref="Model"/>, and each hidden state is
/// a metastable set.
/// </summary>
public sealed class HiddenMarkovModel : IDiscreteSource, ISetsSource
{
    private readonly MetastableSets sets;

    internal HiddenMarkovModel(
        MarkovModel observed,
        HiddenTables tables,
        SparseMatrix expectedCounts,
        int[][] paths,
        HiddenFit fit,
        HiddenSamples? samples
    )
    {
        var chain = tables.Chain;
        ObservedModel = observed;
        Tables = tables;
        Samples = samples;
        Fit = fit;
        DiscreteTrajectories = observed
            .Counts!.DiscreteTrajectories.Zip(paths, (trajectory, path) => trajectory.Relabel(path, this))
            .ToArray()
            .AsReadOnly();
        var index = StateIndex.Consecutive(chain.Size);
        Model = new MarkovModel(index, chain, observed.Lag, observed.Timing)
        {
            Estimator = fit.Estimator,
            Converged = fit.Converged,
            Counts = new CountMatrix(index, expectedCounts, observed.Lag, observed.Timing, null, DiscreteTrajectories),
            Posterior = samples is null
                ? null
                : new Posterior([.. samples.Tables.Select(one => one.Chain)], samples.Seed),
        };
        sets = new MetastableSets(Model, DenseMatrix.Identity(chain.Size), [.. index.Labels], LumpingMethod.Hidden);
    }

    /// <summary>The chain of the hidden states.</summary>
    public MarkovModel Model { get; }

    /// <summary>The plain model of the observed states, from which the fit started.</summary>
    public MarkovModel ObservedModel { get; }

    public StateList States => Model.States;

    public int StateCount => Model.StateCount;

    public int Lag => Model.Lag;

    public double LagTime => Model.LagTime;

    public string TimeUnit => Model.TimeUnit;

    /// <summary>Of the data, averaged over the interleaved sequences that the lag gives.</summary>
    public double LogLikelihood => Fit.LogLikelihood;

    public int IterationCount => Fit.IterationCount;

    public bool Converged => Fit.Converged;

    /// <summary>The number of samples behind the error bars.</summary>
    public int SampleCount => Model.SampleCount;

    public int? Seed => Model.Seed;

    /// <summary>The Viterbi paths: the most likely hidden state of each frame.</summary>
    public ReadOnlyCollection<DiscreteTrajectory> DiscreteTrajectories { get; }

    MetastableSets ISetsSource.MetastableSets => sets;

    internal HiddenTables Tables { get; }

    internal HiddenSamples? Samples { get; }

    internal HiddenFit Fit { get; }

    public override string ToString() => $"{Phrase.Count(StateCount, "hidden state")} behind {ObservedModel}";

    /// <summary>The intervals of any quantities of the model; see <see cref="Interval.Over"/>.</summary>
    internal Func<int, Interval> Intervals(
        double confidence,
        RunContext run,
        Func<HiddenTables, RunContext, double[]> quantities
    ) => Interval.Over(Tables, Samples?.Tables ?? [], confidence, run, quantities);

    /// <summary>Without error bars.</summary>
    internal IEnumerable<EmissionProbability> EmissionRows()
    {
        var memberships = Tables.Memberships();
        return States.SelectMany(hidden =>
            ObservedModel.States.Select(
                (label, i) =>
                    new EmissionProbability(hidden, label, Tables.Emissions[hidden, i], memberships[i, hidden])
            )
        );
    }

    /// <summary>
    /// For each hidden state, the positions of the observed states that most likely come from it. A rare hidden state
    /// that has none gets its most typical one, since a set of all states would pass any test.
    /// </summary>
    internal IEnumerable<(int Hidden, int[] Observed)> ObservedSets()
    {
        int[] likeliest = Pcca.Crisp(Tables.Memberships(), new RunContext());
        var groups = Enumerable.Range(0, likeliest.Length).GroupBy(observed => likeliest[observed]);
        return groups.OrderBy(group => group.Key).Select(group => (group.Key, group.ToArray()));
    }
}

internal sealed record HiddenFit(Estimator Estimator, double LogLikelihood, int IterationCount, bool Converged);
