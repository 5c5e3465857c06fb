namespace EmmaPS;

/// <summary>
/// Finds the molecules within one residue. Files converted from formats without residues have a whole liquid in one.
/// </summary>
internal static class LooseResidue
{
    /// <summary>Bonded atoms are sought this far back in the file, which bounds the work on a large residue.</summary>
    private const int LookBack = 512;

    /// <summary>In nm: above S–H, and below a hydrogen bond.</summary>
    private const float LongestBondToHydrogen = 0.15f;

    /// <summary>In nm: above C–I and the bonds of metals.</summary>
    private const float LongestHeavyBond = 0.25f;

    /// <summary>In nm. Martini's bonds are up to 0.5 long at rest.</summary>
    private const float LongestBeadBond = 0.7f;

    /// <summary>
    /// The atoms that start a further molecule: no bond leads from them or later ones to an earlier atom.
    /// </summary>
    /// <param name="full">A topology with a structure.</param>
    /// <param name="atoms">Consecutive.</param>
    public static IEnumerable<int> LaterStarts(Topology full, int[] atoms, BondEvidence evidence)
    {
        int reached = atoms[^1];
        for (int atom = atoms[^1]; atom > atoms[0]; atom--)
        {
            for (int other = Math.Max(atoms[0], atom - LookBack); other < Math.Min(atom, reached); other++)
            {
                if (evidence.Distance(atom, other) < LongestBond(full.Atoms[atom], full.Atoms[other]))
                    reached = other;
            }

            if (reached >= atom)
                yield return atom;
        }
    }

    private static float LongestBond(Atom one, Atom other) =>
        (one.Element, other.Element) switch
        {
            ("", _) or (_, "") => LongestBeadBond,
            ("H", _) or (_, "H") => LongestBondToHydrogen,
            _ => LongestHeavyBond,
        };
}
