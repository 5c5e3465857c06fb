using System.Globalization;

namespace EmmaPS;

/// <summary>Gives a topology the groups of an index file, and finds their atoms.</summary>
internal static class IndexGroups
{
    /// <summary>Enough for the groups that GROMACS makes by itself, and some of the user's.</summary>
    private const int MostNamesShown = 30;

    public static Topology WithIndex(this Topology topology, AtomIndex? index, RunContext run)
    {
        if (index is null)
            return topology;
        if (topology.Origin is var (full, indices))
            return TopologySubset.Of(full.WithIndex(index, run), indices);

        // The index of a solvated system is often used with the protein alone, which comes first.
        var beyond = index.Groups.Where(group => group.Atoms.Any(atom => atom >= topology.AtomCount)).ToList();
        if (beyond.Count > 0)
        {
            run.Warn(
                $"'{index.Path}' was made for a larger system than the {Phrase.Count(topology.AtomCount, "atom")} of "
                    + $"'{topology}', so these groups cannot be used: "
                    + $"{Phrase.List(beyond.Select(group => group.Name))}."
            );
        }

        return new Topology(topology.Path, [.. topology.Atoms], topology.Positions, topology.Box, topology.Bonds)
        {
            HasCrystalCell = topology.HasCrystalCell,
            Index = index,
        };
    }

    /// <summary>The atoms of a group in the order listed, less those that -Select left out.</summary>
    /// <param name="name">Or the group's number from 0, as GROMACS shows it.</param>
    public static int[] AtomsOf(Topology topology, string name)
    {
        var full = topology.Origin?.Full ?? topology;
        var index = full.Index
            ?? throw EmmaException.Argument(
                "InvalidSelection",
                $"'group {name}' needs an index file, and '{topology}' has none. Import it with -Index."
            );
        var group = Find(index, name);
        if (group.Atoms.Any(atom => atom >= full.AtomCount))
        {
            throw EmmaException.Input(
                "AtomCountMismatch",
                $"The group '{group.Name}' of '{index.Path}' lists atom {group.Atoms.Max() + 1}, "
                    + $"but '{full}' has {Phrase.Count(full.AtomCount, "atom")}."
            );
        }

        return topology.FileIndices is { } kept
            ? [.. group.Atoms.Select(atom => Array.BinarySearch(kept, atom)).Where(position => position >= 0)]
            : group.Atoms;
    }

    private static IndexGroup Find(AtomIndex index, string name)
    {
        int[] Named(StringComparison comparison) =>
            [.. Enumerable.Range(0, index.Groups.Count).Where(i => index.Groups[i].Name.Equals(name, comparison))];
        int[] found = Named(StringComparison.Ordinal);
        if (found.Length == 0)
            found = Named(StringComparison.OrdinalIgnoreCase);
        if (found.Length > 0)
        {
            var first = index.Groups[found[0]];
            if (found.All(other => index.Groups[other].Atoms.SequenceEqual(first.Atoms)))
                return first;
            throw EmmaException.Argument(
                "InvalidSelection",
                $"'{index.Path}' has different groups named '{name}'. Give one by its number: {Phrase.List(found)}."
            );
        }

        bool isNumber = int.TryParse(name, NumberStyles.None, CultureInfo.InvariantCulture, out int number);
        if (isNumber && number < index.Groups.Count)
            return index.Groups[number];
        string names = Phrase.List(index.Groups.Select(group => group.Name), MostNamesShown);
        throw EmmaException.Argument(
            "InvalidSelection",
            $"'{index.Path}' has no group '{name}'. Its groups are {names}. "
                + "Put a name with spaces or symbols in quotes."
        );
    }
}
