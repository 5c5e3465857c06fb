using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace EmmaPS;

/// <summary>Builds a sparse matrix one column at a time, from entries that come in any order and repeat.</summary>
internal sealed class ColumnAccumulator(int size)
{
    private readonly int[] starts = new int[size + 1];
    private readonly int[] lastColumn = [.. Enumerable.Repeat(-1, size)];
    private readonly int[] reached = new int[size + 1];
    private readonly double[] sums = new double[size];
    private readonly List<int> rows = [];
    private readonly List<double> values = [];
    private int column;
    private int reachedCount;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int row, double value)
    {
        // No branch, since whether a row is new cannot be predicted.
        reached[reachedCount] = row;
        reachedCount += lastColumn[row] != column ? 1 : 0;
        lastColumn[row] = column;
        sums[row] += value;
    }

    /// <summary>Sums of zero are left out.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void EndColumn()
    {
        foreach (int row in reached.AsSpan(0, reachedCount))
        {
            if (sums[row] == 0)
                continue;
            rows.Add(row);
            values.Add(sums[row]);
            sums[row] = 0;
        }

        column++;
        starts[column] = rows.Count;
        reachedCount = 0;
    }

    /// <summary>After the last column.</summary>
    public SparseMatrix ToMatrix() =>
        SparseMatrix.FromColumns(starts, CollectionsMarshal.AsSpan(rows), CollectionsMarshal.AsSpan(values));
}
