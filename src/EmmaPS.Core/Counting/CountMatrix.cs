using System.Collections.ObjectModel;

namespace EmmaPS;

/// <summary>How often each state is followed by each other one after the lag.</summary>
public sealed class CountMatrix : IMatrixSource
{
    /// <param name="neighbours">
    /// With a prior: the counts at a lag of one frame, which say which states are adjacent.
    /// </param>
    internal CountMatrix(
        StateIndex index,
        SparseMatrix observed,
        int lag,
        Timing timing,
        CountMode? mode,
        IReadOnlyList<DiscreteTrajectory> trajectories,
        double prior = 0,
        SparseMatrix? neighbours = null
    )
    {
        Index = index;
        Observed = observed;
        Lag = lag;
        Timing = timing;
        CountMode = mode;
        Prior = prior;
        Neighbours = neighbours;
        DiscreteTrajectories = trajectories.ToArray().AsReadOnly();
        Matrix = observed;
        if (neighbours is not null)
        {
            var adjacent = neighbours.Add(neighbours.Transpose());
            Matrix = observed.Add(adjacent.Map((_, _, _) => prior));
        }

        TotalCount = Matrix.Values.Sum();
    }

    /// <summary>Every label in the data, connected or not.</summary>
    public StateList States => Index.Labels;

    public int StateCount => Index.Count;

    /// <summary>The sum of all entries, with the prior.</summary>
    public double TotalCount { get; }

    /// <summary>In frames.</summary>
    public int Lag { get; }

    public double LagTime => Timing.TimeOf(Lag);

    public double TimeStep => Timing.Step;

    public string TimeUnit => Timing.Unit;

    /// <summary>Null for counts that were given as numbers.</summary>
    public CountMode? CountMode { get; }

    /// <summary>The pseudocount added in both directions between states that were ever in adjacent frames.</summary>
    public double Prior { get; }

    /// <summary>What was counted; empty for counts that were given as numbers.</summary>
    public ReadOnlyCollection<DiscreteTrajectory> DiscreteTrajectories { get; }

    IReadOnlyList<DiscreteTrajectory> IMatrixSource.CountedTrajectories => DiscreteTrajectories;

    internal StateIndex Index { get; }

    internal Timing Timing { get; }

    /// <summary>The counts with the prior.</summary>
    internal SparseMatrix Matrix { get; }

    internal SparseMatrix Observed { get; }

    internal SparseMatrix? Neighbours { get; }

    /// <summary>One row per state, in the order of <see cref="States"/>.</summary>
    public double[][] ToArray() => Matrix.ToDense().ToRows();

    public override string ToString() => $"{Phrase.Count(StateCount, "state")} at lag {LagTime} {TimeUnit}";

    MatrixData IMatrixSource.ToMatrix(MatrixExport export, RunContext run) => export.Between(Index, Matrix, run);

    internal static CountMatrix Given(StateMatrix counts, int lag, Timing timing, double prior = 0)
    {
        counts.RequireNotNegative("The count");
        return counts.Values.Values.Length > 0
            ? new CountMatrix(
                counts.Index,
                counts.Values,
                lag,
                timing,
                null,
                [],
                prior,
                prior > 0 ? counts.Values : null
            )
            : throw EmmaException.Input("NoTransitions", "All counts are zero.");
    }

    /// <summary>The counts of all parts together, over the union of their states. The prior is added once.</summary>
    internal static CountMatrix Sum(IReadOnlyList<CountMatrix> parts)
    {
        var first = parts[0];
        if (parts.Count == 1)
            return first;
        DiscreteTrajectory.RequireOneCondition(parts.SelectMany(part => part.DiscreteTrajectories));
        Timing.Shared([.. parts.Select((part, i) => ($"count matrix {i + 1}", part.Timing))]);
        foreach (var (i, part) in parts.Index())
        {
            if (part.Lag != first.Lag)
            {
                throw EmmaException.Input(
                    "LagMismatch",
                    "Count matrices that are piped together add up, but the lag of the first is "
                        + $"{Phrase.Count(first.Lag, "frame")} and that of number {i + 1} is {part.Lag}. "
                        + "For one result each, use ForEach-Object."
                );
            }

            if (part.CountMode != first.CountMode || part.Prior != first.Prior)
            {
                throw EmmaException.Input(
                    "CountModeMismatch",
                    $"Count matrices 1 and {i + 1} differ in their -CountMode or -Prior, so they cannot be added."
                );
            }
        }

        var index = new StateIndex([.. parts.SelectMany(part => part.States).Distinct().Order()]);
        SparseMatrix Total(Func<CountMatrix, SparseMatrix> matrix) =>
            parts.Select(part => index.Reindex(matrix(part), part.Index)).Aggregate((sum, next) => sum.Add(next));

        // Trajectories that stand for only some of the counts would mislead every later stage.
        DiscreteTrajectory[] trajectories = parts.All(part => part.DiscreteTrajectories.Count > 0)
            ? [.. parts.SelectMany(part => part.DiscreteTrajectories)]
            : [];
        return new CountMatrix(
            index,
            Total(part => part.Observed),
            first.Lag,
            first.Timing,
            first.CountMode,
            trajectories,
            first.Prior,
            first.Neighbours is null ? null : Total(part => part.Neighbours!)
        );
    }

    internal IEnumerable<CountedTransition> Transitions() =>
        Matrix.Entries().Select(entry => new CountedTransition(Index[entry.Row], Index[entry.Column], entry.Value));
}

/// <summary>One entry of a count matrix.</summary>
public sealed record CountedTransition(int From, int To, double TransitionCount);
