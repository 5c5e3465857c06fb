namespace EmmaPS;

/// <summary>A row-major matrix of doubles.</summary>
internal sealed class DenseMatrix(int rowCount, int columnCount, double[]? values = null)
{
    /// <summary>A thread takes 4 MB at a time, so that two seldom wait for the same fresh page of memory.</summary>
    private const int ValuesPerTask = 1 << 19;

    /// <summary>Squares of this side stay in the cache while they are transposed.</summary>
    private const int Side = 64;

    public int RowCount => rowCount;

    public int ColumnCount => columnCount;

    public double[] Values { get; } = values ?? Cleared(checked(rowCount * columnCount));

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

    /// <summary>Cleared by all threads, since the first use of memory is slow.</summary>
    public static DenseMatrix Zeros(int rowCount, int columnCount, RunContext run)
    {
        var zeros = new DenseMatrix(rowCount, columnCount, HugePages.Allocate<double>(checked(rowCount * columnCount)));
        zeros.Clear(run);
        return zeros;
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

    public void TransposeInto(MatrixBlock target, RunContext run) =>
        run.For((columnCount + Side - 1) / Side, Values.Length > ValuesPerTask, band =>
        {
            int first = band * Side;
            int count = Math.Min(Side, columnCount - first);
            Transposed.Rows(first, count).CopyTo(target.Rows(first, count));
        });

    /// <summary>The product, on the threads of <paramref name="run"/> if one is given.</summary>
    public DenseMatrix Multiply(MatrixBlock right, RunContext? run = null)
    {
        run ??= new RunContext(1);
        var product = Zeros(rowCount, right.ColumnCount, run);
        BlockProduct.Add(product, 1, this, right, run);
        return product;
    }

    /// <summary>Visits every row once; those of a large matrix on all threads.</summary>
    public void ForEachRow(RunContext run, Action<int> visit)
    {
        int rowsPerTask = Math.Max(1, ValuesPerTask / Math.Max(1, columnCount));
        run.For((rowCount + rowsPerTask - 1) / rowsPerTask, task =>
        {
            int end = Math.Min(rowCount, (task + 1) * rowsPerTask);
            for (int row = task * rowsPerTask; row < end; row++)
                visit(row);
        });
    }

    public void Clear(RunContext run) => ForEachRow(run, row => Row(row).Clear());

    /// <summary>Copies the lower triangle to the upper.</summary>
    public void Mirror(RunContext run)
    {
        run.For((rowCount + Side - 1) / Side, Values.Length > ValuesPerTask, band =>
        {
            int first = band * Side;
            int side = Math.Min(Side, rowCount - first);
            var above = ((MatrixBlock)this).Rows(0, first).Columns(first, side);
            for (int row = 0; row < first; row += Side)
                Transposed.Rows(row, Side).Columns(first, side).CopyTo(above.Rows(row, Side));
            for (int row = first; row < first + side; row++)
            {
                for (int column = first; column < row; column++)
                    this[column, row] = this[row, column];
            }
        });
    }

    /// <summary>A copy of the first rows.</summary>
    public DenseMatrix FirstRows(int count) => new(count, columnCount, Values[..(count * columnCount)]);

    public double[] Diagonal() => [.. Enumerable.Range(0, rowCount).Select(row => this[row, row])];

    private static double[] Cleared(int length)
    {
        double[] zeros = HugePages.Allocate<double>(length);
        Array.Clear(zeros);
        return zeros;
    }
}
