namespace EmmaPS;

/// <summary>
/// What a request stands for in one topology, as plain data in the order of the columns. It is saved with the request,
/// so that a change to the selection language or to the rules for chains leaves saved features as they were.
/// </summary>
internal sealed record FeatureAtoms(
    NamedAngle[] Angles,
    AtomPairs? Distance,
    AtomPairs? ResidueDistance,
    FittedAtoms? Position,
    FittedAtoms? Rmsd
);

/// <summary>
/// Two ascending lists of atoms, and the pairs of their members: the atoms, or the residues that they make up.
/// </summary>
internal sealed record AtomPairs(int[] First, int[] Second, PairRuns Pairs)
{
    public static int[][] ByResidue(Topology topology, int[] atoms) =>
        [.. atoms.GroupBy(atom => topology.Atoms[atom].ResidueIndex).Select(residue => residue.ToArray())];
}

/// <summary>Atoms that are read after a fit.</summary>
/// <param name="Reference">For an RMSD: x, y, z of each in the reference.</param>
internal sealed record FittedAtoms(int[] Atoms, FitTarget Fit, float[]? Reference = null);
