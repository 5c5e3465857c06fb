using System.Numerics;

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
    /// <param name="structure">x, y, z of every atom of the topology.</param>
    public static IEnumerable<int> LaterStarts(Atom[] residue, float[] structure, MinimumImage image)
    {
        Vector3[] positions = [.. residue.Select(atom => new Vector3(structure.AsSpan(3 * atom.Index)))];
        int reached = residue.Length - 1;
        for (int atom = residue.Length - 1; atom > 0; atom--)
        {
            for (int other = Math.Max(0, atom - LookBack); other < Math.Min(atom, reached); other++)
            {
                float distance = image.Shortest(positions[atom] - positions[other]).Length();
                if (distance < LongestBeadBond && distance < LongestBond(residue[atom], residue[other]))
                    reached = other;
            }

            if (reached >= atom)
                yield return residue[atom].Index;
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
