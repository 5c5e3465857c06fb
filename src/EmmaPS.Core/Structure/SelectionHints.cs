namespace EmmaPS;

/// <summary>
/// Collects the conditions of a selection, to say what the topology holds in their place if nothing matches.
/// </summary>
internal sealed class SelectionHints(Topology topology)
{
    /// <summary>More would bury the error.</summary>
    private const int MostHints = 3;

    /// <summary>Enough for the twenty amino acids and a few other residues.</summary>
    private const int MostNamesShown = 24;

    private const int MostSimilarNames = 6;

    /// <summary>Each gives a sentence, or null if its condition is not at fault.</summary>
    private readonly List<Func<string?>> hints = [];

    /// <summary>
    /// The names that one slip of the finger or a longer ending sets apart from a word, closest first.
    /// </summary>
    public static string[] Similar(string word, IEnumerable<string> names)
    {
        string wanted = word.ToUpperInvariant();
        int Slips(string name)
        {
            string other = name.ToUpperInvariant();
            int start = wanted.AsSpan().CommonPrefixLength(other);
            int end = wanted[start..]
                .Reverse()
                .Zip(other[start..].Reverse())
                .TakeWhile(pair => pair.First == pair.Second)
                .Count();
            string left = wanted[start..^end];
            string right = other[start..^end];
            bool isSwap = left.Length == 2 && left.Reverse().SequenceEqual(right);
            if (isSwap || (start + end > 0 && left.Length <= 1 && right.Length <= 1))
                return 1;
            return start > 1 && start == Math.Min(wanted.Length, other.Length) ? 2 : int.MaxValue;
        }

        return [.. names.Where(name => Slips(name) <= 2).OrderBy(Slips).Take(MostSimilarNames)];
    }

    public string Sentences() =>
        string.Concat(
            hints.Select(hint => hint()).OfType<string>().Distinct().Take(MostHints).Select(text => " " + text)
        );

    public void Name(string keyword, Func<Atom, string> read, SelectionToken value) =>
        hints.Add(() => AboutName(keyword, read, value));

    /// <param name="asked">The first number after the keyword.</param>
    public void Number(SelectionToken keyword, Func<Atom, double> read, double asked, Predicate<Atom> test) =>
        hints.Add(() => Count(test) > 0 ? AboutResid(keyword) : AboutNumber(keyword, read, asked));

    public void Class(string keyword, Predicate<Atom> test) =>
        hints.Add(() => Count(test) > 0 ? null : $"Nothing in it is '{keyword}'; {Contents()}.");

    public void Conjunction(List<(string Text, Predicate<Atom> Test)> parts) =>
        hints.Add(() =>
        {
            int[] counts = [.. parts.Select(part => Count(part.Test))];
            if (counts.Contains(0) || Count(atom => parts.TrueForAll(part => part.Test(atom))) > 0)
                return null;
            var each = parts.Zip(counts, (part, count) => $"'{part.Text}' has {Phrase.Count(count, "atom")}");
            return $"These share no atom: {Phrase.List(each, 4)}.";
        });

    public void Near(string keyword, string centres, Neighbourhood search, bool[] isNear) =>
        hints.Add(() =>
        {
            if (!search.HasCentres)
                return $"'{keyword}' takes all that follows it, '{centres}'; end it with parentheses.";
            if (isNear.Contains(true) || search.Closest() is not var (atom, distance))
                return null;
            return $"The closest atom to '{centres}' is {topology.Atoms[atom]}, at {distance:0.###} nm.";
        });

    /// <summary>The trap for users of VMD and MDAnalysis, where resid is the number in the file.</summary>
    private static string? AboutResid(SelectionToken keyword) =>
        keyword.Keyword is "resid" or "resi" ? "resid counts residues from 0; the number in the file is resSeq." : null;

    private int Count(Predicate<Atom> test) => topology.Atoms.Count(atom => test(atom));

    private string? AboutName(string keyword, Func<Atom, string> read, SelectionToken value)
    {
        var present = topology.Atoms.Select(read).Where(name => name.Length > 0).Distinct().ToList();
        if (present.Contains(value.Text))
            return null;
        if (present.Count == 0)
            return $"The file gives no {keyword}.";
        if (present.Find(name => name.Equals(value.Text, StringComparison.OrdinalIgnoreCase)) is { } otherCase)
            return $"Names are case-sensitive: try {keyword} {otherCase}.";
        if (value.IsQuoted && value.Text.AsSpan().ContainsAny('*', '?'))
            return $"Wildcards count only outside quotes: try {keyword} {value.Text}.";
        string[] similar = Similar(value.Text, present);
        string near = similar.Length > 0 ? $"Close to {value.Text}: {string.Join(", ", similar)}. " : "";
        return $"{near}Its values of {keyword} are {Phrase.List(present, MostNamesShown)}.";
    }

    private string? AboutNumber(SelectionToken keyword, Func<Atom, double> read, double asked)
    {
        if (topology.Atoms.MinBy(atom => Math.Abs(read(atom) - asked)) is not { } nearest)
            return null;
        double least = topology.Atoms.Min(read);
        double most = topology.Atoms.Max(read);
        string range = $"Its {keyword.Text} runs from {least:0.###} to {most:0.###}";
        return $"{range}, and the nearest is {read(nearest):0.###}, at {nearest}. {AboutResid(keyword)}".TrimEnd();
    }

    private string Contents()
    {
        string Describe(IGrouping<ResidueKind, Atom> atoms)
        {
            string names = Phrase.List(atoms.Select(atom => atom.ResidueName).Distinct(), 4);
            return $"{atoms.Key.ToString().ToLowerInvariant()} ({names})";
        }

        return "it has " + string.Join(", ", topology.Atoms.GroupBy(topology.KindOf).Select(Describe));
    }
}
