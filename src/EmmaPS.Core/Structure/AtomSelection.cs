using System.Text.RegularExpressions;

namespace EmmaPS;

/// <summary>Atom selections in the language of MDTraj; docs/methods/features.md describes it.</summary>
internal static class AtomSelection
{
    /// <summary>The indices of the atoms that match, ascending. No match is an error.</summary>
    public static int[] Indices(Topology topology, string selection)
    {
        var parser = new SelectionParser(selection);
        var test = parser.Parse();
        try
        {
            int[] indices = [.. topology.Atoms.Where(atom => test(atom)).Select(atom => atom.Index)];
            return indices.Length > 0
                ? indices
                : throw EmmaException.Argument(
                    "EmptySelection",
                    $"The selection '{selection}' matches none of the "
                        + $"{Phrase.Count(topology.AtomCount, "atom")} of "
                        + $"'{topology}'.{string.Concat(Hints(topology, parser).Distinct().Take(3))}"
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
            yield return present.Find(name => name.Equals(value, StringComparison.OrdinalIgnoreCase)) is { } otherCase
                ? $" Names are case-sensitive: try {keyword} {otherCase}."
            : present.Count == 0 ? $" The file gives no {keyword}."
            : $" Its values of {keyword} are {Phrase.List(present, 24)}.";
        }

        foreach (var (keyword, read) in topology.AtomCount > 0 ? parser.Numbers : [])
            yield return $" Its {keyword} runs from {topology.Atoms.Min(read)} to {topology.Atoms.Max(read)}.";
    }
}
