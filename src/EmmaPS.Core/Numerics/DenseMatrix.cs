using System.Numerics.Tensors;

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
            for (int column = 0; column < columnCount; column++) matrix[row, column] = entry(row, column);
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

    public DenseMatrix Multiply(DenseMatrix right)
    {
        var product = new DenseMatrix(rowCount, right.ColumnCount);
        for (int row = 0; row < rowCount; row++)
        {
            var sum = product.Row(row);
            for (int k = 0; k < columnCount; k++) TensorPrimitives.FusedMultiplyAdd(right.Row(k), this[row, k], sum, sum);
        }

        return product;
    }
}
