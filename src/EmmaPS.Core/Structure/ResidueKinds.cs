using System.Runtime.CompilerServices;

namespace EmmaPS;

internal enum ResidueKind
{
    /// <summary>Whatever is none of the others: a drug, a cofactor, a sugar.</summary>
    Ligand,
    Protein,
    Nucleic,
    Water,
    Ion,
    Lipid,

    /// <summary>Like a ligand, but in so many copies that it is a solvent or a material.</summary>
    Bulk,
}

/// <summary>What each residue of a topology is. A selection of atoms has the answers of its whole topology.</summary>
internal static class ResidueKinds
{
    private static readonly ConditionalWeakTable<Topology, ResidueKind[]> Known = [];

    public static ResidueKind KindOf(this Topology topology, Atom atom) => topology.KindOf(atom.Index);

    /// <summary>The kind of the residue that holds this atom.</summary>
    public static ResidueKind KindOf(this Topology topology, int atom)
    {
        var full = topology.Origin?.Full ?? topology;
        var kinds = Known.GetValue(full, whole => new ResidueClassifier(whole).Classify());
        int inFull = topology.FileIndices?[atom] ?? atom;
        return kinds[full.Atoms[inFull].ResidueIndex];
    }

    public static bool IsPolymer(this ResidueKind kind) => kind is ResidueKind.Protein or ResidueKind.Nucleic;
}
