using System.Buffers;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace EmmaPS;

/// <summary>
/// The product of large matrices on all threads. Runs of zeros at the ends of rows and columns are skipped, so a
/// triangular or block-diagonal factor costs only what it holds. The result is the same at any thread count.
/// </summary>
internal sealed class BlockProduct
{
    /// <summary>Terms that are summed in registers before the sum in memory is touched.</summary>
    private const int Depth = 256;

    /// <summary>This many rows of the left factor stay in the second-level cache while the strips pass.</summary>
    private const int RowsPerTask = 96;

    private const int StripWidth = StripMatrix.StripWidth;

    /// <summary>Fewer multiplications than this take less time than waking another thread.</summary>
    private const long LeastSharedWork = 1 << 21;

    private readonly MatrixBlock sum;
    private readonly bool lowerOnly;

    /// <summary>The current rows of the right factor, one strip of columns below the other.</summary>
    private readonly MatrixBlock strips;
    private readonly int stripLength;
    private readonly Extent[] stripExtents;

    private BlockProduct(MatrixBlock sum, bool lowerOnly, MatrixBlock strips, int stripCount)
    {
        this.sum = sum;
        this.lowerOnly = lowerOnly;
        this.strips = strips;
        stripLength = strips.RowCount / stripCount;
        stripExtents = new Extent[stripCount];
    }

    /// <summary>
    /// sum += factor × left × right. The sum is not transposed, and shares no entry with a factor. With
    /// <paramref name="lowerOnly"/>, what lies above its diagonal is not meaningful afterwards, for half the work.
    /// </summary>
    public static unsafe void Add(
        MatrixBlock sum,
        double factor,
        MatrixBlock left,
        MatrixBlock right,
        RunContext run,
        bool lowerOnly = false
    )
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(left.RowCount, sum.RowCount);
        ArgumentOutOfRangeException.ThrowIfNotEqual(right.ColumnCount, sum.ColumnCount);
        ArgumentOutOfRangeException.ThrowIfNotEqual(right.RowCount, left.ColumnCount);
        int mostDepth = Math.Min(Depth, right.RowCount);
        long work = (long)sum.RowCount * sum.ColumnCount * mostDepth;
        if (work == 0)
            return;
        bool isShared = work >= LeastSharedWork;
        int stripCount = (sum.ColumnCount + StripWidth - 1) / StripWidth;
        int taskCount = (sum.RowCount + RowsPerTask - 1) / RowsPerTask;
        double[] buffer = ArrayPool<double>.Shared.Rent(stripCount * mostDepth * StripWidth + Simd.CacheLine);
        fixed (double* address = buffer)
        {
            int origin = Simd.BytesToCacheLine((nint)address) / sizeof(double);
            var strips = new MatrixBlock(buffer, origin, stripCount * mostDepth, StripWidth, StripWidth);
            var product = new BlockProduct(sum, lowerOnly, strips, stripCount);
            for (int first = 0; first < right.RowCount; first += Depth)
            {
                int depth = Math.Min(Depth, right.RowCount - first);
                var rightRows = right.Rows(first, depth);
                var leftColumns = left.Columns(first, depth);
                run.For(stripCount, isShared, strip => product.Pack(rightRows, factor, strip));

                // The last rows of a triangle take longest, so they start first.
                run.For(taskCount, isShared, task => product.AddRows(leftColumns, taskCount - 1 - task));
            }
        }

        ArrayPool<double>.Shared.Return(buffer);
    }

    private void Pack(MatrixBlock right, double factor, int strip)
    {
        int column = strip * StripWidth;
        int width = Math.Min(StripWidth, right.ColumnCount - column);
        var target = strips.Rows(strip * stripLength, right.RowCount);
        var packed = target.Values.AsSpan(target.Offset, right.RowCount * StripWidth);
        if (width < StripWidth)
            packed.Clear();
        right.Columns(column, width).CopyTo(target.Columns(0, width));
        var used = Extent.Of(packed);
        stripExtents[strip] = new Extent(used.Start / StripWidth, (used.End + StripWidth - 1) / StripWidth);
        if (factor != 1)
            VectorMath.Scale(packed, factor);
    }

    private void AddRows(MatrixBlock left, int task)
    {
        int first = task * RowsPerTask;
        var rows = left.Rows(first, Math.Min(RowsPerTask, left.RowCount - first));
        if (rows.ColumnStep == 1)
        {
            AddTiles(rows, first);
            return;
        }

        double[] buffer = ArrayPool<double>.Shared.Rent(rows.RowCount * rows.ColumnCount);
        var copy = new MatrixBlock(buffer, 0, rows.RowCount, rows.ColumnCount, rows.ColumnCount);
        rows.CopyTo(copy);
        AddTiles(copy, first);
        ArrayPool<double>.Shared.Return(buffer);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddTiles(MatrixBlock left, int firstRow)
    {
        Span<Extent> extents = stackalloc Extent[RowsPerTask / Tile.MostRows];
        extents.Fill(Extent.Empty);
        for (int row = 0; row < left.RowCount; row++)
            extents[row / Tile.MostRows] = extents[row / Tile.MostRows].Union(Extent.Of(left.Row(row)));

        for (int strip = 0; strip < stripExtents.Length; strip++)
        {
            int column = strip * StripWidth;
            for (int row = 0; row < left.RowCount; row += Tile.MostRows)
            {
                int columnEnd = lowerOnly ? Math.Min(sum.ColumnCount, firstRow + row + Tile.MostRows) : sum.ColumnCount;
                int start = Math.Max(extents[row / Tile.MostRows].Start, stripExtents[strip].Start);
                int end = Math.Min(extents[row / Tile.MostRows].End, stripExtents[strip].End);
                if (start >= end || column >= columnEnd)
                    continue;
                var tile = new Tile(
                    Rows: Math.Min(Tile.MostRows, left.RowCount - row),
                    Columns: Math.Min(StripWidth, columnEnd - column),
                    Depth: end - start,
                    LeftStride: left.RowStep,
                    LeftStep: 1,
                    SumStride: sum.RowStep
                );
                ref double right = ref strips[strip * stripLength + start, 0];
                tile.Add(ref left[row, start], ref right, ref sum[firstRow + row, column], Simd.Widest);
            }
        }
    }

    /// <summary>The positions from Start to before End, outside which all values are zero.</summary>
    private readonly record struct Extent(int Start, int End)
    {
        public static Extent Empty => new(int.MaxValue, 0);

        public static Extent Of(ReadOnlySpan<double> values)
        {
            var bytes = MemoryMarshal.AsBytes(values);
            int first = bytes.IndexOfAnyExcept((byte)0);
            if (first < 0)
                return Empty;
            return new Extent(first / sizeof(double), bytes.LastIndexOfAnyExcept((byte)0) / sizeof(double) + 1);
        }

        public Extent Union(Extent other) => new(Math.Min(Start, other.Start), Math.Max(End, other.End));
    }
}
