using System.Buffers;
using System.Runtime.CompilerServices;

namespace EmmaPS;

/// <summary>Counts transitions in discrete trajectories, at any number of lags.</summary>
internal sealed class TransitionCounter
{
    private readonly IReadOnlyList<DiscreteTrajectory> trajectories;
    private readonly int[][] positions;

    /// <param name="states">The states to count between; all that occur by default.</param>
    public TransitionCounter(IReadOnlyList<DiscreteTrajectory> trajectories, StateIndex? states = null)
    {
        this.trajectories = trajectories;
        Timing = DiscreteTrajectory.SharedTiming(trajectories);
        Index = states ?? StateIndex.Visited(trajectories);
        positions = [.. trajectories.Select(trajectory => Index.Encode(trajectory.Labels))];
    }

    public Timing Timing { get; }

    public StateIndex Index { get; }

    /// <summary>Each piece gives a matrix to add, so with many states the pieces are long.</summary>
    private int PairsPerPiece => (int)Math.Clamp(256L * Index.Count, 1 << 21, 1 << 26);

    public CountMatrix Count(int lag, CountMode mode, double prior, RunContext run)
    {
        LagCheck.Require(lag, trajectories.Select(trajectory => (trajectory.Name, trajectory.FrameCount)), run);
        var observed = Pairs(lag, mode == CountMode.Sample ? lag : 1, run);
        if (observed.Values.Length == 0)
            throw EmmaException.Input("NoTransitions", $"No two assigned frames are {Phrase.Count(lag, "frame")} apart, so there is nothing to count. Negative labels mean unassigned.");
        if (mode == CountMode.Effective) observed = observed.ScaleBothSides(Inefficiencies(lag, run), null);
        return new CountMatrix(Index, observed, lag, Timing, mode, trajectories, prior, prior > 0 ? Pairs(1, 1, run) : null);
    }

    /// <summary>The counts of pairs (t, t + lag), for every <paramref name="step"/>-th t.</summary>
    public SparseMatrix Pairs(int lag, int step, RunContext run)
    {
        // Short trajectories share a piece and long ones are cut, which bounds both memory and the number of sums.
        List<List<Stretch>> pieces = [[]];
        int filled = 0;
        foreach (var stretch in Stretches(lag, step))
        {
            if (filled + stretch.Starts.Count > PairsPerPiece)
            {
                pieces.Add([]);
                filled = 0;
            }

            pieces[^1].Add(stretch);
            filled += stretch.Starts.Count;
        }

        SparseMatrix? sum = null;
        run.MapInOrder("Counting transitions", pieces.Count, piece => Tally(Successors(pieces[piece], lag)), part => sum = sum?.Add(part) ?? part);
        return sum!;
    }

    private double[] Inefficiencies(int lag, RunContext run)
    {
        var (starts, targets) = Successors([.. Stretches(lag, 1)], lag);
        return run.Map("Estimating effective counts", Index.Count, state => StatisticalInefficiency.OfRow(targets.AsSpan(starts[state]..starts[state + 1]), run));
    }

    private IEnumerable<Stretch> Stretches(int lag, int step) => positions.Where(states => states.Length > lag)
        .SelectMany(states => FrameRange.Thinned(states.Length - lag, 0, step).Split(PairsPerPiece).Select(piece => new Stretch(states, piece.Range)));

    /// <summary>For each state, the states that follow it after the lag, in the order of time. Targets is a pooled array, and may be longer.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (int[] Starts, int[] Targets) Successors(List<Stretch> stretches, int lag)
    {
        var starts = new int[Index.Count + 1];
        foreach (var (states, range) in stretches)
        {
            for (int i = 0, t = range.Start; i < range.Count; i++, t += range.Stride)
                if ((states[t] | states[t + lag]) >= 0) starts[states[t] + 1]++;
        }

        for (int state = 0; state < Index.Count; state++) starts[state + 1] = checked(starts[state + 1] + starts[state]);
        int[] next = [.. starts], targets = ArrayPool<int>.Shared.Rent(starts[^1]);
        foreach (var (states, range) in stretches)
        {
            for (int i = 0, t = range.Start; i < range.Count; i++, t += range.Stride)
                if ((states[t] | states[t + lag]) >= 0) targets[next[states[t]]++] = states[t + lag];
        }

        return (starts, targets);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private SparseMatrix Tally((int[] Starts, int[] Targets) successors)
    {
        int[] rowStarts = new int[Index.Count + 1], tally = new int[Index.Count], reached = new int[Index.Count];
        List<int> columns = [];
        List<double> counts = [];
        for (int state = 0; state < Index.Count; state++)
        {
            int distinct = 0;
            foreach (int target in successors.Targets.AsSpan(successors.Starts[state]..successors.Starts[state + 1]))
                if (tally[target]++ == 0) reached[distinct++] = target;
            Array.Sort(reached, 0, distinct);
            foreach (int target in reached.AsSpan(0, distinct))
            {
                columns.Add(target);
                counts.Add(tally[target]);
                tally[target] = 0;
            }

            rowStarts[state + 1] = columns.Count;
        }

        ArrayPool<int>.Shared.Return(successors.Targets);
        return new SparseMatrix(rowStarts, [.. columns], [.. counts]);
    }

    /// <summary>The first frames of some pairs in one trajectory.</summary>
    private readonly record struct Stretch(int[] States, FrameRange Starts);
}
