using System.Collections.ObjectModel;

namespace EmmaPS;

/// <summary>Transition probabilities between connected states over one lag.</summary>
public sealed class MarkovModel : IDiscreteSource, IModelSource
{
    internal MarkovModel(StateIndex index, MarkovChain chain, int lag, Timing timing)
    {
        Index = index;
        Chain = chain;
        Lag = lag;
        Timing = timing;
    }

    /// <summary>The labels of the connected states, ascending.</summary>
    public StateList States => Index.Labels;

    public int StateCount => Index.Count;

    /// <summary>In frames.</summary>
    public int Lag { get; }

    public double LagTime => Timing.TimeOf(Lag);

    public double TimeStep => Timing.Step;

    public string TimeUnit => Timing.Unit;

    /// <summary>Null for a model that was not estimated from counts.</summary>
    public Estimator? Estimator { get; internal init; }

    /// <summary>Whether the matrix obeys detailed balance.</summary>
    public bool IsReversible => Chain.IsReversible;

    public bool Converged { get; internal init; } = true;

    /// <summary>Null for a model that was made from a matrix.</summary>
    public CountMatrix? Counts { get; internal init; }

    /// <summary>The share of the counts that lie within the model's states.</summary>
    public double? CountFraction { get; internal init; }

    /// <summary>The number of posterior samples behind the error bars.</summary>
    public int SampleCount => Posterior?.Chains.Count ?? 0;

    public int? Seed => Posterior?.Seed;

    /// <summary>
    /// The counted trajectories, frame for frame, with states outside the model unassigned. Empty if there are none.
    /// </summary>
    public ReadOnlyCollection<DiscreteTrajectory> DiscreteTrajectories =>
        field ??= Relabel(position => Index[position], this);

    MarkovModel IModelSource.Model => this;

    SetNames IDiscreteSource.LabelNames => StateNames;

    /// <summary>For a model whose states are named sets.</summary>
    internal SetNames StateNames
    {
        get => field ?? SetNames.Behind(Counts?.DiscreteTrajectories);
        init => field = value.All.Count > 0 ? value : null;
    }

    internal StateIndex Index { get; }

    internal MarkovChain Chain { get; }

    internal Timing Timing { get; }

    internal Posterior? Posterior { get; init; }

    /// <summary>Whether it is one sample of another model. Its times are then never shown as undetermined.</summary>
    internal bool IsSample { get; private init; }

    /// <summary>Whether it is the long-time part of a memory model, which its counts alone do not give.</summary>
    internal bool IsFromMemoryModel { get; init; }

    /// <summary>How the model follows from its counts; null if it was not estimated from them alone.</summary>
    internal ModelRecipe? Recipe { get; init; }

    /// <summary>For a model of one ensemble among several: the frames of them all.</summary>
    internal ReweightedFrames? Reweighted { get; init; }

    /// <summary>
    /// The transition matrix, one row per state in the order of <see cref="States"/>. Each row sums to 1.
    /// </summary>
    public double[][] ToArray() => Chain.Matrix.ToDense().ToRows();

    /// <summary>One posterior sample, counted from 0, as a model of its own.</summary>
    public MarkovModel GetSample(int index) =>
        index >= 0 && index < SampleCount
            ? new MarkovModel(Index, Posterior!.Chains[index], Lag, Timing)
            {
                Counts = Counts,
                CountFraction = CountFraction,
                Estimator = Estimator,
                IsSample = true,
            }
            : throw EmmaException.Argument(
                "SampleOutOfRange",
                $"The model has {Phrase.Count(SampleCount, "sample")}, so there is no sample {index}. "
                    + "Make them with New-MarkovModel -SampleCount."
            );

    public override string ToString() => $"{Phrase.Count(StateCount, "state")} at lag {LagTime} {TimeUnit}";

    /// <summary>The posterior intervals of any quantities of a chain; see <see cref="Interval.Over"/>.</summary>
    internal Func<int, Interval> Intervals(
        double confidence,
        RunContext run,
        Func<MarkovChain, RunContext, double[]> quantities
    ) => Interval.Over(Chain, Posterior?.Chains ?? [], confidence, run, quantities);

    /// <summary>
    /// The ascending positions of labels that the user gave in <paramref name="place"/>, such as "-From".
    /// </summary>
    internal int[] PositionsOf(IEnumerable<int> labels, string place)
    {
        int[] positions = [.. labels.Select(label => PositionOf(label, place)).Distinct().Order()];
        return positions.Length > 0
            ? positions
            : throw EmmaException.Argument("InvalidState", $"{place} has no states.");
    }

    internal int PositionOf(int label, string place)
    {
        int position = Index.PositionOf(label);
        if (position >= 0)
            return position;
        throw Counts?.Index.PositionOf(label) >= 0
            ? EmmaException.Argument(
                "StateNotConnected",
                $"State {label} in {place} is in the data, but it is not connected to the model's states "
                    + $"({Phrase.List(States)}). "
                    + Advice.Of($"{Option.ConnectedSets} shows which states are.")
            )
            : EmmaException.NotFound(
                "StateNotFound",
                $"State {label} in {place} is not a state of the model. Its states are {Phrase.List(States)}."
            );
    }

    /// <summary>The counted trajectories with a new label for each position in the model.</summary>
    internal ReadOnlyCollection<DiscreteTrajectory> Relabel(Func<int, int> labelOf, IDiscreteSource producer)
    {
        int[] labels = [.. Enumerable.Range(0, StateCount).Select(labelOf)];
        int NewLabel(int position) => position < 0 ? DiscreteTrajectory.Unassigned : labels[position];
        DiscreteTrajectory Relabelled(DiscreteTrajectory trajectory) =>
            trajectory.Relabel(Array.ConvertAll(Index.Encode(trajectory.Labels), NewLabel), producer);
        return (Counts?.DiscreteTrajectories ?? []).Select(Relabelled).ToArray().AsReadOnly();
    }
}
