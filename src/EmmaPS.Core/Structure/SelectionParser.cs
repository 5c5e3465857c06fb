using System.Globalization;
using System.Text.RegularExpressions;
using static EmmaPS.SelectionKeywords;

namespace EmmaPS;

/// <summary>
/// Turns a selection into a test of one atom, by recursive descent. 'not' binds tightest, then 'and', then 'or'.
/// </summary>
internal sealed class SelectionParser(string selection)
{
    /// <summary>Far beyond any real selection, and far below what would overflow the stack.</summary>
    private const int DeepestNesting = 100;

    private readonly List<SelectionToken> tokens = SelectionToken.Split(selection);
    private int position;

    /// <summary>
    /// The names that the selection asks for, each with its keyword and the way to read it from an atom.
    /// </summary>
    public List<(string Keyword, Func<Atom, string> Read, string Value)> Names { get; } = [];

    /// <summary>The same for the properties that are numbers.</summary>
    public List<(string Keyword, Func<Atom, int> Read)> Numbers { get; } = [];

    private SelectionToken Next => tokens[position];

    public Predicate<Atom> Parse()
    {
        var test = Alternatives(0);
        if (Next.IsEnd)
            return test;
        if (Next.Keyword == ")")
            throw Error(Next, "this parenthesis was never opened");
        throw Error(Next, $"expected 'and' or 'or' before '{Next.Text}'");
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

    private static double? NumberIn(SelectionToken token) =>
        double.TryParse(token.Text, NumberStyles.Float, CultureInfo.InvariantCulture, out double number)
        && double.IsFinite(number)
            ? number
            : null;

    private Predicate<Atom> Alternatives(int depth)
    {
        List<Predicate<Atom>> tests = [Conjunction(depth)];
        while (Accept("||"))
            tests.Add(Conjunction(depth));
        return tests.Count == 1 ? tests[0] : atom => tests.Exists(test => test(atom));
    }

    private Predicate<Atom> Conjunction(int depth)
    {
        List<Predicate<Atom>> tests = [Term(depth)];
        while (Accept("&&"))
            tests.Add(Term(depth));
        return tests.Count == 1 ? tests[0] : atom => tests.TrueForAll(test => test(atom));
    }

    private Predicate<Atom> Term(int depth)
    {
        var token = Next;
        if (depth > DeepestNesting)
            throw Error(token, $"it is nested more than {DeepestNesting} levels deep");
        if (Accept("!"))
        {
            var negated = Term(depth + 1);
            return atom => !negated(atom);
        }

        if (Accept("("))
        {
            var inner = Alternatives(depth + 1);
            if (Accept(")"))
                return inner;
            if (Next.IsEnd)
                throw Error(token, "this parenthesis is never closed");
            throw Error(Next, $"expected 'and', 'or' or ')' before '{Next.Text}'");
        }

        if (token.IsEnd)
            throw Error(token, "expected a condition such as 'protein' or 'name CA'");
        position++;
        if (Class(token) is { } member)
            return member;
        if (NumberProperty(token) is { } number)
            return NumberCondition(token, number);
        if (NumberIn(token) is { } bound && Next.IsComparison)
            return NumberFirst(bound);

        // VMD users write chain A, MDTraj users chain 0.
        if (token.Keyword == "chain")
        {
            var value = Next.IsComparison ? tokens[position + 1] : Next;
            if (!value.IsQuoted && NumberIn(value) is not null)
                return NumberCondition(token, atom => atom.ChainIndex);
        }

        return TextProperty(token) is { } text
            ? TextCondition(token, text)
            : throw Error(
                token,
                $"'{token.Text}' is not a keyword. Use name, resname, rescode, element, chain, index, resid, "
                    + "resSeq, chainid, protein, backbone, sidechain, water, hydrogen, heavy or all"
            );
    }

    /// <summary>10 &lt; resid, or 10 &lt; resid &lt;= 20.</summary>
    private Predicate<Atom> NumberFirst(double bound)
    {
        string comparison = Take().Keyword;
        var keyword = Next;
        var read = NumberProperty(keyword) ?? throw Error(keyword, "expected index, resid, resSeq or chainid");
        position++;
        var rest = Next.IsComparison ? NumberCondition(keyword, read) : _ => true;
        return atom => Holds(comparison, bound.CompareTo(read(atom))) && rest(atom);
    }

    private Predicate<Atom> NumberCondition(SelectionToken keyword, Func<Atom, int> read)
    {
        Numbers.Add((keyword.Text, read));
        if (Next.IsComparison)
        {
            string comparison = Take().Keyword;
            double bound = Number(keyword);
            return atom => Holds(comparison, ((double)read(atom)).CompareTo(bound));
        }

        HashSet<double> values = [];
        List<(double First, double Last)> ranges = [];
        do
        {
            var start = Next;
            double first = Number(keyword);
            double last = Accept("to") ? Number(keyword) : first;
            if (last < first)
                throw Error(start, "this range runs backwards");
            if (last == first)
                values.Add(first);
            else
                ranges.Add((first, last));
        } while (MoreValues());
        return atom =>
            values.Contains(read(atom))
            || ranges.Exists(range => range.First <= read(atom) && read(atom) <= range.Last);
    }

    private Predicate<Atom> TextCondition(SelectionToken keyword, Func<Atom, string> read)
    {
        if (Accept("=~"))
        {
            var pattern = Pattern(Value(keyword));
            return atom => pattern.Match(read(atom)) is { Success: true, Index: 0 };
        }

        bool isNegated = Accept("!=");
        bool isSingle = isNegated || Accept("==");
        HashSet<string> values = [Value(keyword).Text];
        while (!isSingle && MoreValues())
            values.Add(Value(keyword).Text);
        Names.AddRange(values.Select(value => (keyword.Text, read, value)));

        // MDTraj renames residues as it reads them, so its users write HIS for HID and HOH for SOL.
        bool isResidue = keyword.Keyword is "resname" or "resn";
        bool IsListed(Atom atom) =>
            values.Contains(read(atom)) || (isResidue && values.Contains(atom.StandardResidue()));
        return atom => IsListed(atom) != isNegated;
    }

    private Regex Pattern(SelectionToken token)
    {
        try
        {
            return new Regex(token.Text, RegexOptions.CultureInvariant, TimeSpan.FromSeconds(1));
        }
        catch (ArgumentException failure)
        {
            throw Error(token, failure.Message.TrimEnd('.'));
        }
    }

    /// <summary>
    /// A list ends at a keyword, so that a forgotten 'and' is an error. A word in capitals is always a value.
    /// </summary>
    private bool MoreValues()
    {
        bool isInCapitals = !Next.Text.Any(char.IsLower);
        return Next.IsValue && (isInCapitals || !IsKeyword(Next));
    }

    private SelectionToken Value(SelectionToken keyword)
    {
        if (!Next.IsValue)
            throw Error(Next, $"expected a value for '{keyword.Text}'");
        bool isPattern = tokens[position - 1].Keyword == "=~";
        if (!Next.IsQuoted && !isPattern && Next.Text.AsSpan().ContainsAny('*', '?'))
        {
            throw Error(
                Next,
                $"there are no wildcards. Use a regular expression, as in {keyword.Text} =~ 'C.*', "
                    + "or put a name that holds * or ? in quotes"
            );
        }

        return Take();
    }

    private SelectionToken Take()
    {
        var token = Next;
        position++;
        return token;
    }

    private double Number(SelectionToken keyword)
    {
        var token = Value(keyword);
        return NumberIn(token)
            ?? throw Error(token, $"'{keyword.Text}' takes numbers, or ranges such as 1 to 10, but not '{token.Text}'");
    }

    private bool Accept(string keyword)
    {
        if (Next.Keyword != keyword)
            return false;
        position++;
        return true;
    }

    private EmmaException Error(SelectionToken token, string problem) => token.Error(selection, problem);
}
