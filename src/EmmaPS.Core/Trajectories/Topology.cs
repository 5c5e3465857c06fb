using System.Collections.ObjectModel;

namespace EmmaPS;

/// <summary>The atoms of a molecular system, with the structure and bonds that its file holds.</summary>
public sealed class Topology
{
    internal Topology(
        string path,
        Atom[] atoms,
        float[]? positions = null,
        PeriodicBox box = default,
        (int, int)[]? bonds = null
    )
    {
        Path = path;
        Atoms = atoms.AsReadOnly();
        Positions = positions;
        Box = box;
        Bonds = bonds ?? [];
        Columns = new ColumnSet(
            3 * atoms.Length,
            column => $"{ColumnSet.Axes[column % 3]} {LabelOf(column / 3)}",
            _ => ColumnSet.Nanometres
        )
        {
            Atoms = atoms,
        };
    }

    public string Path { get; }

    public int AtomCount => Atoms.Count;

    public int ResidueCount => Atoms.Count == 0 ? 0 : Atoms[^1].ResidueIndex + 1;

    public int ChainCount => Atoms.Count == 0 ? 0 : Atoms[^1].ChainIndex + 1;

    public ReadOnlyCollection<Atom> Atoms { get; }

    /// <summary>The groups of the index file, which 'group' picks in a selection; none without -Index.</summary>
    public ReadOnlyCollection<string> GroupNames =>
        field ??= [.. ((Origin?.Full ?? this).Index?.Groups ?? []).Select(group => group.Name)];

    /// <summary>Null for a selection of atoms, whose groups are those of its whole topology.</summary>
    internal AtomIndex? Index { get; init; }

    /// <summary>x, y, z per atom in nm, or null if the file has no coordinates.</summary>
    internal float[]? Positions { get; }

    internal PeriodicBox Box { get; }

    /// <summary>Whether <see cref="Box"/> is the cell of a measured crystal, and not the box of a simulation.</summary>
    internal bool HasCrystalCell { get; init; }

    /// <summary>The bonds that the file lists, as atom indices; many files list few or none.</summary>
    internal (int First, int Second)[] Bonds { get; }

    /// <summary>For a selection of atoms: the file's whole topology, and where each atom stands in it.</summary>
    internal (Topology Full, int[] Indices)? Origin { get; init; }

    /// <summary>The index of each atom among those of the file; null if these are all of them.</summary>
    internal int[]? FileIndices => Origin?.Indices;

    /// <summary>The columns of a trajectory of these atoms.</summary>
    internal ColumnSet Columns { get; }

    /// <summary>
    /// For each atom, how many up to it have its name, residue name and residue number, as in the chains of a dimer.
    /// </summary>
    private int[] Occurrences => field ??= CountOccurrences();

    public override string ToString() => System.IO.Path.GetFileName(Path);

    private string LabelOf(int atom) =>
        Occurrences[atom] == 1 ? $"{Atoms[atom]}" : $"{Atoms[atom]}_{Occurrences[atom]}";

    private int[] CountOccurrences()
    {
        Dictionary<(string, int, string, string), int> counts = [];
        var occurrences = new int[AtomCount];
        foreach (var (index, atom) in Atoms.Index())
        {
            var label = (atom.ResidueName, atom.ResidueNumber, atom.InsertionCode, atom.Name);
            occurrences[index] = counts.GetValueOrDefault(label) + 1;
            counts[label] = occurrences[index];
        }

        return occurrences;
    }
}
