using System.Text.RegularExpressions;

namespace EmmaPS;

/// <summary>
/// Tells the last row of a killed job from a whole one that lacks only its line ending. That takes a last column in a
/// fixed form, such as %.6f or %.6e, in which a shorter number cannot occur.
/// </summary>
internal static partial class CutRow
{
    /// <summary>Fewer rows could share a form by chance.</summary>
    private const int FewestRows = 10;

    /// <summary>The form is judged on this many rows at the end of the file.</summary>
    private const int MostRows = 100;

    /// <summary>Where the last row starts if it is cut short, and otherwise the length of the file.</summary>
    /// <param name="cellCount">Of a whole row.</param>
    /// <param name="rowBytes">About the length of a row.</param>
    public static long EndOfWholeRows(FileReader reader, TextLayout layout, int cellCount, int rowBytes, RunContext run)
    {
        long length = reader.File.Length;
        long from = length - (MostRows + 2) * (rowBytes + 2L);
        if (cellCount == 0 || reader.Read(length - 1, 1)[0] is (byte)'\n' or (byte)'\r')
            return length;
        var start =
            from <= layout.Start.Offset ? layout.Start : new LineStart(LineReader.StartAfter(reader, from, run), 1);
        var lines = new LineReader(reader, start, length);
        List<string> column = [];
        while (lines.MoveNext())
        {
            run.ThrowIfCancelled();
            if (!TextDialect.HasContent(lines.Line))
                continue;
            if (!lines.IsUnfinished)
            {
                column.Add(LastCell(lines.Line, layout.Dialect));
                continue;
            }

            string? last = OpenCell(lines.Line, layout.Dialect, cellCount);
            if (last is not null && IsShort(last, [.. column.TakeLast(MostRows)]))
                return lines.Start.Offset;
        }

        return length;
    }

    private static string LastCell(ReadOnlySpan<byte> line, TextDialect dialect)
    {
        ReadOnlySpan<byte> last = [];
        while (TextDialect.TryTakeCell(ref line, dialect.Delimiter, out var cell))
        {
            if (!cell.IsEmpty)
                last = cell;
        }

        return LineReader.Decode(last);
    }

    /// <summary>
    /// What the line has of the last column: empty if it stops before, and null if that cell is closed or the line is
    /// no row.
    /// </summary>
    private static string? OpenCell(ReadOnlySpan<byte> line, TextDialect dialect, int cellCount)
    {
        var cells = TextDialect.Cells(line, dialect.Delimiter);
        if (line.Contains((byte)'#') || cells.Count > cellCount || !cells.TrueForAll(NumberStart().IsMatch))
            return null;
        if (cells.Count < cellCount)
            return "";
        bool endsInCell = line[^1] == cells[^1][^1];
        return endsInCell ? cells[^1] : null;
    }

    private static bool IsShort(string last, List<string> column)
    {
        var numbers = column.ConvertAll(cell => NumberStart().Match(cell));
        var forms = numbers.Select(Form).Distinct().ToList();
        if (numbers.Count < FewestRows || forms.Count != 1)
            return false;
        string form = forms[0];

        // Only a zero at the end of some decimals shows that the writer pads, and does not write as few digits as it
        // can.
        if (!numbers.Exists(number => number.Groups["decimals"].Value.EndsWith('0')))
            return false;
        var end = NumberStart().Match(last);
        if (Form(end) == form || !form.StartsWith(Form(end), StringComparison.Ordinal))
            return false;

        // With a fixed count of significant digits, 10.0000 follows 9.99990.
        return numbers[0].Groups["exponent"].Success
            || numbers.Exists(number => SignificantDigits(number) != SignificantDigits(end));
    }

    /// <summary>
    /// What follows the whole part, with 0 for any digit and + for any sign: .000e+00 for -1.250e-03.
    /// </summary>
    private static string Form(Match number)
    {
        string tail = number.Groups["decimals"].Value + number.Groups["exponent"].Value;
        return string.Concat(tail.Replace('-', '+').Select(letter => char.IsAsciiDigit(letter) ? '0' : letter));
    }

    private static int SignificantDigits(Match number) =>
        number.Value.Where(char.IsAsciiDigit).SkipWhile(digit => digit == '0').Count();

    /// <summary>A number, or any start of one.</summary>
    [GeneratedRegex("^[-+]?[0-9]*(?<decimals>[.,][0-9]*)?(?<exponent>(?<=[0-9.])[eEdD][-+]?[0-9]*)?$")]
    private static partial Regex NumberStart();
}
