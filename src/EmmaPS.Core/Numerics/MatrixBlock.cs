using System.Runtime.CompilerServices;

namespace EmmaPS;

/// <summary>
/// A rectangle of a row-major matrix, or its transpose, without a copy. Entry (i, j) is at
/// Offset + i × RowStep + j × ColumnStep, and one of the two steps is 1.
/// </summary>
internal readonly record struct MatrixBlock(
    double[] Values,
    int Offset,
    int RowCount,
    int ColumnCount,
    int RowStep,
    int ColumnStep = 1
)
{
    /// <summary>The doubles in a cache line. A transposing copy writes this many at a time.</summary>
    private const int LineLength = 8;

    public MatrixBlock Transposed => new(Values, Offset, ColumnCount, RowCount, ColumnStep, RowStep);

    public ref double this[int row, int column]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => ref Values[Offset + row * RowStep + column * ColumnStep];
    }

    public static implicit operator MatrixBlock(DenseMatrix matrix) =>
        new(matrix.Values, 0, matrix.RowCount, matrix.ColumnCount, matrix.ColumnCount);

    public MatrixBlock Rows(int first, int count) => this with { Offset = Offset + first * RowStep, RowCount = count };

    public MatrixBlock Columns(int first, int count) =>
        this with
        {
            Offset = Offset + first * ColumnStep,
            ColumnCount = count,
        };

    /// <summary>The square on the diagonal that starts at row and column <paramref name="first"/>.</summary>
    public MatrixBlock Square(int first, int size) => Rows(first, size).Columns(first, size);

    /// <summary>Only for a block that is not transposed.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<double> Row(int row) => Values.AsSpan(Offset + row * RowStep, ColumnCount);

    /// <summary>Writes the entries into a block of the same shape that is not transposed.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void CopyTo(MatrixBlock target)
    {
        if (ColumnStep == 1)
        {
            for (int row = 0; row < RowCount; row++)
                Row(row).CopyTo(target.Row(row));
            return;
        }

        double[] values = Values;
        int step = ColumnStep;
        for (int first = 0; first < ColumnCount; first += LineLength)
        {
            int length = Math.Min(LineLength, ColumnCount - first);
            for (int row = 0; row < RowCount; row++)
            {
                var line = target.Row(row).Slice(first, length);
                int source = Offset + row * RowStep + first * step;
                for (int i = 0; i < line.Length; i++)
                    line[i] = values[source + i * step];
            }
        }
    }
}
