using System.Globalization;
using System.Text.RegularExpressions;

namespace EmmaPS;

/// <summary>
/// Turns a selection into a test of one atom, by recursive descent. 'not' binds tightest, then 'and', then 'or'.
/// 'within', 'around', 'same' and 'byres' take all that follows them, as in VMD and MDAnalysis.
/// </summary>
internal sealed partial class SelectionParser
{
    /// <summary>Far beyond any real selection, and far below what would overflow the stack.</summary>
    private const int DeepestNesting = 100;

    /// <summary>Usual radii are 0.3 to 1.2 nm, so a number from here on was probably meant in Å.</summary>
    private const double LeastRadiusInAngstroms = 3;

    private readonly Topology topology;
    private readonly RunContext? run;
    private readonly SelectionTokens tokens;
    private readonly SelectionKeywords keywords;
    private readonly SelectionValues values;

    public SelectionParser(string selection, Topology topology, RunContext? run)
    {
        this.topology = topology;
        this.run = run;
        tokens = new SelectionTokens(selection);
        keywords = new SelectionKeywords(topology);
        Hints = new SelectionHints(topology);
        values = new SelectionValues(tokens, keywords, topology, Hints);
    }

    public SelectionHints Hints { get; }

    private SelectionToken Next => tokens.Next;

    public Predicate<Atom> Parse()
    {
        var test = Alternatives(0);
        if (Next.IsEnd)
            return test;
        if (Next.Keyword == ")")
            throw tokens.Error(Next, "this parenthesis was never opened");
        throw tokens.Error(Next, $"expected 'and' or 'or' before '{Next.Text}'");
    }

    [GeneratedRegex(@"^([0-9]+\.?[0-9]*|\.[0-9]+)(nm|A|Å)?$")]
    private static partial Regex Length();

    private Predicate<Atom> Alternatives(int depth)
    {
        List<Predicate<Atom>> tests = [Conjunction(depth)];
        while (tokens.Accept("||"))
            tests.Add(Conjunction(depth));
        return tests.Count == 1 ? tests[0] : atom => tests.Exists(test => test(atom));
    }

    private Predicate<Atom> Conjunction(int depth)
    {
        List<(string Text, Predicate<Atom> Test)> parts = [];
        do
        {
            var start = Next;
            var test = Term(depth);
            parts.Add((tokens.TextFrom(start), test));
        } while (tokens.Accept("&&"));
        if (parts.Count == 1)
            return parts[0].Test;
        Hints.Conjunction(parts);
        return atom => parts.TrueForAll(part => part.Test(atom));
    }

    private Predicate<Atom> Term(int depth)
    {
        run?.ThrowIfCancelled();
        var token = tokens.Take();
        if (depth > DeepestNesting)
            throw tokens.Error(token, $"it is nested more than {DeepestNesting} levels deep");
        if (token.IsEnd)
            throw tokens.Error(token, "expected a condition such as 'protein' or 'name CA'");
        return token.Keyword switch
        {
            "!" => Opposite(Term(depth + 1)),
            "(" => InParentheses(token, depth + 1),
            "within" or "pbwithin" or "exwithin" or "around" => Near(token, depth + 1),
            "same" => Same(depth + 1),
            "byres" => Sharing(atom => atom.ResidueIndex, Alternatives(depth + 1)),
            "prop" => Term(depth + 1),
            "group" => values.Groups(token),
            _ => Condition(token),
        };

        static Predicate<Atom> Opposite(Predicate<Atom> test) => atom => !test(atom);
    }

    private Predicate<Atom> InParentheses(SelectionToken opening, int depth)
    {
        var inner = Alternatives(depth);
        if (tokens.Accept(")"))
            return inner;
        if (Next.IsEnd)
            throw tokens.Error(opening, "this parenthesis is never closed");
        throw tokens.Error(Next, $"expected 'and', 'or' or ')' before '{Next.Text}'");
    }

    private Predicate<Atom> Condition(SelectionToken token)
    {
        if (keywords.Class(token) is { } member)
        {
            Hints.Class(token.Text, member);
            return member;
        }

        // VMD users write chain A, MDAnalysis users chainID A, and MDTraj users chain 0 or chainid 0.
        if (token.Keyword == "chain" && !tokens.NextValue.IsQuoted && tokens.NextValue.Number is not null)
            return values.Numbers(token, atom => atom.ChainIndex);
        if (token.Keyword == "chainid" && tokens.NextValue.Text is [var first, ..] && char.IsLetter(first))
            return values.Texts(token, atom => atom.Chain);
        if (keywords.NumberProperty(token) is { } number)
            return values.Numbers(token, number);
        if (token.Number is { } bound && Next.IsComparison)
            return values.NumberFirst(bound);
        if (keywords.TextProperty(token) is { } text)
            return values.Texts(token, text);
        string[] similar = SelectionHints.Similar(token.Text, SelectionKeywords.Main);
        string guess = similar.Length > 0 ? $" Did you mean {similar[0]}?" : "";
        string known = string.Join(", ", SelectionKeywords.Main);
        throw tokens.Error(token, $"'{token.Text}' is not a keyword.{guess} Use one of {known}");
    }

    private Predicate<Atom> Same(int depth)
    {
        var property = tokens.Take();
        var read = keywords.Sameness(property)
            ?? throw tokens.Error(property, "expected residue, chain, molecule or another property after 'same'");
        if (!tokens.Accept("as"))
            throw tokens.Error(Next, $"expected 'as' after 'same {property.Text}'");
        return Sharing(read, Alternatives(depth));
    }

    private Predicate<Atom> Sharing(Func<Atom, object> read, Predicate<Atom> test)
    {
        HashSet<object> found = [.. topology.Atoms.Where(atom => test(atom)).Select(read)];
        return atom => found.Contains(read(atom));
    }

    private Predicate<Atom> Near(SelectionToken keyword, int depth)
    {
        float radius = Radius(keyword);
        if (!tokens.Accept("of") && keyword.Keyword != "around")
            throw tokens.Error(Next, $"expected 'of', as in '{keyword.Text} 0.5 of protein'");
        var start = Next;
        var test = Alternatives(depth);
        keywords.RequirePositions();
        bool[] isCentre = [.. topology.Atoms.Select(atom => test(atom))];
        var search = new Neighbourhood(topology, keywords.Molecules, isCentre, run);
        bool[] isNear = search.Within(radius);
        Hints.Near(keyword.Text, tokens.TextFrom(start), search, isNear);
        bool keepsCentres = keyword.Keyword is "within" or "pbwithin";
        return atom => isCentre[atom.Index] ? keepsCentres : isNear[atom.Index];
    }

    /// <summary>In nm.</summary>
    private float Radius(SelectionToken keyword)
    {
        var token = tokens.TakeValue(keyword);
        var match = Length().Match(token.Text);
        if (!match.Success)
            throw tokens.Error(token, $"'{keyword.Text}' takes a length such as 0.5, in nm, or 5A");
        float radius = float.Parse(match.Groups[1].Value, CultureInfo.InvariantCulture);
        string unit = match.Groups[2].Value;
        if (unit.Length == 0 && Next.Text is "nm" or "A" or "Å")
            unit = tokens.Take().Text;
        if (unit.Length == 0 && radius >= LeastRadiusInAngstroms)
        {
            run?.Warn(
                $"'{keyword.Text} {token.Text}' is in nm. For Å write {token.Text}A, "
                    + $"and to keep it write {token.Text}nm."
            );
        }

        return unit is "A" or "Å" ? radius / 10 : radius;
    }
}
