using System.Globalization;

namespace EmmaPS;

/// <summary>
/// The matrices, vectors and sets of the EMMA manual's appendix A, and tables with no header in text, .npy or .npz.
/// Rows, columns and states count from 0. Numbers are written with the digits that read back exactly.
/// </summary>
internal static class MatrixFile
{
    public static MatrixData Read(string path, RunContext run, DecimalSeparator separator = DecimalSeparator.Auto) =>
        Read(InputFile.At(path), run, separator);

    public static MatrixData Read(InputFile file, RunContext run, DecimalSeparator separator = DecimalSeparator.Auto)
    {
        file = Unpacking.AsText(file, run);
        if (ComplexMatrixFile.Recognizes(file))
            return new MatrixData(file.Path, ComplexMatrixFile.Read(file, run));
        var tables = NumberTable.OpenAll(file, separator, null, rowsAreFrames: false, run);
        if (tables is not [var table])
        {
            throw EmmaException.Input(
                "SeveralTables",
                $"'{file}' holds the arrays {Phrase.List(tables.Select(array => array.ArrayName))}, "
                    + "but one is needed. Save it in a file of its own."
            );
        }

        var header = table is TextTable text ? MatrixHeader.In(text.Layout.Titles) : null;
        if (header is null)
        {
            return table.RowCount > 0
                ? new MatrixData(file.Path, table.ToMatrix(run))
                : throw file.Empty("rows of numbers");
        }

        int rows = ReadLimits.Require(header.RowCount, ReadLimits.States, "rows", file);
        int columns = ReadLimits.Require(header.ColumnCount, ReadLimits.States, "columns", file);
        if (rows == 0 || columns == 0)
            throw file.Empty("rows or no columns");
        if (header.IsSparse)
            return new MatrixData(file.Path, rows, columns, ReadEntries(table, rows, columns, run));
        return table.RowCount == rows && table.ColumnCount == columns
            ? new MatrixData(file.Path, table.ToMatrix(run))
            : throw file.Damaged(
                "its DENSE line",
                $"it announces {rows:N0} × {columns:N0} numbers, but there are {table.RowCount:N0} × "
                    + $"{table.ColumnCount:N0}"
            );
    }

    /// <summary>One column, or one row.</summary>
    public static double[] ReadVector(
        string path,
        RunContext run,
        DecimalSeparator separator = DecimalSeparator.Auto
    ) => Read(path, run, separator).ToVector();

    /// <summary>The states of one set per line.</summary>
    public static int[][] ReadSets(string path, RunContext run) => ReadSets(InputFile.At(path), run);

    public static int[][] ReadSets(InputFile file, RunContext run)
    {
        // States are whole numbers, so a comma can only divide them.
        var rows = TextLayout.Of(file, DecimalSeparator.Point, run).RaggedRows(run);
        if (rows.Count == 0)
            throw file.Empty("rows of numbers");
        return [.. rows.Select(row => Array.ConvertAll(row.Values, value => State(value, row.Line)))];

        int State(double value, long line)
        {
            if (StateFile.IsLabel(value) && value >= 0)
                return (int)value;
            throw EmmaException.Input(
                "InvalidState",
                $"Line {line} of '{file}' holds {value}, which is not a state. States are whole numbers from 0 on."
            );
        }
    }

    /// <param name="header">False leaves out the DENSE line.</param>
    public static void WriteDense(
        string path,
        DenseMatrix matrix,
        RunContext run,
        bool header = true,
        char separator = ' '
    ) =>
        WriteLines(
            path,
            header ? $"DENSE {matrix.RowCount} {matrix.ColumnCount}" : null,
            Enumerable.Range(0, matrix.RowCount).Select(row => Row(matrix.Row(row).ToArray(), separator)),
            run
        );

    public static void WriteSparse(string path, SparseMatrix matrix, RunContext run) =>
        WriteSparse(path, matrix.Size, matrix.Size, matrix.Entries(), run);

    public static void WriteSparse(
        string path,
        int rowCount,
        int columnCount,
        IEnumerable<MatrixEntry> entries,
        RunContext run
    ) =>
        WriteLines(
            path,
            $"SPARSE {rowCount} {columnCount}",
            entries
                .Where(entry => entry.Value != 0)
                .Select(entry => Line<double>([entry.Row, entry.Column, entry.Value])),
            run
        );

    public static void WriteNpy(string path, DenseMatrix matrix, RunContext run) =>
        AtomicFile.Write(path, run, stream =>
            NpyArray.Write<double>(stream, matrix.Values, matrix.RowCount, matrix.ColumnCount)
        );

    public static void WriteVector(string path, IEnumerable<double> values, RunContext run) =>
        WriteLines(path, null, values.Select(value => Line([value])), run);

    public static void WriteSets(
        string path,
        IEnumerable<IEnumerable<int>> sets,
        RunContext run,
        char separator = ' '
    ) => WriteLines(path, null, sets.Select(set => Line(set, separator)), run);

    private static MatrixEntry[] ReadEntries(NumberTable table, int rowCount, int columnCount, RunContext run)
    {
        if (table.RowCount == 0)
            return [];
        if (table.ColumnCount != 3)
        {
            throw EmmaException.Input(
                "RaggedRows",
                $"{table.PlaceOf(0)} has {Phrase.Count(table.ColumnCount, "number")}, "
                    + "but a SPARSE matrix has a row, a column and a value in each line."
            );
        }

        var numbers = table.ToMatrix(run);
        var entries = new MatrixEntry[table.RowCount];
        HashSet<long> seen = new(entries.Length);
        for (int line = 0; line < entries.Length; line++)
        {
            run.ThrowIfCancelled();
            int row = Index(line, 0, rowCount, "row");
            int column = Index(line, 1, columnCount, "column");
            entries[line] = new MatrixEntry(row, column, numbers[line, 2]);
            if (!seen.Add((long)row * columnCount + column))
            {
                throw EmmaException.Input(
                    "RepeatedEntry",
                    $"{table.PlaceOf(line)} gives row {row}, column {column} a second value. Each entry may stand once."
                );
            }
        }

        return entries;

        int Index(int line, int cell, int count, string axis)
        {
            double index = numbers[line, cell];
            if (StateFile.IsLabel(index) && index >= 0 && index < count)
                return (int)index;
            throw table.Invalid(
                "InvalidIndex",
                line,
                index,
                $"is not a {axis} of this matrix. They count from 0 to {count - 1}"
            );
        }
    }

    /// <summary>A row such as 1,5 could be one number with a decimal comma, so it is written as 1.0,5.</summary>
    private static string Row(double[] values, char separator)
    {
        string line = Line(values, separator);
        return separator == ',' && values.Length == 2 && !line.Contains('.')
            ? line.Insert(line.IndexOfAny(['E', ',']), ".0")
            : line;
    }

    private static string Line<T>(IEnumerable<T> values, char separator = ' ')
        where T : IFormattable =>
        string.Join(separator, values.Select(value => value.ToString(null, CultureInfo.InvariantCulture)));

    private static void WriteLines(string path, string? header, IEnumerable<string> lines, RunContext run) =>
        AtomicFile.WriteText(path, run, writer =>
        {
            foreach (string line in header is null ? lines : lines.Prepend(header))
            {
                run.ThrowIfCancelled();
                writer.WriteLine(line);
            }
        });
}
