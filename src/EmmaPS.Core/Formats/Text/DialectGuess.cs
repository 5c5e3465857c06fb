using System.Text.RegularExpressions;

namespace EmmaPS;

/// <summary>Tells the delimiter and the decimal separator of a table from its first rows.</summary>
internal static partial class DialectGuess
{
    // The sample ends at whichever of these it reaches first, so that very wide rows cost no more than narrow ones.
    private const int SampleRows = 500;
    private const int SampleLetters = 1 << 16;

    /// <param name="lines">On the first row of numbers.</param>
    /// <param name="header">The line of text before it, or empty.</param>
    public static TextDialect From(LineReader lines, string header, DecimalSeparator stated, InputFile file)
    {
        var start = lines.Start;
        List<string> rows = [];
        int letters = 0;
        do
        {
            if (!TextDialect.HasContent(lines.Line))
                continue;
            rows.Add(lines.Text(0, SampleLetters).Split('#')[0].Trim());
            letters += rows[^1].Length;
        } while (rows.Count < SampleRows && letters < SampleLetters && lines.MoveNext());

        var unquoted = rows.ConvertAll(row => Quoted().Replace(row, "'"));
        char delimiter = Delimiter(unquoted, header, stated)
            ?? throw Ambiguous(
                file,
                start,
                rows[0],
                "two columns with a decimal point, or one number with a decimal comma"
            );
        bool isStated = stated != DecimalSeparator.Auto;
        bool? comma = isStated ? stated == DecimalSeparator.Comma : HasDecimalCommas(rows, delimiter);
        if (comma is null)
        {
            throw Ambiguous(
                file,
                start,
                rows.First(row => row.AsSpan().ContainsAny(',', '.')),
                "thousands or decimals: 1,200 is 1200 with a decimal point, and 1.200 is 1200 with a decimal comma"
            );
        }

        char point = comma.Value ? ',' : '.';
        return new TextDialect((byte)delimiter, (byte)point, isStated);
    }

    /// <summary>Null if each row is like 1,5 and nothing else tells.</summary>
    private static char? Delimiter(List<string> rows, string header, DecimalSeparator stated)
    {
        if (rows[0].Contains(';'))
            return ';';
        if (rows[0].Contains('|'))
            return '|';
        if (!rows.Exists(row => row.Contains(',')))
            return ' ';
        if (rows.Exists(CommaBetweenCells().IsMatch))
            return rows[0].Contains(',') || !Spaced().IsMatch(rows[0]) ? ',' : ' ';
        if (rows.Exists(Spaced().IsMatch) || stated == DecimalSeparator.Comma)
            return ' ';
        if (stated == DecimalSeparator.Point || rows.Exists(row => row.Contains('.') || row.AsSpan().Count(',') > 1))
            return ',';
        if (MatrixHeader.In(header) is { } matrix)
            return matrix.ColumnCount == 1 ? ' ' : ',';
        if (rows.Exists(OnlyDecimal().IsMatch))
            return ' ';
        if (header.Length > 0 && !header.Contains(' '))
            return header.Contains(',') ? ',' : ' ';
        return header.AsSpan().Count(',') == 1 ? ',' : null;
    }

    /// <summary>Null if every comma or point could group thousands, and whole numbers stand beside them.</summary>
    private static bool? HasDecimalCommas(List<string> rows, char delimiter)
    {
        var cells = rows.SelectMany(row => TextDialect.Cells(System.Text.Encoding.UTF8.GetBytes(row), (byte)delimiter))
            .ToList();
        bool anyComma = cells.Exists(cell => cell.Contains(','));

        // Spreadsheets write semicolons where a point groups thousands.
        if (!anyComma && (delimiter != ';' || !cells.Exists(cell => cell.Contains('.'))))
            return false;

        // A stray comma among decimal points is a fault of its own line.
        var telling = cells.FindAll(cell => cell.AsSpan().ContainsAny(',', '.') && !Thousands().IsMatch(cell));
        if (telling.Count > 0)
        {
            int withComma = telling.Count(cell =>
                cell.LastIndexOf(',') > cell.LastIndexOf('.') && cell.AsSpan().Count(',') == 1
            );
            return 2 * withComma > telling.Count;
        }

        char mark = anyComma ? ',' : '.';
        bool allMarked = cells.TrueForAll(cell => cell.Length == 0 || cell.Contains(mark));
        return allMarked ? anyComma : null;
    }

    private static EmmaException Ambiguous(InputFile file, LineStart start, string row, string readings)
    {
        string example = row[..Math.Min(row.Length, 40)];
        return EmmaException.Input(
            "AmbiguousSeparator",
            $"The marks in '{file}' from line {start.Number} on, as in '{example}', "
                + $"could mean {readings}. Give -DecimalSeparator Point or Comma."
        );
    }

    [GeneratedRegex("\"[^\"]*\"")]
    private static partial Regex Quoted();

    /// <summary>A comma that no number has inside it.</summary>
    [GeneratedRegex(@"(?<![0-9]),|,(?![0-9])")]
    private static partial Regex CommaBetweenCells();

    [GeneratedRegex(@"[ \t]")]
    private static partial Regex Spaced();

    /// <summary>No whole number is written as -0 or 05.</summary>
    [GeneratedRegex(@"^-0,|,0[0-9]")]
    private static partial Regex OnlyDecimal();

    [GeneratedRegex(@"^-?[1-9][0-9]{0,2}[,.][0-9]{3}$")]
    private static partial Regex Thousands();
}
