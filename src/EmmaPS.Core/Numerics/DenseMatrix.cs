namespace EmmaPS;

/// <summary>A row-major matrix of doubles.</summary>
internal sealed class DenseMatrix(int rowCount, int columnCount, double[]? values = null)
{
    public int RowCount => rowCount;

    public int ColumnCount => columnCount;

    public double[] Values { get; } = values ?? new double[checked(rowCount * columnCount)];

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

    public static DenseMatrix Identity(int size) => Create(size, size, (row, column) => row == column ? 1 : 0);

    public static DenseMatrix FromRows(IReadOnlyList<double[]> rows) =>
        Create(rows.Count, rows.Count == 0 ? 0 : rows[0].Length, (row, column) => rows[row][column]);

    public Span<double> Row(int row) => Values.AsSpan(row * columnCount, columnCount);

    public double[] Column(int column) => [.. Enumerable.Range(0, rowCount).Select(row => this[row, column])];

    public double[][] ToRows() => [.. Enumerable.Range(0, rowCount).Select(row => Row(row).ToArray())];

    public DenseMatrix Copy() => new(rowCount, columnCount, [.. Values]);

    public DenseMatrix Transpose() => Create(columnCount, rowCount, (row, column) => this[column, row]);

    /// <summary>The product, on the threads of <paramref name="run"/> if one is given.</summary>
    public DenseMatrix Multiply(DenseMatrix right, RunContext? run = null)
    {
        const int RowsPerTask = 96;
        int width = right.ColumnCount;
        var product = new DenseMatrix(rowCount, width);
        if (product.Values.Length == 0)
            return product;
        run ??= new RunContext(1);
        var strips = new StripMatrix(Math.Min(StripMatrix.CachedRows, columnCount), width);
        for (int first = 0; first < columnCount; first += StripMatrix.CachedRows)
        {
            int depth = Math.Min(StripMatrix.CachedRows, columnCount - first);
            strips.Fill(right, first, depth);
            run.For((rowCount + RowsPerTask - 1) / RowsPerTask, task =>
            {
                int row = task * RowsPerTask;
                int rows = Math.Min(RowsPerTask, rowCount - row);
                TileProduct.Add(
                    Values.AsSpan(row * columnCount + first),
                    columnCount,
                    strips,
                    depth,
                    product.Values.AsSpan(row * width, rows * width),
                    Simd.Widest
                );
            });
        }

        return product;
    }

    /// <summary>A copy of the first rows.</summary>
    public DenseMatrix FirstRows(int count) => new(count, columnCount, Values[..(count * columnCount)]);

    public double[] Diagonal() => [.. Enumerable.Range(0, rowCount).Select(row => this[row, row])];
}
