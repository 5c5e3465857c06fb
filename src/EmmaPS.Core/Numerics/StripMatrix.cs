using System.Runtime.CompilerServices;

namespace EmmaPS;

/// <summary>
/// Rows of a matrix as the right factor of <see cref="TileProduct"/>: cut into strips of columns, each of which is
/// contiguous and aligned to a cache line. Columns past the last are zero.
/// </summary>
internal sealed class StripMatrix
{
    /// <summary>Three vectors of 512 bits.</summary>
    public const int StripWidth = 24;

    /// <summary>A strip of this many rows stays in the first-level cache.</summary>
    public const int CachedRows = 128;

    private readonly double[] values;
    private readonly int origin;

    public StripMatrix(int rowCount, int columnCount)
    {
        RowCount = rowCount;
        ColumnCount = columnCount;
        StripCount = (columnCount + StripWidth - 1) / StripWidth;
        StripLength = rowCount * StripWidth;
        (values, origin) = Simd.AllocateAligned<double>(checked(StripCount * StripLength));
        Array.Clear(values);
    }

    public int RowCount { get; }

    public int ColumnCount { get; }

    public int StripCount { get; }

    private int StripLength { get; }

    public ref double this[int row, int column]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get =>
            ref values[
                origin + (int)((uint)column / StripWidth) * (StripLength - StripWidth) + row * StripWidth + column
            ];
    }

    /// <summary>Takes <paramref name="count"/> rows of a matrix as its own first rows.</summary>
    public void Fill(MatrixBlock matrix, int firstRow, int count)
    {
        for (int strip = 0; strip < StripCount; strip++)
        {
            int column = strip * StripWidth;
            int width = Math.Min(StripWidth, ColumnCount - column);
            var target = new MatrixBlock(values, origin + strip * StripLength, count, width, StripWidth);
            matrix.Rows(firstRow, count).Columns(column, width).CopyTo(target);
        }
    }
}
