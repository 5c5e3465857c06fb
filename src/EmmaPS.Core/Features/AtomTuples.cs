using System.Globalization;

namespace EmmaPS;

/// <summary>Resolves arguments that list atoms in fixed numbers, such as those of -Dihedral and -Angle.</summary>
internal static class AtomTuples
{
    /// <summary>
    /// A group is <paramref name="size"/> items of one atom each, or items that each pick all the atoms of one tuple.
    /// </summary>
    public static List<int[]> Resolve(Topology topology, string[][] groups, int size, string parameter)
    {
        List<int[]> tuples = [];
        foreach (string[] group in groups)
        {
            int[][] picked = [.. group.Select(item => Atoms(topology, item, parameter))];
            if (picked.Length > 0 && picked.All(atoms => atoms.Length == size))
                tuples.AddRange(picked);
            else if (picked.Length == size && picked.All(atoms => atoms.Length == 1))
                tuples.Add([.. picked.Select(atoms => atoms[0])]);
            else
                throw WrongCount(group, picked, size, parameter);
        }

        if (tuples.Count == 0)
            throw EmmaException.Argument("InvalidAtoms", $"-{parameter} has no atoms.");
        int[]? repeating = tuples.Find(atoms => atoms.Distinct().Count() < size);
        if (repeating is not null)
        {
            string listed = string.Join(", ", repeating);
            throw EmmaException.Argument("InvalidAtoms", $"-{parameter} {listed} names an atom twice.");
        }

        return tuples;
    }

    /// <summary>An item is an atom index or a selection.</summary>
    private static int[] Atoms(Topology topology, string item, string parameter)
    {
        if (!double.TryParse(item, NumberStyles.Float, CultureInfo.InvariantCulture, out double index))
            return AtomSelection.InListedOrder(topology, item);
        if (double.IsInteger(index) && index >= 0 && index < topology.AtomCount)
            return [(int)index];
        string afterSelect = topology.Origin is null ? "" : " after -Select";
        throw EmmaException.Argument(
            "InvalidAtoms",
            $"-{parameter} has the atom index {item}, but the atoms of '{topology}' are 0 to "
                + $"{topology.AtomCount - 1}{afterSelect}."
        );
    }

    private static EmmaException WrongCount(string[] group, int[][] picked, int size, string parameter)
    {
        string counts = Phrase.List(picked.Select(atoms => atoms.Length));
        return EmmaException.Argument(
            "InvalidAtoms",
            $"-{parameter} takes {size} atom indices, {size} selections of one atom each, "
                + $"or a selection of {size} atoms; put each of several sets in parentheses. "
                + $"It got {Phrase.Count(group.Length, "item")} ({Phrase.List(group)}), of {counts} atoms."
        );
    }
}
