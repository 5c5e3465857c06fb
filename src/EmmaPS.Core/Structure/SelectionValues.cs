using System.Globalization;
using System.Text.RegularExpressions;

namespace EmmaPS;

/// <summary>Reads what follows a keyword of a selection: a comparison, or a list of names, numbers or ranges.</summary>
internal sealed partial class SelectionValues(
    SelectionTokens tokens,
    SelectionKeywords keywords,
    Topology topology,
    SelectionHints hints
)
{
    /// <summary>In u. 'mass 12.01' and 'mass 12.011' both mean carbon.</summary>
    private const double MassTolerance = 0.005;

    private SelectionToken Next => tokens.Next;

    /// <summary>10 &lt; resid, or 10 &lt; resid &lt;= 20.</summary>
    public Predicate<Atom> NumberFirst(double bound)
    {
        string comparison = tokens.Take().Keyword;
        var keyword = tokens.Take();
        var read = keywords.NumberProperty(keyword)
            ?? throw tokens.Error(keyword, "expected a number's keyword, such as index, resid, resSeq or mass");
        var rest = Next.IsComparison ? Numbers(keyword, read) : _ => true;
        return atom => Holds(comparison, bound.CompareTo(read(atom))) && rest(atom);
    }

    public Predicate<Atom> Numbers(SelectionToken keyword, Func<Atom, double> read)
    {
        if (Next.IsComparison)
        {
            string comparison = tokens.Take().Keyword;
            var value = tokens.TakeValue(keyword);
            var bound = BoundIn(value.Text, value, keyword);
            hints.Number(keyword, read, bound.Number, atom => Holds(comparison, bound.Order(read(atom), atom)));
            return atom => Holds(comparison, bound.Order(read(atom), atom));
        }

        HashSet<double> plain = [];
        List<(Bound First, Bound Last)> ranges = [];
        double? firstAsked = null;
        do
        {
            var (first, last) = Range(keyword);
            firstAsked ??= first.Number;
            if (first == last && first is { Code: "", Tolerance: 0 })
                plain.Add(first.Number);
            else
                ranges.Add((first, last));
        } while (Next.IsValue && !Next.Text.Any(char.IsLower) || Next.Text is [>= '0' and <= '9' or '-' or '.', ..]);

        bool IsListed(Atom atom)
        {
            double value = read(atom);
            return plain.Contains(value)
                || ranges.Exists(range => range.First.Order(value, atom) >= 0 && range.Last.Order(value, atom) <= 0);
        }

        hints.Number(keyword, read, firstAsked.Value, IsListed);
        return IsListed;
    }

    public Predicate<Atom> Texts(SelectionToken keyword, Func<Atom, string> read)
    {
        if (tokens.Accept("=~"))
        {
            var value = tokens.TakeValue(keyword);
            var pattern = Pattern(value.Text, value);
            return atom => pattern.Match(read(atom)) is { Success: true, Index: 0 };
        }

        bool isNegated = tokens.Accept("!=");
        bool isSingle = isNegated || tokens.Accept("==");
        Lazy<HashSet<string>> present = new(() => [.. topology.Atoms.Select(read)]);
        HashSet<string> names = [];
        do
        {
            var value = tokens.TakeValue(keyword);
            names.Add(value.Text);
            string[] matches = [];
            if (PatternOf(value, present) is { } pattern)
                matches = [.. present.Value.Where(name => pattern.IsMatch(name))];
            names.UnionWith(matches);
            if (matches.Length == 0)
                hints.Name(keyword.Text, read, value);
        } while (!isSingle && MoreNames(name => present.Value.Contains(name)));

        // MDTraj renames residues as it reads them, so its users write HIS for HID and HOH for SOL.
        bool isResidue = keyword.Keyword is "resname" or "resn";
        bool IsListed(Atom atom) =>
            names.Contains(read(atom)) || (isResidue && names.Contains(keywords.StandardResidue(atom)));
        return atom => IsListed(atom) != isNegated;
    }

    public Predicate<Atom> Groups(SelectionToken keyword)
    {
        HashSet<int> atoms = [];
        do
        {
            atoms.UnionWith(IndexGroups.AtomsOf(topology, tokens.TakeValue(keyword).Text));
        } while (Next.IsValue && topology.GroupNames.Contains(Next.Text) || MoreNames(_ => false));
        return atom => atoms.Contains(atom.Index);
    }

    private static bool Holds(string comparison, int order) =>
        comparison switch
        {
            "==" => order == 0,
            "!=" => order != 0,
            "<" => order < 0,
            "<=" => order <= 0,
            ">" => order > 0,
            _ => order >= 0,
        };

    /// <summary>3:9, 3-9, -5--1 or 163A-163C.</summary>
    [GeneratedRegex("^(-?[0-9.]+[A-Za-z]?)[-:](-?[0-9.]+[A-Za-z]?)$")]
    private static partial Regex RangeInOneWord();

    [GeneratedRegex("^(-?[0-9]+)([A-Za-z])$")]
    private static partial Regex NumberWithCode();

    private (Bound First, Bound Last) Range(SelectionToken keyword)
    {
        var start = tokens.TakeValue(keyword);
        string from = start.Text;
        string to = start.Text;
        var end = start;
        if (start.Number is null && RangeInOneWord().Match(start.Text) is { Success: true } match)
        {
            from = match.Groups[1].Value;
            to = match.Groups[2].Value;
        }
        else if (tokens.Accept("to") || tokens.Accept(":") || tokens.Accept("-"))
        {
            end = tokens.TakeValue(keyword);
            to = end.Text;
        }

        var first = BoundIn(from, start, keyword);
        var last = BoundIn(to, end, keyword);
        if (last.Number < first.Number)
            throw tokens.Error(start, "this range runs backwards");
        return (first, last);
    }

    private Bound BoundIn(string text, SelectionToken token, SelectionToken keyword)
    {
        if ((token with { Text = text }).Number is { } number)
            return new Bound(number, "", keyword.Keyword == "mass" ? MassTolerance : 0);
        var coded = NumberWithCode().Match(text);
        if (coded.Success && keyword.Keyword is "resseq" or "residue" or "resnum")
            return new Bound(double.Parse(coded.Groups[1].Value, CultureInfo.InvariantCulture), coded.Groups[2].Value);
        string advice = coded.Success ? $". For a residue with an insertion code, write resSeq {text}" : "";
        throw tokens.Error(
            token,
            $"'{keyword.Text}' takes numbers, or ranges such as 1 to 10, but not '{token.Text}'{advice}"
        );
    }

    /// <summary>
    /// Wildcards outside quotes, or a regular expression in double quotes, as in VMD. Null for a plain name, and for
    /// one that only looks like an expression, since the topology has it.
    /// </summary>
    private Regex? PatternOf(SelectionToken value, Lazy<HashSet<string>> present)
    {
        var text = value.Text.AsSpan();
        if (value.IsQuoted)
        {
            bool isExpression = value.Quote == '"' && text.ContainsAny(".[|") && !present.Value.Contains(value.Text);
            return isExpression ? Pattern($"^(?:{value.Text})$", value) : null;
        }

        bool hasSet = text.Contains('[') && text.Contains(']') && !present.Value.Contains(value.Text);
        if (!hasSet && !text.ContainsAny('*', '?'))
            return null;
        string expression = Regex
            .Escape(value.Text)
            .Replace(@"\*", ".*", StringComparison.Ordinal)
            .Replace(@"\?", ".", StringComparison.Ordinal)
            .Replace(@"\[", "[", StringComparison.Ordinal);
        return Pattern($"^{expression}$", value);
    }

    private Regex Pattern(string expression, SelectionToken token)
    {
        try
        {
            return new Regex(expression, RegexOptions.CultureInvariant, TimeSpan.FromSeconds(1));
        }
        catch (ArgumentException failure)
        {
            throw tokens.Error(token, failure.Message.TrimEnd('.'));
        }
    }

    /// <summary>
    /// A list ends at a keyword, so that a forgotten 'and' is an error. A word in capitals is always a value, and so
    /// are words such as ion or x, which can well be names.
    /// </summary>
    private bool MoreNames(Predicate<string> isPresent)
    {
        if (!Next.IsValue || !Next.Text.Any(char.IsLower))
            return Next.IsValue;
        if (SelectionKeywords.IsReserved(Next))
            return false;
        bool startsCondition =
            Next.Keyword is "within" or "pbwithin" or "exwithin" or "around" or "same" or "byres" or "group" or "prop"
            || keywords.TextProperty(Next) is not null
            || keywords.NumberProperty(Next) is not null;
        return !startsCondition || Next.Text.Length == 1 || isPresent(Next.Text);
    }

    /// <param name="Code">An insertion code. Without one, the number stands for all residues that have it.</param>
    private readonly record struct Bound(double Number, string Code, double Tolerance = 0)
    {
        /// <summary>Negative if the atom's value comes before this one, and 0 if it is this one.</summary>
        public int Order(double value, Atom atom)
        {
            if (Math.Abs(value - Number) > Tolerance)
                return value.CompareTo(Number);
            return Code.Length == 0 ? 0 : string.CompareOrdinal(atom.InsertionCode, Code);
        }
    }
}
