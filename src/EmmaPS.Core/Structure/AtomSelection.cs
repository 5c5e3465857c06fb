using System.Text.RegularExpressions;

namespace EmmaPS;

/// <summary>Atom selections in the language of MDTraj; docs/methods/features.md describes it.</summary>
internal static class AtomSelection
{
    /// <summary>More would bury the error.</summary>
    private const int MostHints = 3;

    /// <summary>Enough for the twenty amino acids and a few other residues.</summary>
    private const int MostNamesShown = 24;

    /// <summary>The indices of the atoms that match, ascending. No match is an error.</summary>
    public static int[] Indices(Topology topology, string selection)
    {
        var parser = new SelectionParser(selection);
        var test = parser.Parse();
        try
        {
            int[] indices = [.. topology.Atoms.Where(atom => test(atom)).Select(atom => atom.Index)];
            if (indices.Length > 0)
                return indices;
            string hints = string.Concat(Hints(topology, parser).Distinct().Take(MostHints));
            string atoms = Phrase.Count(topology.AtomCount, "atom");
            throw EmmaException.Argument(
                "EmptySelection",
                $"The selection '{selection}' matches none of the {atoms} of '{topology}'.{hints}"
            );
        }
        catch (RegexMatchTimeoutException failure)
        {
            throw EmmaException.Argument(
                "InvalidSelection",
                $"The pattern '{failure.Pattern}' takes too long to match. Simplify it."
            );
        }
    }

    /// <summary>What the topology holds in place of the names and numbers that were asked for.</summary>
    private static IEnumerable<string> Hints(Topology topology, SelectionParser parser)
    {
        foreach (var (keyword, read, value) in parser.Names)
        {
            var present = topology.Atoms.Select(read).Where(name => name.Length > 0).Distinct().ToList();
            if (present.Contains(value))
                continue;
            string? otherCase = present.Find(name => name.Equals(value, StringComparison.OrdinalIgnoreCase));
            if (otherCase is not null)
                yield return $" Names are case-sensitive: try {keyword} {otherCase}.";
            else if (present.Count == 0)
                yield return $" The file gives no {keyword}.";
            else
                yield return $" Its values of {keyword} are {Phrase.List(present, MostNamesShown)}.";
        }

        if (topology.AtomCount == 0)
            yield break;
        foreach (var (keyword, read) in parser.Numbers)
            yield return $" Its {keyword} runs from {topology.Atoms.Min(read)} to {topology.Atoms.Max(read)}.";
    }
}
