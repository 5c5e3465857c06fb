namespace EmmaPS;

/// <summary>A matrix of any shape as its file holds it: in full, or as a list of entries.</summary>
internal sealed class MatrixData
{
    private readonly DenseMatrix? dense;
    private readonly MatrixEntry[]? listed;

    public MatrixData(string path, DenseMatrix values)
    {
        Path = path;
        RowCount = values.RowCount;
        ColumnCount = values.ColumnCount;
        dense = values;
    }

    public MatrixData(string path, int rowCount, int columnCount, MatrixEntry[] entries)
    {
        Path = path;
        RowCount = rowCount;
        ColumnCount = columnCount;
        listed = entries;
    }

    public string Path { get; }

    public int RowCount { get; }

    public int ColumnCount { get; }

    public bool IsSparse => dense is null;

    /// <summary>The entries that are not zero.</summary>
    public IEnumerable<MatrixEntry> Entries()
    {
        var all = listed
            ?? dense!.Values.Select((value, index) => new MatrixEntry(index / ColumnCount, index % ColumnCount, value));
        return all.Where(entry => entry.Value != 0);
    }

    public DenseMatrix ToDense()
    {
        if (dense is not null)
            return dense;
        var matrix = Allocate(RowCount, ColumnCount, Path);
        foreach (var (row, column, value) in Entries())
            matrix[row, column] = value;
        return matrix;
    }

    /// <summary>The matrix must be one column or one row.</summary>
    public double[] ToVector() =>
        RowCount == 1 || ColumnCount == 1
            ? ToDense().Values
            : throw EmmaException.Input(
                "NotAVector",
                $"'{Path}' has {RowCount:N0} rows and {ColumnCount:N0} columns, but a vector has one number per line."
            );

    /// <summary>The matrix must be square.</summary>
    public SparseMatrix ToSparse() =>
        RowCount == ColumnCount
            ? SparseMatrix.FromEntries(RowCount, Entries())
            : throw EmmaException.Input(
                "InvalidMatrix",
                $"'{Path}' has {Phrase.Count(RowCount, "row")} and {Phrase.Count(ColumnCount, "column")}, "
                    + "but a square matrix is needed."
            );

    public static DenseMatrix Allocate(int rowCount, int columnCount, string path)
    {
        double count = (double)rowCount * columnCount;
        string what = $"The {rowCount:N0} × {columnCount:N0} matrix in '{path}'";
        if (count > Array.MaxLength)
        {
            throw EmmaException.Limit(
                "TooLarge",
                $"{what} has more numbers than one array can hold. Use it in sparse form."
            );
        }

        MemoryBudget.Require(sizeof(double) * count, what, "Use it in sparse form.");
        return new DenseMatrix(rowCount, columnCount);
    }
}
