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
        MarkovChain chain,
        SparseMatrix expectedCounts,
        DenseMatrix emissions,
        int[][] paths,
        HiddenFit fit
    )
    {
        ObservedModel = observed;
        Emissions = emissions;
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

    /// <summary>The Viterbi paths: the most likely hidden state of each frame.</summary>
    public ReadOnlyCollection<DiscreteTrajectory> DiscreteTrajectories { get; }

    MetastableSets ISetsSource.MetastableSets => sets;

    /// <summary>One row per hidden state, over the positions of <see cref="ObservedModel"/>.</summary>
    internal DenseMatrix Emissions { get; }

    internal HiddenFit Fit { get; }

    public override string ToString() => $"{Phrase.Count(StateCount, "hidden state")} behind {ObservedModel}";

    internal IEnumerable<EmissionProbability> EmissionRows()
    {
        var memberships = Memberships();
        return States.SelectMany(hidden =>
            ObservedModel.States.Select(
                (label, i) => new EmissionProbability(hidden, label, Emissions[hidden, i], memberships[i, hidden])
            )
        );
    }

    /// <summary>
    /// For each hidden state, the positions of the observed states that most likely come from it. A rare hidden state
    /// that has none gets its most typical one, since a set of all states would pass any test.
    /// </summary>
    internal IEnumerable<(int Hidden, int[] Observed)> ObservedSets()
    {
        int[] likeliest = Pcca.Crisp(Memberships(), new RunContext());
        var groups = Enumerable.Range(0, likeliest.Length).GroupBy(observed => likeliest[observed]);
        return groups.OrderBy(group => group.Key).Select(group => (group.Key, group.ToArray()));
    }

    /// <summary>Bayes' rule: the probability of each hidden state, given one observed state.</summary>
    private DenseMatrix Memberships()
    {
        double[] Given(int observed)
        {
            var joint = Model.Chain.Stationary.Select((population, hidden) => population * Emissions[hidden, observed]);
            return VectorMath.ToDistribution(joint);
        }

        return DenseMatrix.FromRows([.. Enumerable.Range(0, Emissions.ColumnCount).Select(Given)]);
    }
}

/// <summary>How a hidden state shows itself.</summary>
/// <param name="Probability">Of observing the state while in the hidden state.</param>
/// <param name="Membership">Of being in the hidden state when the state is observed.</param>
public sealed record EmissionProbability(int HiddenState, int State, double Probability, double Membership);

internal sealed record HiddenFit(Estimator Estimator, double LogLikelihood, int IterationCount, bool Converged);
