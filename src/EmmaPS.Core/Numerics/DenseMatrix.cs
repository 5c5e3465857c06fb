namespace EmmaPS;

/// <summary>A row-major matrix of doubles.</summary>
internal sealed class DenseMatrix(int rowCount, int columnCount, double[]? values = null)
{
    public int RowCount => rowCount;

    public int ColumnCount => columnCount;

    public double[] Values { get; } = values ?? Zeros(checked(rowCount * columnCount));

    /// <summary>The transpose, without a copy.</summary>
    public MatrixBlock Transposed => ((MatrixBlock)this).Transposed;

    public ref double this[int row, int column] => ref Values[row * columnCount + column];

    public static DenseMatrix Create(int rowCount, int columnCount, Func<int, int, double> entry)
    {
        var matrix = new DenseMatrix(rowCount, columnCount);
        for (int row = 0; row < rowCount; row++)
        {
            for (int column = 0; column < columnCount; column++)
                matrix[row, column] = entry(row, column);
        }

        return matrix;
    }

    public static DenseMatrix Identity(int size)
    {
        var identity = new DenseMatrix(size, size);
        for (int i = 0; i < size; i++)
            identity[i, i] = 1;
        return identity;
    }

    public static DenseMatrix FromRows(IReadOnlyList<double[]> rows) =>
        Create(rows.Count, rows.Count == 0 ? 0 : rows[0].Length, (row, column) => rows[row][column]);

    public Span<double> Row(int row) => Values.AsSpan(row * columnCount, columnCount);

    public double[] Column(int column) => [.. Enumerable.Range(0, rowCount).Select(row => this[row, column])];

    public double[][] ToRows() => [.. Enumerable.Range(0, rowCount).Select(row => Row(row).ToArray())];

    public DenseMatrix Copy() => new(rowCount, columnCount, [.. Values]);

    public DenseMatrix Transpose()
    {
        var transpose = new DenseMatrix(columnCount, rowCount);
        Transposed.CopyTo(transpose);
        return transpose;
    }

    /// <summary>The product, on the threads of <paramref name="run"/> if one is given.</summary>
    public DenseMatrix Multiply(MatrixBlock right, RunContext? run = null)
    {
        var product = new DenseMatrix(rowCount, right.ColumnCount);
        BlockProduct.Add(product, 1, this, right, run ?? new RunContext(1));
        return product;
    }

    /// <summary>Copies the lower triangle to the upper.</summary>
    public void Mirror()
    {
        // Squares of this side stay in the cache.
        const int Side = 64;
        for (int first = 0; first < rowCount; first += Side)
        {
            int side = Math.Min(Side, rowCount - first);
            var above = ((MatrixBlock)this).Rows(0, first).Columns(first, side);
            for (int row = 0; row < first; row += Side)
                Transposed.Rows(row, Side).Columns(first, side).CopyTo(above.Rows(row, Side));
            for (int row = first; row < first + side; row++)
            {
                for (int column = first; column < row; column++)
                    this[column, row] = this[row, column];
            }
        }
    }

    /// <summary>A copy of the first rows.</summary>
    public DenseMatrix FirstRows(int count) => new(count, columnCount, Values[..(count * columnCount)]);

    public double[] Diagonal() => [.. Enumerable.Range(0, rowCount).Select(row => this[row, row])];

    private static double[] Zeros(int length)
    {
        double[] zeros = HugePages.Allocate<double>(length);
        Array.Clear(zeros);
        return zeros;
    }
}
