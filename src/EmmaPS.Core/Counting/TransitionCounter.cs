using System.Buffers;
using System.Runtime.CompilerServices;

namespace EmmaPS;

/// <summary>Counts transitions in discrete trajectories, at any number of lags.</summary>
internal sealed class TransitionCounter
{
    /// <summary>A table of counts may take up to 16 MB, which suits about 2,000 states.</summary>
    private const int MostCells = 1 << 22;

    private readonly IReadOnlyList<DiscreteTrajectory> trajectories;
    private readonly int[][] positions;

    /// <param name="states">The states to count between; all that occur by default.</param>
    public TransitionCounter(IReadOnlyList<DiscreteTrajectory> trajectories, StateIndex? states = null)
    {
        DiscreteTrajectory.RequireOneCondition(trajectories);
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
        {
            throw EmmaException.Input(
                "NoTransitions",
                $"No two assigned frames are {Phrase.Count(lag, "frame")} apart, "
                    + "so there is nothing to count. Negative labels mean unassigned."
            );
        }

        if (mode == CountMode.Effective)
            observed = observed.ScaleBothSides(Inefficiencies(lag, run), null);
        return new CountMatrix(
            Index,
            observed,
            lag,
            Timing,
            mode,
            trajectories,
            prior,
            prior > 0 ? Pairs(1, 1, run) : null
        );
    }

    /// <summary>The counts of pairs (t, t + lag), for every <paramref name="step"/>-th t.</summary>
    public SparseMatrix Pairs(int lag, int step, RunContext run)
    {
        // Short trajectories share a piece and long ones are cut, which bounds both memory and the number of sums.
        List<List<Stretch>> pieces =
        [
            [],
        ];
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
        run.MapInOrder(
            "Counting transitions",
            pieces.Count,
            piece => Tally(pieces[piece], lag),
            part => sum = sum?.Add(part) ?? part
        );
        return sum!;
    }

    private double[] Inefficiencies(int lag, RunContext run)
    {
        var (starts, targets) = Partners([.. Stretches(lag, 1)], 0, lag);
        return run.Map("Estimating effective counts", Index.Count, state =>
            StatisticalInefficiency.OfRow(targets.AsSpan(starts[state]..starts[state + 1]), run)
        );
    }

    private IEnumerable<Stretch> Stretches(int lag, int step) =>
        positions
            .Where(states => states.Length > lag)
            .SelectMany(states =>
                FrameRange
                    .Thinned(states.Length - lag, 0, step)
                    .Split(PairsPerPiece)
                    .Select(piece => new Stretch(states, piece.Range))
            );

    /// <summary>A dense table is quickest, unless it has more cells than there are pairs to put in it.</summary>
    private SparseMatrix Tally(List<Stretch> stretches, int lag)
    {
        long cells = (long)Index.Count * Index.Count;
        int pairs = stretches.Sum(stretch => stretch.Starts.Count);
        return cells <= Math.Min(MostCells, pairs) ? TallyInTable(stretches, lag) : TallyByState(stretches, lag);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private SparseMatrix TallyInTable(List<Stretch> stretches, int lag)
    {
        int size = Index.Count;
        int[] table = ArrayPool<int>.Shared.Rent(size * size);
        Array.Clear(table, 0, size * size);
        foreach (var (states, (start, count, stride)) in stretches)
        {
            for (int i = 0, t = start; i < count; i++, t += stride)
            {
                int from = states[t];
                int to = states[t + lag];
                if ((from | to) >= 0)
                    table[to * size + from]++;
            }
        }

        var counts = new ColumnAccumulator(size);
        for (int to = 0; to < size; to++)
        {
            for (int from = 0; from < size; from++)
            {
                if (table[to * size + from] > 0)
                    counts.Add(from, table[to * size + from]);
            }

            counts.EndColumn();
        }

        ArrayPool<int>.Shared.Return(table);
        return counts.ToMatrix();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private SparseMatrix TallyByState(List<Stretch> stretches, int lag)
    {
        var (starts, origins) = Partners(stretches, lag, 0);
        var counts = new ColumnAccumulator(Index.Count);
        for (int to = 0; to < Index.Count; to++)
        {
            foreach (int from in origins.AsSpan(starts[to]..starts[to + 1]))
                counts.Add(from, 1);
            counts.EndColumn();
        }

        ArrayPool<int>.Shared.Return(origins);
        return counts.ToMatrix();
    }

    /// <summary>
    /// For each state at t + <paramref name="own"/>, the states at t + <paramref name="other"/> in the order of time.
    /// Partners is a pooled array, and may be longer.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (int[] Starts, int[] Partners) Partners(List<Stretch> stretches, int own, int other)
    {
        var starts = new int[Index.Count + 1];
        foreach (var (states, range) in stretches)
        {
            for (int i = 0, t = range.Start; i < range.Count; i++, t += range.Stride)
            {
                if ((states[t + own] | states[t + other]) >= 0)
                    starts[states[t + own] + 1]++;
            }
        }

        for (int state = 0; state < Index.Count; state++)
            starts[state + 1] = checked(starts[state + 1] + starts[state]);
        int[] next = [.. starts];
        int[] partners = ArrayPool<int>.Shared.Rent(starts[^1]);
        foreach (var (states, range) in stretches)
        {
            for (int i = 0, t = range.Start; i < range.Count; i++, t += range.Stride)
            {
                {
                    int state = states[t + own];
                    int partner = states[t + other];
                    if ((state | partner) < 0)
                        continue;
                    partners[next[state]] = partner;
                    next[state]++;
                }
            }
        }

        return (starts, partners);
    }

    /// <summary>The first frames of some pairs in one trajectory.</summary>
    private readonly record struct Stretch(int[] States, FrameRange Starts);
}
