using System.Globalization;

namespace EmmaPS;

/// <summary>Resolves the arguments of -Dihedral and -Angle.</summary>
internal static class AtomTuples
{
    /// <summary>
    /// A group is <paramref name="size"/> items of one atom each, or items that each pick all the atoms of one tuple.
    /// </summary>
    public static NamedAngle[] Resolve(
        Topology topology,
        AtomLabels labels,
        string[][] groups,
        int size,
        string parameter
    )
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
            {
                throw EmmaException.Argument(
                    "InvalidAtoms",
                    $"-{parameter} takes {size} atom indices, {size} selections of one atom each, "
                        + $"or a selection of {size} atoms; put each of several sets in parentheses. "
                        + $"It got {Phrase.Count(group.Length, "item")} ({Phrase.List(group)}), "
                        + $"of {Phrase.List(picked.Select(atoms => atoms.Length))} atoms."
                );
            }
        }

        if (tuples.Count == 0)
            throw EmmaException.Argument("InvalidAtoms", $"-{parameter} has no atoms.");
        return tuples.Find(atoms => atoms.Distinct().Count() < size) is { } repeating
            ? throw EmmaException.Argument(
                "InvalidAtoms",
                $"-{parameter} {string.Join(", ", repeating)} names an atom twice."
            )
            :
            [
                .. tuples.Select(atoms => new NamedAngle(
                    $"{parameter.ToLowerInvariant()} {string.Join(' ', atoms.Select(labels.OfAtom))}",
                    atoms
                )),
            ];
    }

    private static int[] Atoms(Topology topology, string item, string parameter)
    {
        if (!double.TryParse(item, NumberStyles.Float, CultureInfo.InvariantCulture, out double index))
            return AtomSelection.Indices(topology, item);
        return double.IsInteger(index) && index >= 0 && index < topology.AtomCount
            ? [(int)index]
            : throw EmmaException.Argument(
                "InvalidAtoms",
                $"-{parameter} has the atom index {item}, but the atoms of '{topology}' are 0 to "
                    + $"{topology.AtomCount - 1}{(topology.Origin is null ? "" : " after -Select")}."
            );
    }
}
