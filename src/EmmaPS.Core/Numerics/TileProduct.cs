using System.Runtime.CompilerServices;

namespace EmmaPS;

/// <summary>
/// Matrix products, one <see cref="Tile"/> at a time. Each entry is one chain of fused multiply-adds in the order
/// of the inner index, so it is the same at any vector width and thread count.
/// </summary>
internal static class TileProduct
{
    /// <summary>Half of a second-level cache of 1 MB.</summary>
    private const int ValuesPerBlock = 1 << 16;

    /// <summary>
    /// sum += leftᵀ right over the first <paramref name="depth"/> rows. If both are the same matrix, the sum is
    /// symmetric and only its lower triangle is meaningful, for half the work.
    /// </summary>
    public static void AddTransposed(
        StripMatrix left,
        StripMatrix right,
        int depth,
        DenseMatrix sum,
        RunContext run,
        SimdWidth width
    )
    {
        // All strips meet one block of the left factor before the next, so that it stays in each thread's cache.
        int stripsPerBlock = Math.Max(1, ValuesPerBlock / (depth * StripMatrix.StripWidth));
        int blockRows = stripsPerBlock * StripMatrix.StripWidth;
        int blockCount = (left.ColumnCount + blockRows - 1) / blockRows;
        run.For(blockCount * right.StripCount, [MethodImpl(MethodImplOptions.AggressiveOptimization)] (task) =>
        {
            var (block, strip) = Math.DivRem(task, right.StripCount);
            int column = strip * StripMatrix.StripWidth;
            int columns = Math.Min(StripMatrix.StripWidth, right.ColumnCount - column);
            int end = Math.Min(left.ColumnCount, (block + 1) * blockRows);
            bool lowerTriangleOnly = left == right;
            int first = Math.Max(block * blockRows, lowerTriangleOnly ? column : 0);
            for (int row = first; row < end; row += Tile.MostRows)
            {
                int wanted = lowerTriangleOnly ? Math.Min(columns, row + Tile.MostRows - column) : columns;
                var tile = new Tile(
                    Rows: Math.Min(Tile.MostRows, end - row),
                    Columns: wanted,
                    Depth: depth,
                    LeftStride: 1,
                    LeftStep: StripMatrix.StripWidth,
                    SumStride: sum.ColumnCount
                );
                tile.Add(ref left[0, row], ref right[0, column], ref sum[row, column], width);
            }
        });
    }

    /// <summary>
    /// sum += left right over the first <paramref name="depth"/> rows of the strips. The rows of left start
    /// <paramref name="leftStride"/> apart, and there are as many as <paramref name="sum"/> holds.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Add(
        Span<double> left,
        int leftStride,
        StripMatrix right,
        int depth,
        Span<double> sum,
        SimdWidth width
    )
    {
        int stride = right.ColumnCount;
        int rowCount = sum.Length / stride;
        ArgumentOutOfRangeException.ThrowIfLessThan(left.Length, (rowCount - 1) * leftStride + depth);
        for (int column = 0; column < stride; column += StripMatrix.StripWidth)
        {
            for (int row = 0; row < rowCount; row += Tile.MostRows)
            {
                var tile = new Tile(
                    Rows: Math.Min(Tile.MostRows, rowCount - row),
                    Columns: Math.Min(StripMatrix.StripWidth, stride - column),
                    Depth: depth,
                    LeftStride: leftStride,
                    LeftStep: 1,
                    SumStride: stride
                );
                tile.Add(ref left[row * leftStride], ref right[0, column], ref sum[row * stride + column], width);
            }
        }
    }
}
