using System.Runtime.CompilerServices;

namespace EmmaPS;

/// <summary>
/// A two-level preconditioner for the symmetric I − M = S A S, where A = diag(W·1 + leak) − W and S is diagonal.
/// Iteration is slow on errors that vary slowly across the graph. These are nearly constant on small groups of strongly
/// linked states, so solving A exactly between such groups removes them, and the number of steps no longer grows with
/// the graph's diameter.
/// </summary>
internal sealed class CoarseCorrection(int[] groupOf, int groupCount, double[] scale, StateElimination factors)
{
    /// <summary>Smaller systems converge before the groups would be formed.</summary>
    private const int FewestStates = 2000;

    /// <summary>So do those in which one state reaches all others within this many links.</summary>
    private const int FewLinksAcross = 6;

    /// <summary>
    /// A link is strong if it has this share of its state's strongest, so that no group spans a barrier.
    /// </summary>
    private const double StrongShare = 0.1;

    /// <summary>The elimination may cost as much as this many products with the matrix.</summary>
    private const double ProductsWorth = 50;

    /// <summary>Null where it would not pay.</summary>
    public static CoarseCorrection? TryCreate(
        SparseMatrix weights,
        double[] leak,
        double[] scale,
        SparseMatrix m,
        RunContext run
    )
    {
        if (m.Size < FewestStates || IsCompact(m))
            return null;
        var (groupOf, count) = Groups(m);
        if (2 * count > m.Size)
            return null;
        var leaks = new double[count];
        for (int state = 0; state < leak.Length; state++)
            leaks[groupOf[state]] += leak[state];
        var betweenGroups = weights.Lump(groupOf, count);
        var factors = StateElimination.TryCreate(betweenGroups, leaks, ProductsWorth * m.Values.Length, run);
        return factors is null ? null : new CoarseCorrection(groupOf, count, scale, factors);
    }

    /// <summary>z = r + Z (Zᵀ S A S Z)⁻¹ Zᵀ r, where S Z holds the indicators of the groups.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Apply(double[] residual, double[] result)
    {
        var sums = new double[groupCount];
        for (int state = 0; state < residual.Length; state++)
            sums[groupOf[state]] += residual[state] / scale[state];
        double[] solved = factors.Solve(sums);
        for (int state = 0; state < residual.Length; state++)
            result[state] = residual[state] + solved[groupOf[state]] / scale[state];
    }

    /// <summary>A breadth-first search from the state with the most links.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static bool IsCompact(SparseMatrix m)
    {
        int hub = Enumerable.Range(0, m.Size).MaxBy(state => m.ColumnsOf(state).Length);
        var isReached = new bool[m.Size];
        isReached[hub] = true;
        List<int> reached = [hub];
        int next = 0;
        for (int depth = 0; depth < FewLinksAcross; depth++)
        {
            for (int end = reached.Count; next < end; next++)
            {
                foreach (int neighbour in m.ColumnsOf(reached[next]))
                {
                    if (!isReached[neighbour])
                        reached.Add(neighbour);
                    isReached[neighbour] = true;
                }
            }
        }

        return reached.Count == m.Size;
    }

    /// <summary>
    /// A state whose strong neighbours are all free founds a group with them. Each of the rest joins its strongest
    /// neighbour in such a group.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static (int[] GroupOf, int Count) Groups(SparseMatrix m)
    {
        const int Free = -1;
        int[] founded = [.. Enumerable.Repeat(Free, m.Size)];
        int count = 0;
        for (int state = 0; state < m.Size; state++)
        {
            if (founded[state] != Free)
                continue;
            var neighbours = m.ColumnsOf(state);
            var links = m.ValuesOf(state);
            double strongest = 0;
            double strongestTaken = 0;
            for (int k = 0; k < links.Length; k++)
            {
                strongest = double.MaxNative(strongest, links[k]);
                if (founded[neighbours[k]] != Free)
                    strongestTaken = double.MaxNative(strongestTaken, links[k]);
            }

            if (strongestTaken > StrongShare * strongest)
                continue;
            for (int k = 0; k < links.Length; k++)
            {
                if (links[k] > StrongShare * strongest)
                    founded[neighbours[k]] = count;
            }

            founded[state] = count++;
        }

        int[] groupOf = [.. founded];
        for (int state = 0; state < m.Size; state++)
        {
            if (founded[state] != Free)
                continue;
            double strongest = 0;
            for (int k = m.RowStarts[state]; k < m.RowStarts[state + 1]; k++)
            {
                if (founded[m.Columns[k]] != Free && m.Values[k] > strongest)
                {
                    strongest = m.Values[k];
                    groupOf[state] = founded[m.Columns[k]];
                }
            }
        }

        return (groupOf, count);
    }
}
