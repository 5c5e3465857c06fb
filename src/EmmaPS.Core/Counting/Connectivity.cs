using System.Runtime.CompilerServices;

namespace EmmaPS;

/// <summary>States that can all reach each other.</summary>
/// <param name="CountFraction">The share of all counts that start and end in the set.</param>
public sealed record ConnectedSet(int Index, StateList States, int StateCount, double CountFraction) : IStateGroup;

internal static class Connectivity
{
    public static IEnumerable<ConnectedSet> Rows(CountMatrix counts, double minimumCount) =>
        Sets(counts.Matrix, minimumCount)
            .Select(
                (set, index) =>
                    new ConnectedSet(
                        index,
                        counts.Index.LabelsAt(set.Positions),
                        set.Positions.Length,
                        set.Weight / counts.TotalCount
                    )
            );

    /// <summary>
    /// The strongly connected sets with the weight inside each: most states first, then most weight, then lowest label.
    /// </summary>
    /// <param name="links">The graph to use in place of the matrix itself.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static List<(int[] Positions, double Weight)> Sets(
        SparseMatrix matrix,
        double minimumCount = 0,
        SparseMatrix? links = null
    )
    {
        int[] component = StrongComponents.Of(links ?? matrix, minimumCount);
        var weights = new double[matrix.Size];
        for (int row = 0; row < matrix.Size; row++)
        {
            for (int k = matrix.RowStarts[row]; k < matrix.RowStarts[row + 1]; k++)
            {
                if (component[row] == component[matrix.Columns[k]])
                    weights[component[row]] += matrix.Values[k];
            }
        }

        return
        [
            .. Enumerable
                .Range(0, matrix.Size)
                .GroupBy(state => component[state])
                .Select(set => (Positions: set.ToArray(), Weight: weights[set.Key]))
                .OrderByDescending(set => set.Positions.Length)
                .ThenByDescending(set => set.Weight),
        ];
    }
}
