using System.Text.RegularExpressions;

namespace EmmaPS;

/// <summary>
/// Atom selections in the language of MDTraj, with words of VMD and MDAnalysis; docs/methods/selections.md describes
/// it.
/// </summary>
internal static class AtomSelection
{
    /// <summary>The indices of the atoms that match, ascending. No match is an error.</summary>
    public static int[] Indices(Topology topology, string selection, RunContext? run = null)
    {
        var parser = new SelectionParser(selection, topology, run);
        try
        {
            var test = parser.Parse();
            int[] indices = [.. topology.Atoms.Where(atom => test(atom)).Select(atom => atom.Index)];
            if (indices.Length > 0)
                return indices;
            string atoms = Phrase.Count(topology.AtomCount, "atom");
            throw EmmaException.Argument(
                "EmptySelection",
                $"The selection '{selection}' matches none of the {atoms} of '{topology}'.{parser.Hints.Sentences()}"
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

    /// <summary>The same, but an index group alone keeps its order, which defines an angle or a torsion.</summary>
    public static int[] InListedOrder(Topology topology, string selection)
    {
        int[] ascending = Indices(topology, selection);
        return SelectionToken.Split(selection) is [{ Keyword: "group" }, var name, _]
            ? IndexGroups.AtomsOf(topology, name.Text)
            : ascending;
    }
}
