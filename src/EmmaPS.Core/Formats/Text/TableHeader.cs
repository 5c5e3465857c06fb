using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;

namespace EmmaPS;

/// <summary>What the lines above a table say about its columns.</summary>
internal sealed partial record TableHeader
{
    /// <summary>Relative, so that π may be written as 3.1416.</summary>
    private const double PiTolerance = 1e-4;

    public static TableHeader None { get; } = new();

    /// <summary>One per column; empty for a column with no name.</summary>
    public IReadOnlyList<string>? Names { get; private init; }

    /// <summary>Set if the file declares its first column as time.</summary>
    public string? TimeUnit { get; private init; }

    /// <summary>PLUMED's list of columns, which a restart writes again.</summary>
    public string? FieldsLine { get; private init; }

    /// <summary>
    /// The unit of the first column if it is time: as declared, as in a name such as "time (ns)", or else unknown.
    /// </summary>
    public string UnitOfTime => TimeUnit ?? TimeUnitIn(Names?.ElementAtOrDefault(0)) ?? "time";

    public bool NamesTime => Names is [var first, ..] && TimeName().IsMatch(first);

    private HashSet<string> Angles { get; init; } = [];

    /// <param name="titles">The lines before the numbers that are not comments.</param>
    /// <param name="filled">For each cell of the first row, whether it holds a number.</param>
    public static TableHeader From(
        List<string> titles,
        List<string> comments,
        TextDialect dialect,
        bool[] filled,
        InputFile file,
        RunContext run
    )
    {
        int width = filled.Count(cell => cell);
        if (comments.Find(line => line.StartsWith("#! FIELDS ", StringComparison.Ordinal)) is { } fields)
            return FromPlumed(fields, comments, width, file);
        if (comments.Exists(line => GraceText().IsMatch(line)) || FormatDetection.Extension(file.Path) == ".xvg")
            return FromGrace(comments, width, file);

        // A row of units may stand between the names and the numbers.
        var names = titles
            .AsEnumerable()
            .Reverse()
            .Take(2)
            .Select(line => Split(line, dialect, filled))
            .FirstOrDefault(cells => cells?.All(UnitName().IsMatch) == false);
        if (names is null && titles.Count > 0)
            WarnIfNamesMiscounted(titles[^1], dialect, filled.Length, file, run);
        if (titles.Count == 0 && comments is [.., ['#', .. var comment]])
        {
            if (comment.Contains('\t') || !Sentence().IsMatch(comment))
                names = Split(comment, dialect, filled);
        }

        return new TableHeader { Names = names };
    }

    public ColumnSet? ColumnsFrom(int first, InputFile file, RunContext run)
    {
        if (Names is null || Names.Skip(first).All(name => name.Length == 0))
            return null;
        string[] names = [.. Names.Skip(first).Select((name, index) => name.Length > 0 ? name : $"Column{index + 1}")];
        return ColumnSet.Of(
            UniqueNames.OfColumns(names, $"'{file}'", run),
            [.. names.Select(name => Angles.Contains(name) ? ColumnSet.Radians : "")]
        );
    }

    private static void WarnIfNamesMiscounted(
        string title,
        TextDialect dialect,
        int cellCount,
        InputFile file,
        RunContext run
    )
    {
        if (MatrixHeader.In(title) is not null)
            return;
        byte delimiter = dialect.Delimiter == ' ' ? (byte)'\t' : dialect.Delimiter;
        int count = TextDialect.Cells(Encoding.UTF8.GetBytes(title), delimiter).Count;
        if (count > 1 && count != cellCount)
        {
            run.Warn(
                $"The line above the numbers in '{file}' has {count} cells, but the rows have {cellCount}, "
                    + "so it is taken as a title and not as the names of the columns."
            );
        }
    }

    /// <summary>The ns of "time (ns)", or null.</summary>
    private static string? TimeUnitIn(string? name)
    {
        var match = TimeUnitName().Match(name ?? "");
        return match.Success ? match.Groups[1].Value.Replace('µ', 'u').Replace('μ', 'u') : null;
    }

    /// <summary>
    /// One name per column of numbers, or null. Tabs come first, since names between them may hold spaces.
    /// </summary>
    private static List<string>? Split(string line, TextDialect dialect, bool[] filled)
    {
        var forSpaces = line.Contains('\t') ? "\t "u8 : " ,;\t"u8;
        ReadOnlySpan<byte> delimiters = dialect.Delimiter == ' ' ? forSpaces : [dialect.Delimiter];
        foreach (byte delimiter in delimiters)
        {
            var cells = TextDialect.Cells(Encoding.UTF8.GetBytes(line), delimiter);
            if (cells.Count == filled.Length)
                return [.. cells.Where((_, index) => filled[index])];
        }

        return null;
    }

    /// <summary>
    /// "#! FIELDS time phi", and "#! SET max_phi pi" for an angle. The file does not name its unit of time.
    /// </summary>
    private static TableHeader FromPlumed(string fields, List<string> comments, int width, InputFile file)
    {
        string[] names = fields.Split([' ', '\t'], StringSplitOptions.RemoveEmptyEntries)[2..];
        if (names.Length != width)
        {
            throw EmmaException.Input(
                "RaggedRows",
                $"The FIELDS line of '{file}' names {Phrase.Count(names.Length, "column")}, "
                    + $"but the first row has {width}."
            );
        }

        Dictionary<string, double> bounds = [];
        foreach (var match in comments.Select(line => PlumedBound().Match(line)).Where(match => match.Success))
            bounds[match.Groups["key"].Value] = InHalfTurns(match);
        bool IsAngle(string name)
        {
            double most = bounds.GetValueOrDefault($"max_{name}", double.NaN);
            double least = bounds.GetValueOrDefault($"min_{name}", 0);
            return Math.Abs(most - 1) < PiTolerance || Math.Abs(most - least - 2) < PiTolerance;
        }

        return new TableHeader
        {
            Names = names,
            FieldsLine = fields,
            TimeUnit = names[0] == "time" ? "time" : null,
            Angles = [.. names.Where(IsAngle)],
        };
    }

    /// <summary>A bound such as -pi, +2pi, 2*pi or 3.1416, divided by π.</summary>
    private static double InHalfTurns(Match bound)
    {
        string number = bound.Groups["number"].Value;
        double size = number.Length == 0 ? 1 : double.Parse(number, CultureInfo.InvariantCulture);
        double signed = bound.Groups["sign"].Value == "-" ? -size : size;
        return bound.Groups["pi"].Success ? signed : signed / Math.PI;
    }

    /// <summary>The labels and legends of an .xvg file, whose first column is the x axis.</summary>
    private static TableHeader FromGrace(List<string> comments, int width, InputFile file)
    {
        Dictionary<string, string> texts = [];
        foreach (var match in comments.Select(line => GraceText().Match(line)).Where(match => match.Success))
            texts[match.Groups[1].Value] = match.Groups[2].Value;
        string? axis = texts.GetValueOrDefault("xaxis");
        bool axisIsTime = axis is null
            ? FormatDetection.Extension(file.Path) == ".xvg"
            : axis.StartsWith("time", StringComparison.OrdinalIgnoreCase);
        bool isTime = width > 1 && axisIsTime;

        // Grace writes µ as an m in its symbol font.
        bool inMicroseconds = axis?.Contains(@"(\xm\f{}s)", StringComparison.Ordinal) == true;
        string unit = TimeUnitIn(axis) ?? (inMicroseconds ? "us" : "time");
        string SeriesName(int series) =>
            texts.GetValueOrDefault(string.Create(CultureInfo.InvariantCulture, $"s{series}"))
            ?? (width == 2 ? texts.GetValueOrDefault("yaxis", "") : "");
        return new TableHeader
        {
            Names = [axis ?? "", .. Enumerable.Range(0, width - 1).Select(SeriesName)],
            TimeUnit = isTime ? unit : null,
        };
    }

    [GeneratedRegex("""^@\s*([xy]axis|s[0-9]+)\s+(?:label|legend)\s+"(.*)" *$""")]
    private static partial Regex GraceText();

    [GeneratedRegex(@"[(\[]([fpnuµμm]?s)[)\]]")]
    private static partial Regex TimeUnitName();

    [GeneratedRegex(@"^#! SET (?<key>m(in|ax)_\S+)\s+(?<sign>[-+]?)(?<number>[0-9]+\.?[0-9]*)?\*?(?<pi>pi|PI|Pi)?\s*$")]
    private static partial Regex PlumedBound();

    [GeneratedRegex(@"^(t|time|frame|step)([ _/(\[].*)?$", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex TimeName();

    [GeneratedRegex(@"^([(\[].*[)\]]|[fpnum]s|nm|Å|rad|deg|k(J|cal)/mol|[-=]*)$")]
    private static partial Regex UnitName();

    /// <summary>A comment with a number or punctuation for a word is no list of names.</summary>
    [GeneratedRegex(@"(^|\s)[-+.0-9]+(\s|$)|[.:!](\s|$)|^TYPE ")]
    private static partial Regex Sentence();
}
