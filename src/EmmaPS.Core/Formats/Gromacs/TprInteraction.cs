namespace EmmaPS;

/// <summary>
/// A kind of interaction in a .tpr file. The file gives no sizes, so each must be known to get past its parameters.
/// </summary>
/// <param name="Reals">Among its parameters.</param>
/// <param name="Integers">Among its parameters.</param>
/// <param name="BondedAtoms">
/// For a chemical bond: the atoms of one entry, of which the first is bonded to the others. Otherwise 0.
/// </param>
internal sealed record TprInteraction(string Name, int Reals = 0, int Integers = 0, int BondedAtoms = 0)
{
    /// <summary>The kinds that a version has, in the order in which it numbers and lists them.</summary>
    public static TprInteraction[] Of(int version) =>
        [
            .. Bonds(),
            .. Angles(),
            .. Dihedrals(),
            .. Pairs(version),
            .. Restraints(),
            .. Sites(version),
            .. Sums(version),
        ];

    /// <summary>Springs that exclude no pair of atoms are restraints, and no bonds.</summary>
    private static TprInteraction[] Bonds() =>
        [
            new("bond", 4, BondedAtoms: 2),
            new("GROMOS bond", 4, BondedAtoms: 2),
            new("Morse bond", 6, BondedAtoms: 2),
            new("cubic bond", 3, BondedAtoms: 2),
            new("connection", BondedAtoms: 2),
            new("harmonic spring", 4),
            new("FENE bond", 2, BondedAtoms: 2),
            new("tabulated bond", 2, 1, BondedAtoms: 2),
            new("tabulated spring", 2, 1),
            new("restraining spring", 8),
        ];

    private static TprInteraction[] Angles() =>
        [
            new("angle", 4),
            new("GROMOS angle", 4),
            new("restricted angle", 2),
            new("linear angle", 4),
            new("bond-bond cross term", 3),
            new("bond-angle cross term", 4),
            new("Urey-Bradley", 8),
            new("quartic angle", 6),
            new("tabulated angle", 2, 1),
        ];

    private static TprInteraction[] Dihedrals() =>
        [
            new("proper dihedral", 4, 1),
            new("Ryckaert-Bellemans dihedral", 12),
            new("restricted dihedral", 2),
            new("combined bending and torsion", 6),
            new("Fourier dihedral", 12),
            new("improper dihedral", 4),
            new("periodic improper dihedral", 4, 1),
            new("tabulated dihedral", 2, 1),
            new("correction map", 0, 2),
        ];

    private static TprInteraction[] Pairs(int version) =>
        [
            .. Repeated(3, new("generalized Born pair", version < TprVersion.NoImplicitSolvent ? 5 : 0)),
            .. Repeated(2, new("solvation energy")),
            new("Lennard-Jones 1-4", 4),
            new("Coulomb 1-4"),
            new("1-4 pair with charges", 5),
            new("non-bonded pair", 4),
            new("Lennard-Jones", 2),
            new("Buckingham", 3),
            .. Repeated(9, new("non-bonded energy")),
            new("polarization", 1),
            new("water polarization", 6),
            new("Thole polarization", version < TprVersion.ShorterTholeTerm ? 4 : 3),
            new("anharmonic polarization", 3),
        ];

    private static TprInteraction[] Restraints() =>
        [
            new("position restraint", 12),
            new("flat-bottomed position restraint", 5, 1),
            new("distance restraint", 4, 2),
            new("violation of distance restraints"),
            new("orientation restraint", 3, 3),
            new("deviation of orientation restraints"),
            .. Repeated(2, new("angle restraint", 4, 1)),
            new("dihedral restraint", 6),
            new("violation of dihedral restraints"),
            new("constraint", 2, BondedAtoms: 2),
            new("constraint without exclusion", 2),
            new("rigid water", 2, BondedAtoms: 3),
        ];

    private static TprInteraction[] Sites(int version) =>
        [
            .. Repeated(version < TprVersion.SiteOnOneAtom ? 0 : 1, new("site on one atom")),
            .. Repeated(version < TprVersion.SiteAtFixedDistance ? 1 : 2, new("site on a line", 1)),
            .. Repeated(3, new("site in a plane", 2)),
            .. Repeated(3, new("site out of plane", 3)),
            new("site at a centre", 1, 1),
        ];

    /// <summary>Energies, temperatures and their derivatives have no parameters, and an empty list each.</summary>
    private static IEnumerable<TprInteraction> Sums(int version) =>
        Repeated(version < TprVersion.DensityFitting ? 18 : 19, new("sum over the system"));

    private static IEnumerable<TprInteraction> Repeated(int count, TprInteraction kind) =>
        Enumerable.Repeat(kind, count);
}
