using System.Runtime.CompilerServices;

namespace EmmaPS;

/// <summary>
/// Finds the groups of states in a graph of flows that are linked far more strongly within than to the outside,
/// whether the barrier is one weak link or a long climb. Links join the states from the strongest down, as in
/// Kruskal's algorithm, and a group is a basin if it is first left through a link far weaker than its strongest.
/// </summary>
internal sealed class Basins
{
    private readonly double barrier;

    /// <summary>The trees of the groups. The last node is the ground, to which the leaks lead.</summary>
    private readonly int[] parent;

    /// <summary>The strongest link of each state. The root of a group has the strongest of them all.</summary>
    private readonly double[] peaks;

    private readonly List<int> anchors = [];

    private Basins(double[] peaks, double barrier)
    {
        this.peaks = peaks;
        this.barrier = barrier;
        parent = [.. Enumerable.Range(0, peaks.Length)];
    }

    private int Ground => peaks.Length - 1;

    /// <summary>
    /// The most strongly linked state of each basin, ascending. From every state, one of them or a leak is reached
    /// over no barrier higher than the given one.
    /// </summary>
    /// <param name="barrier">The ratio of a basin's strongest link to its strongest way out.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int[] Anchors(SparseMatrix weights, double[] leak, double barrier)
    {
        double[] peaks = [.. leak, double.PositiveInfinity];
        double weakest = leak.Where(value => value > 0).DefaultIfEmpty(double.PositiveInfinity).Min();
        int[] starts = weights.RowStarts;
        int[] columns = weights.Columns;
        double[] values = weights.Values;
        for (int state = 0; state < leak.Length; state++)
        {
            double peak = peaks[state];
            for (int k = starts[state]; k < starts[state + 1]; k++)
            {
                if (columns[k] == state || values[k] <= 0)
                    continue;
                peak = double.MaxNative(peak, values[k]);
                weakest = double.MinNative(weakest, values[k]);
            }

            peaks[state] = peak;
        }

        // A link of this strength is no barrier for any group, so such links need no sorting.
        double strong = peaks.SkipLast(1).DefaultIfEmpty().Max() / barrier;
        if (weakest >= strong)
            return [];

        var basins = new Basins(peaks, barrier);
        basins.JoinStrong(weights, leak, strong);
        foreach (var link in basins.LinksBetweenGroups(weights, leak).OrderByDescending(link => link.Value))
            basins.Join(link.Row, link.Column, link.Value);
        return [.. basins.anchors.Order()];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void JoinStrong(SparseMatrix weights, double[] leak, double strong)
    {
        for (int state = 0; state < leak.Length; state++)
        {
            if (leak[state] >= strong)
                Unite(Root(state), Ground);
            for (int k = weights.RowStarts[state]; k < weights.RowStarts[state + 1]; k++)
            {
                if (weights.Values[k] >= strong)
                    Unite(Root(state), Root(weights.Columns[k]));
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private List<MatrixEntry> LinksBetweenGroups(SparseMatrix weights, double[] leak)
    {
        List<MatrixEntry> links = [];
        for (int state = 0; state < leak.Length; state++)
        {
            int group = Root(state);
            if (leak[state] > 0 && group != Ground)
                links.Add(new MatrixEntry(state, Ground, leak[state]));
            for (int k = weights.RowStarts[state]; k < weights.RowStarts[state + 1]; k++)
            {
                if (weights.Values[k] > 0 && Root(weights.Columns[k]) != group)
                    links.Add(new MatrixEntry(state, weights.Columns[k], weights.Values[k]));
            }
        }

        return links;
    }

    private void Join(int from, int to, double link)
    {
        if (Root(from) == Root(to))
            return;
        AnchorIfDeep(Root(from), link);
        AnchorIfDeep(Root(to), link);
        Unite(Root(from), Root(to));
    }

    /// <summary>A group with an anchor counts as part of the ground.</summary>
    private void AnchorIfDeep(int group, double wayOut)
    {
        if (group == Ground || peaks[group] <= barrier * wayOut)
            return;
        anchors.Add(group);
        parent[group] = Ground;
    }

    private void Unite(int group, int other)
    {
        if (peaks[group] > peaks[other])
            parent[other] = group;
        else
            parent[group] = other;
    }

    private int Root(int state)
    {
        while (parent[state] != state)
        {
            parent[state] = parent[parent[state]];
            state = parent[state];
        }

        return state;
    }
}
