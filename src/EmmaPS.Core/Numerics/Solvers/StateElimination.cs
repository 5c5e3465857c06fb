using System.Runtime.CompilerServices;
using CSparse;
using CSparse.Ordering;

namespace EmmaPS;

/// <summary>
/// Sparse LU factors of A = diag(W·1 + leak) − W, by eliminating one state at a time. Each pivot is the sum of what
/// leaves its state (Grassmann, Taksar and Heyman 1985), so nothing is subtracted and a barrier of any height keeps
/// full relative accuracy, which a general LU loses. The diagonal of W is ignored.
/// </summary>
internal sealed class StateElimination
{
    /// <summary>A shorter run of consecutive states is left to the scalar loop.</summary>
    private const int ShortestVectorRun = 8;

    /// <summary>An entry of the factors takes 20 bytes, and they may fill a third of the memory.</summary>
    private const double MemoryPerEntry = 60;

    /// <summary>The state that is eliminated at each step. The other arrays number the states by their steps.</summary>
    private readonly int[] order;

    /// <summary>Step k has the entries starts[k] up to starts[k + 1].</summary>
    private readonly int[] starts;

    /// <summary>For each entry, the later state that it links to.</summary>
    private readonly int[] later;

    /// <summary>For each step, the entry from which its later states are consecutive.</summary>
    private readonly int[] tails;

    /// <summary>For each entry, the weight to the later state.</summary>
    private readonly double[] outgoing;

    /// <summary>For each entry, the weight from the later state.</summary>
    private readonly double[] incoming;

    private readonly double[] pivots;

    private StateElimination(int[] order, int[] counts)
    {
        this.order = order;
        starts = new int[order.Length + 1];
        for (int k = 0; k < order.Length; k++)
            starts[k + 1] = starts[k] + counts[k];
        later = new int[starts[^1]];
        outgoing = new double[starts[^1]];
        incoming = new double[starts[^1]];
        tails = new int[order.Length];
        pivots = new double[order.Length];
    }

    /// <summary>
    /// Null if the factors would take more than <paramref name="operationLimit"/> multiplications, or too much memory.
    /// </summary>
    public static StateElimination? TryCreate(
        SparseMatrix weights,
        double[] leak,
        double operationLimit,
        RunContext run
    )
    {
        int size = weights.Size;
        var links = weights.Add(weights.Transpose());
        int[] order = FillReducingOrder(links);
        int[] position = new int[size];
        for (int k = 0; k < size; k++)
            position[order[k]] = k;
        var tree = new EliminationTree(links, order, position);
        var counts = new int[size];
        double operations = 0;
        double entries = 0;
        double entryLimit = Math.Min(MemoryBudget.Available / MemoryPerEntry, int.MaxValue / 2);
        for (int i = 0; i < size; i++)
        {
            run.ThrowIfCancelled();
            var earlier = tree.EarlierNeighbours(i);
            foreach (int k in earlier)
            {
                operations += 2.0 * counts[k];
                counts[k]++;
            }

            entries += earlier.Length;
            if (operations > operationLimit || entries > entryLimit)
                return null;
        }

        var factors = new StateElimination(order, counts);
        factors.FillPattern(tree);
        factors.Eliminate(weights, leak, tree, position, run);
        return factors;
    }

    /// <summary>x with A x = b, or with Aᵀ x = b.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[] Solve(ReadOnlySpan<double> b, bool transposed = false)
    {
        var (down, up) = transposed ? (outgoing, incoming) : (incoming, outgoing);
        double[] work = new double[order.Length];
        double[] x = new double[order.Length];
        for (int k = 0; k < order.Length; k++)
            work[k] = b[order[k]];
        for (int k = 0; k < order.Length; k++)
            Scatter(work, work[k] / pivots[k], down, k);
        for (int k = order.Length - 1; k >= 0; k--)
        {
            double sum = work[k];
            for (int p = starts[k]; p < tails[k]; p++)
                sum += up[p] * work[later[p]];
            int length = starts[k + 1] - tails[k];
            if (length > 0)
                sum += VectorMath.Dot(up.AsSpan(tails[k], length), work.AsSpan(later[tails[k]], length));
            double solution = sum / pivots[k];
            work[k] = solution;
            x[order[k]] = solution;
        }

        return x;
    }

    private static int[] FillReducingOrder(SparseMatrix links)
    {
        if (links.Size <= 32 || links.Values.Length == 0)
            return [.. Enumerable.Range(0, links.Size)];
        var pattern = new CSparse.Double.SparseMatrix(
            links.Size,
            links.Size,
            links.Values,
            [.. links.Columns],
            [.. links.RowStarts]
        );
        return AMD.Generate(pattern, ColumnOrdering.MinimumDegreeAtPlusA)[..links.Size];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FillPattern(EliminationTree tree)
    {
        int[] next = [.. starts];
        for (int i = 0; i < order.Length; i++)
        {
            foreach (int k in tree.EarlierNeighbours(i))
            {
                int entry = next[k]++;
                later[entry] = i;
            }
        }

        // A row ends in a run of consecutive states, which is handled with vector instructions.
        for (int k = 0; k < order.Length; k++)
        {
            int tail = starts[k + 1];
            while (tail > starts[k] && (tail == starts[k + 1] || later[tail - 1] + 1 == later[tail]))
                tail--;
            tails[k] = starts[k + 1] - tail < ShortestVectorRun ? starts[k + 1] : tail;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Eliminate(SparseMatrix weights, double[] leak, EliminationTree tree, int[] position, RunContext run)
    {
        int[] next = [.. starts];
        double[] row = new double[order.Length];
        double[] leaks = new double[order.Length];
        for (int i = 0; i < order.Length; i++)
        {
            run.ThrowIfCancelled();
            for (int p = weights.RowStarts[order[i]]; p < weights.RowStarts[order[i] + 1]; p++)
                row[position[weights.Columns[p]]] = weights.Values[p];
            leaks[i] = leak[order[i]];
            var earlier = tree.EarlierNeighbours(i);
            earlier.Sort();
            foreach (int k in earlier)
            {
                // What went from i to k now goes on to wherever k leads.
                double weight = row[k];
                int entry = next[k]++;
                incoming[entry] = weight;
                double share = weight / pivots[k];
                row[k] = 0;
                leaks[i] += share * leaks[k];
                Scatter(row, share, outgoing, k);
            }

            row[i] = 0;
            pivots[i] = leaks[i];
            for (int p = starts[i]; p < starts[i + 1]; p++)
            {
                double weight = row[later[p]];
                outgoing[p] = weight;
                pivots[i] += weight;
                row[later[p]] = 0;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Scatter(double[] target, double factor, double[] values, int k)
    {
        int tail = tails[k];
        int length = starts[k + 1] - tail;
        for (int p = starts[k]; p < tail; p++)
            target[later[p]] += factor * values[p];
        if (length > 0)
            VectorMath.AddScaled(target.AsSpan(later[tail], length), factor, values.AsSpan(tail, length));
    }

    /// <summary>
    /// The elimination tree (Liu 1990). It grows during the first pass over the states, which must be in order.
    /// </summary>
    private sealed class EliminationTree(SparseMatrix links, int[] order, int[] position)
    {
        private readonly int[] parent = [.. Enumerable.Repeat(-1, order.Length)];
        private readonly int[] visited = new int[order.Length];
        private readonly int[] found = new int[order.Length];
        private int visit;

        /// <summary>The states before i that are linked to it at the time of their elimination.</summary>
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public Span<int> EarlierNeighbours(int i)
        {
            int count = 0;
            visit++;
            foreach (int neighbour in links.ColumnsOf(order[i]))
            {
                for (int k = position[neighbour]; k < i && visited[k] != visit; k = parent[k])
                {
                    if (parent[k] < 0)
                        parent[k] = i;
                    visited[k] = visit;
                    found[count++] = k;
                }
            }

            return found.AsSpan(0, count);
        }
    }
}
