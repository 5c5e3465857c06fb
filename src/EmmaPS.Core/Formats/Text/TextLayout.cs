using System.Text;
using System.Text.RegularExpressions;

namespace EmmaPS;

/// <summary>
/// Where the numbers of a text file start, how they are written, and the titles and comments above them.
/// </summary>
internal sealed partial record TextLayout(
    InputFile File,
    LineStart Start,
    TextDialect Dialect,
    List<string> Titles,
    List<string> Comments
)
{
    /// <summary>A file with no row of numbers after this many lines of text is taken to be no table.</summary>
    private const int MostTitles = 100;

    /// <summary>Later comments are passed over, so that they cannot fill the memory.</summary>
    private const int MostComments = 100_000;

    public static TextLayout Of(InputFile file, DecimalSeparator separator, RunContext run)
    {
        file = Unpacking.AsText(file, run);
        if (file.Head(512).Contains((byte)0))
            throw file.NotA("a text", "it holds binary data in none of the formats that EmmaPS reads");
        using var reader = file.Open();
        var lines = new LineReader(reader);
        List<(LineStart Start, string Text)> titles = [];
        List<string> comments = [];
        bool found = false;
        while (titles.Count < MostTitles && lines.MoveNext())
        {
            run.ThrowIfCancelled();
            if (!TextDialect.HasContent(lines.Line))
            {
                if (comments.Count < MostComments && lines.Text(0, int.MaxValue) is ['#' or '@', ..] comment)
                    comments.Add(comment);
            }
            else if (IsAllNumbers(lines.Line) && (titles.Count > 0 || !IsPandasHeader(lines.Line)))
            {
                found = true;
                break;
            }
            else
            {
                titles.Add((lines.Start, LineReader.Decode(lines.Line)));
            }
        }

        var start = found ? lines.Start : new LineStart(file.Length, lines.Next.Number);
        int width = found ? Words(LineReader.Decode(lines.Line)).Length : 0;

        // A first row with a fault must give its error, and not pass for a title.
        int damaged = titles.FindIndex(title => LooksLikeRow(title.Text, width));
        if (damaged >= 0)
        {
            start = titles[damaged].Start;
            titles = titles[..damaged];
            found = true;
        }
        else if (!found && titles.Count == MostTitles)
        {
            throw file.Empty($"row of numbers in its first {lines.Start.Number} lines");
        }
        lines = new LineReader(reader, start, file.Length);
        string header = titles.Count > 0 ? titles[^1].Text.Trim() : "";
        var dialect =
            found && lines.MoveNext()
                ? DialectGuess.From(lines, header, separator, file)
                : new TextDialect((byte)' ', (byte)'.', IsStated: false);
        if (titles is [.., var (last, text)] && last.Number + 1 == start.Number && EndsLikeRow(text, width))
        {
            string quoted = LineReader.Quote(Encoding.UTF8.GetBytes(text));
            run.Warn(
                $"Line {last.Number} of '{file}' is taken as a title, although it ends like a row of numbers: "
                    + $"{quoted}. If it is a title, start it with #."
            );
        }

        if (titles.Count > 0)
        {
            run.Note(
                $"The numbers of '{file}' start in line {start.Number}, after "
                    + $"{Phrase.Count(titles.Count, "line")} of text."
            );
        }

        return new TextLayout(file, start, dialect, [.. titles.Select(title => title.Text)], comments);
    }

    /// <summary>The numbers of each line, however many there are.</summary>
    public List<(long Line, double[] Values)> RaggedRows(RunContext run)
    {
        using var reader = File.Open();
        var lines = new LineReader(reader, Start, File.Length);
        List<(long, double[])> rows = [];
        while (lines.MoveNext())
        {
            run.ThrowIfCancelled();
            if (!TextDialect.HasContent(lines.Line))
                continue;
            List<double> values = [];

            // A first row of one number does not show the delimiter.
            int comment = lines.Line.IndexOf((byte)'#');
            var rest = comment > 0 ? lines.Line[..comment] : lines.Line;
            char delimiter = DelimiterOf(rest);
            while (TextDialect.TryTakeCell(ref rest, (byte)delimiter, out var cell))
            {
                if (!cell.IsEmpty)
                    values.Add(Number(cell, lines.Start.Number));
            }

            rows.Add((lines.Start.Number, [.. values]));
        }

        return rows;
    }

    public double Number(ReadOnlySpan<byte> cell, long line)
    {
        bool parsed = Dialect.TryParse(cell, out double value);
        if (parsed && double.IsFinite(value))
            return value;
        string wanted = parsed ? "finite number" : "number";
        string advice = parsed ? "Correct or remove the row." : AdviceFor(cell);
        throw EmmaException.Input(
            "InvalidNumber",
            $"Line {line} of '{File}' holds {LineReader.Quote(cell)}, which is not a {wanted}. {advice}"
        );
    }

    /// <summary>For a cell that is no number.</summary>
    private string AdviceFor(ReadOnlySpan<byte> cell)
    {
        char otherPoint = Dialect.Point == '.' ? ',' : '.';
        bool hasOtherPoint = cell.Contains((byte)otherPoint) && char.IsAsciiDigit((char)cell[^1]) && cell[0] != '#';
        return hasOtherPoint && !Dialect.IsStated
            ? $"The decimal separator was taken to be '{(char)Dialect.Point}'; -DecimalSeparator sets it."
            : "Every cell must be a number, and a line that is not data must start with #.";
    }

    private char DelimiterOf(ReadOnlySpan<byte> row)
    {
        if (row.Contains((byte)';'))
            return ';';
        if (row.Contains((byte)'|'))
            return '|';
        return row.Contains((byte)',') && Dialect.Point != ',' ? ',' : ' ';
    }

    /// <summary>Whether the line is some words and then <paramref name="width"/> numbers.</summary>
    private static bool EndsLikeRow(string line, int width)
    {
        if (width == 0 || MatrixHeader.In(line) is not null)
            return false;
        string[] words = Words(line);
        return words.Length > width && words[^width..].All(NumberStart().IsMatch);
    }

    private static bool IsAllNumbers(ReadOnlySpan<byte> line)
    {
        int comment = line.IndexOf((byte)'#');
        if (comment >= 0)
            line = line[..comment];
        int numbers = 0;
        foreach (var range in line.SplitAny(" \t,;|\""u8))
        {
            var word = TextDialect.Trim(line[range]);
            if (word.IsEmpty)
                continue;
            if (!NumberText.TryParse(word, out double _) && !NumberText.TryParseGrouped(word, (byte)',', true, out _))
                return false;
            numbers++;
        }

        return numbers > 0;
    }

    /// <summary>
    /// ",0,1,2": pandas numbers the columns of a table that has no names, after the empty name of its index.
    /// </summary>
    private static bool IsPandasHeader(ReadOnlySpan<byte> line) =>
        line is [(byte)',' or (byte)';', (byte)'0', ..]
        && TextDialect.Cells(line, line[0]).Skip(1).Index().All(cell => cell.Item == $"{cell.Index}");

    /// <param name="width">The words in the first row that has only numbers; 0 if there is none.</param>
    private static bool LooksLikeRow(string line, int width)
    {
        string[] words = Words(line);
        if (words.Length == 0 || MatrixHeader.In(line) is not null || IsPandasHeader(Encoding.UTF8.GetBytes(line)))
            return false;
        string[] cells = line.Split(
            [',', ';', '\t', '|'],
            StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries
        );
        if (cells.Length > 1 && cells.Length == width)
            words = cells;

        int numbers = words.Count(word => NumberStart().IsMatch(word.Trim('"')));
        return words.Length == width || width == 0
            ? 2 * numbers >= words.Length
            : 2 * numbers > words.Length && NumberStart().IsMatch(words[0]);
    }

    private static string[] Words(string line) =>
        line.Split([' ', '\t', ',', ';', '|', '"'], StringSplitOptions.RemoveEmptyEntries);

    /// <summary>
    /// A whole number, a word that starts like a decimal one, or what programs write for a missing one.
    /// </summary>
    [GeneratedRegex(
        @"^[-+]?(\d+$|\d*[.．]\d|(?i:nan|inf|n/?a|null)$|\*{3,}$|#[A-Z/0]+[!?]?$)",
        RegexOptions.CultureInvariant
    )]
    private static partial Regex NumberStart();
}
