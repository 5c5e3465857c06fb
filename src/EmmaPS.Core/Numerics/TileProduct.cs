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

    /// <summary>Neighbouring strips share cache lines of the sum, so one thread takes several.</summary>
    private const int ColumnsPerTask = 8 * StripMatrix.StripWidth;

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
        SimdWidth width,
        SecondSum? also = null
    )
    {
        // All strips meet one block of the left factor before the next, so that it stays in each thread's cache.
        int stripsPerBlock = Math.Max(1, ValuesPerBlock / (depth * StripMatrix.StripWidth));
        int blockRows = stripsPerBlock * StripMatrix.StripWidth;
        int blockCount = (left.ColumnCount + blockRows - 1) / blockRows;
        int tasksPerBlock = (right.ColumnCount + ColumnsPerTask - 1) / ColumnsPerTask;
        run.For(blockCount * tasksPerBlock, task =>
        {
            var (block, part) = Math.DivRem(task, tasksPerBlock);
            int endRow = Math.Min(left.ColumnCount, (block + 1) * blockRows);
            int endColumn = Math.Min(right.ColumnCount, (part + 1) * ColumnsPerTask);
            for (int column = part * ColumnsPerTask; column < endColumn; column += StripMatrix.StripWidth)
                AddStrip(block * blockRows, endRow, column);
        });

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        void AddStrip(int firstRow, int endRow, int column)
        {
            int columns = Math.Min(StripMatrix.StripWidth, right.ColumnCount - column);
            bool lowerTriangleOnly = left == right;
            for (int row = Math.Max(firstRow, lowerTriangleOnly ? column : 0); row < endRow; row += Tile.MostRows)
            {
                var tile = new Tile(
                    Rows: Math.Min(Tile.MostRows, endRow - row),
                    Columns: lowerTriangleOnly ? Math.Min(columns, row + Tile.MostRows - column) : columns,
                    Depth: depth,
                    LeftStride: 1,
                    LeftStep: StripMatrix.StripWidth,
                    SumStride: sum.ColumnCount
                );
                int offset = row * sum.ColumnCount + column;
                if (also is null)
                    tile.Add(ref left[0, row], ref right[0, column], ref sum.Values[offset], width);
                else
                    AddToBoth(tile, ref left[0, row], ref right[0, column], sum, also, offset, width);
            }
        }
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

    /// <summary>Adds a tile to the entries of both sums that start at one <paramref name="offset"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void AddToBoth(
        Tile tile,
        ref double left,
        ref double right,
        DenseMatrix sum,
        SecondSum also,
        int offset,
        SimdWidth width
    )
    {
        const int Stride = StripMatrix.StripWidth;
        tile.PrefetchSums(in sum.Values[offset]);
        tile.PrefetchSums(in also.Sum.Values[offset]);
        Span<double> products = stackalloc double[Tile.MostRows * Stride];
        (tile with { SumStride = Stride }).Add(ref left, ref right, ref products[0], width);
        for (int row = 0; row < tile.Rows; row++)
        {
            var own = products.Slice(row * Stride, tile.Columns);
            int start = offset + row * tile.SumStride;
            VectorMath.AddScaled(sum.Values.AsSpan(start, tile.Columns), 1, own);
            VectorMath.AddScaled(also.Sum.Values.AsSpan(start, tile.Columns), also.Weight, own);
        }
    }

    /// <summary>A matrix of the same shape as the sum, which receives the product times a weight.</summary>
    public sealed record SecondSum(DenseMatrix Sum, double Weight);
}
