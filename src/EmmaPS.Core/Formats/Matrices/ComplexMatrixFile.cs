using System.Globalization;
using System.Numerics;
using System.Text.RegularExpressions;

namespace EmmaPS;

/// <summary>
/// "DENSE COMPLEX rows columns", then rows of cells such as 0.5, 0.5+0.1i or 1.0E-4-2.0E-5i. EMMA writes eigenvectors
/// so, one per column. They are read in the real form that the EMMA commands write.
/// </summary>
internal static partial class ComplexMatrixFile
{
    /// <summary>The header is looked for this far, which leaves room for comments above it.</summary>
    private const int HeadBytes = 4096;

    /// <summary>Relative to a column's largest entry. Conjugate vectors are written from the same numbers.</summary>
    private const double ConjugateTolerance = 1e-6;

    public static bool Recognizes(InputFile text) => Header().IsMatch(LineReader.Decode(text.Head(HeadBytes)));

    public static DenseMatrix Read(InputFile text, RunContext run)
    {
        var rows = ReadRows(text, run);
        var matrix = DenseMatrix.Create(rows.Count, rows[0].Length, (row, column) => rows[row][column].Real);
        List<string> pairs = [];
        List<int> single = [];
        for (int column = 0; column < matrix.ColumnCount; column++)
        {
            if (rows.TrueForAll(row => row[column].Imaginary == 0))
                continue;
            if (column + 1 == matrix.ColumnCount || !AreConjugate(rows, column))
            {
                single.Add(column + 1);
                continue;
            }

            for (int row = 0; row < rows.Count; row++)
                matrix[row, column + 1] = rows[row][column].Imaginary;
            pairs.Add($"{column + 1} and {column + 2}");
            column++;
        }

        if (pairs.Count > 0)
        {
            run.Warn(
                $"Complex pairs of columns in '{text}': {Phrase.List(pairs)}. "
                    + "A pair is read as the real and the imaginary part of its first column."
            );
        }

        if (single.Count > 0)
            run.Warn($"Only the real part is read of these complex columns of '{text}': {Phrase.List(single)}.");
        return matrix;
    }

    private static bool AreConjugate(List<Complex[]> rows, int column)
    {
        double tolerance = ConjugateTolerance * rows.Max(row => row[column].Magnitude);
        return rows.TrueForAll(row => (row[column + 1] - Complex.Conjugate(row[column])).Magnitude <= tolerance);
    }

    private static List<Complex[]> ReadRows(InputFile text, RunContext run)
    {
        using var reader = text.Open();
        var lines = new LineReader(reader);
        var header = Match.Empty;
        while (!header.Success && lines.MoveNext())
            header = Header().Match(lines.Text(0, HeadBytes));
        if (!header.Success)
            throw text.Empty("DENSE COMPLEX line");
        long rowCount = long.Parse(header.Groups[1].Value, CultureInfo.InvariantCulture);
        long columnCount = long.Parse(header.Groups[2].Value, CultureInfo.InvariantCulture);
        List<Complex[]> rows = [];
        while (lines.MoveNext())
        {
            run.ThrowIfCancelled();
            if (!TextDialect.HasContent(lines.Line))
                continue;
            List<Complex> row = [];
            var rest = lines.Line;
            while (TextDialect.TryTakeCell(ref rest, (byte)' ', out var cell))
            {
                row.Add(
                    Parse(cell) ?? throw lines.Damaged($"{LineReader.Quote(cell)} is not a number such as 0.5+0.1i")
                );
            }
            if (row.Count != columnCount)
            {
                throw lines.Damaged(
                    $"it has {Phrase.Count(row.Count, "number")}, where {columnCount:N0} are announced"
                );
            }
            rows.Add([.. row]);
        }

        if (rows.Count != rowCount)
            throw text.Damaged("its DENSE line", $"it announces {rowCount:N0} rows, but there are {rows.Count:N0}");
        return rows.Count > 0 && columnCount > 0 ? rows : throw text.Empty("rows or no columns");
    }

    private static Complex? Parse(ReadOnlySpan<byte> cell)
    {
        var real = cell;
        var imaginary = "0"u8;
        if (cell is [.., (byte)'i'])
        {
            // The imaginary part starts at the last sign that is not an exponent's.
            int sign = cell.LastIndexOfAny("+-"u8);
            if (sign > 0 && cell[sign - 1] is (byte)'e' or (byte)'E')
                sign = cell[..sign].LastIndexOfAny("+-"u8);
            real = sign > 0 ? cell[..sign] : "0"u8;
            imaginary = cell[Math.Max(0, sign)..^1];
        }

        if (!NumberText.TryParse(real, out double x) || !NumberText.TryParse(imaginary, out double y))
            return null;
        return double.IsFinite(x) && double.IsFinite(y) ? new Complex(x, y) : null;
    }

    [GeneratedRegex(
        @"(?:^|[\r\n])[ \t\uFEFF]*DENSE[ \t]+COMPLEX[ \t]+([0-9]{1,18})[ \t]+([0-9]{1,18})",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex Header();
}
