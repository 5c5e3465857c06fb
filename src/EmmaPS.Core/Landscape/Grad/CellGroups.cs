using System.Runtime.CompilerServices;

namespace EmmaPS;

/// <summary>
/// The frames that share a lattice cell and an initial set, which always move together. The pairs of frames between
/// groups are counted once, so a move updates the counts between sets without a pass over the frames.
/// </summary>
internal sealed class CellGroups
{
    private readonly int setCount;

    /// <summary>A group's label is cell × sets + initial set.</summary>
    private readonly StateIndex index;
    private readonly int[] firstOfCell;
    private readonly int[] setOf;

    /// <summary>C + Cᵀ between groups and between sets. They are whole numbers, so undoing a move is exact.</summary>
    private readonly SparseMatrix pairs;
    private readonly DenseMatrix setPairs;

    /// <param name="sets">The set of each frame, or a negative number.</param>
    /// <param name="cells">The lattice cell of each frame, or <paramref name="cellCount"/> outside the lattice.</param>
    public CellGroups(
        IReadOnlyList<DiscreteTrajectory> sets,
        int setCount,
        IReadOnlyList<int[]> cells,
        int cellCount,
        int lag,
        RunContext run
    )
    {
        this.setCount = setCount;
        DiscreteTrajectory[] grouped =
        [
            .. sets.Zip(cells, (trajectory, cellOf) =>
                trajectory.Relabel(Combine(cellOf, trajectory.Labels, setCount), null)
            ),
        ];
        var counter = new TransitionCounter(grouped);
        var forward = counter.Pairs(lag, 1, run);
        index = counter.Index;
        pairs = forward.Add(forward.Transpose());
        GroupOfFrame = [.. grouped.Select(trajectory => index.Encode(trajectory.Labels))];
        setOf = [.. index.Labels.Select(label => label % setCount)];
        setPairs = new DenseMatrix(setCount, setCount);
        foreach (var (from, to, count) in pairs.Entries())
            setPairs[setOf[from], setOf[to]] += count;

        FrameCounts = new long[index.Count];
        foreach (int[] groups in GroupOfFrame)
        {
            foreach (int group in groups)
            {
                if (group >= 0)
                    FrameCounts[group]++;
            }
        }

        firstOfCell = new int[cellCount + 2];
        foreach (int label in index.Labels)
            firstOfCell[label / setCount + 1]++;
        for (int cell = 0; cell < cellCount; cell++)
            firstOfCell[cell + 1] += firstOfCell[cell];
    }

    /// <summary>By trajectory; negative for a frame in no set.</summary>
    public int[][] GroupOfFrame { get; }

    public long[] FrameCounts { get; }

    /// <summary>
    /// The trace of the symmetrized transition matrix between the sets; NaN if a set has no pair of frames.
    /// </summary>
    public double Metastability => Enumerable.Range(0, setCount).Sum(set => setPairs[set, set] / PairCount(set));

    /// <summary>The share of the frames that are no longer in their initial set.</summary>
    public double MovedFraction
    {
        get
        {
            var moved = Enumerable.Range(0, index.Count).Where(group => setOf[group] != index[group] % setCount);
            return (double)moved.Sum(group => FrameCounts[group]) / FrameCounts.Sum();
        }
    }

    /// <summary>Whether pairs of frames lead from every set to every other, directly or not.</summary>
    public bool IsConnected => StrongComponents.Of(SparseMatrix.FromDense(setPairs), 0).Distinct().Count() == 1;

    public int SetOf(int group) => setOf[group];

    public IEnumerable<int> In(int cell) =>
        Enumerable.Range(firstOfCell[cell], firstOfCell[cell + 1] - firstOfCell[cell]);

    public bool Holds(int cell, int set) => setOf.AsSpan(firstOfCell[cell]..firstOfCell[cell + 1]).Contains(set);

    /// <summary>t₂ of the symmetrized transition matrix between the sets, in lags.</summary>
    public double SlowestTimescale(RunContext run) =>
        Spectrum.Timescale(new Spectrum(MarkovChain.FromFlows(SparseMatrix.FromDense(setPairs)), 2, run).Values[1]);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Move(int group, int to)
    {
        int from = setOf[group];
        for (int k = pairs.RowStarts[group]; k < pairs.RowStarts[group + 1]; k++)
        {
            int other = pairs.Columns[k];
            double count = pairs.Values[k];
            int partner = setOf[other];
            setPairs[from, partner] -= count;
            setPairs[to, other == group ? to : partner] += count;
            if (other == group)
                continue;
            setPairs[partner, from] -= count;
            setPairs[partner, to] += count;
        }

        setOf[group] = to;
    }

    private static int[] Combine(int[] cells, int[] sets, int setCount)
    {
        var labels = new int[sets.Length];
        for (int t = 0; t < labels.Length; t++)
            labels[t] = sets[t] < 0 ? DiscreteTrajectory.Unassigned : cells[t] * setCount + sets[t];
        return labels;
    }

    private double PairCount(int set) => Enumerable.Range(0, setCount).Sum(other => setPairs[set, other]);
}
