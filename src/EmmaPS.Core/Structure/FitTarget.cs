using System.Numerics;
using System.Runtime.InteropServices;

namespace EmmaPS;

/// <summary>Some atoms of a topology, and x, y, z of each in the reference.</summary>
internal sealed record FitTarget(int[] Atoms, float[] Positions)
{
    /// <summary>In nm. Far above rounding, and far below any lattice vector.</summary>
    private const float LargestShift = 0.1f;

    /// <summary>The atoms to superpose.</summary>
    /// <param name="wanted">The atoms whose positions are needed; null for all.</param>
    public static FitTarget Of(
        Topology topology,
        string fit,
        ReferenceStructure? reference,
        int[]? wanted,
        MinimumImage frameImage,
        RunContext run
    )
    {
        int[] atoms = AtomSelection.Indices(topology, fit);

        // Two atoms leave a turn about their axis open, which only they themselves do not feel.
        bool onlyTheseAreWanted = wanted is not null && wanted.SequenceEqual(atoms);
        int fewest = onlyTheseAreWanted ? 2 : 3;
        if (atoms.Length < fewest)
        {
            throw EmmaException.Argument(
                "TooFewAtoms",
                $"'{fit}' picks {Phrase.Count(atoms.Length, "atom")}, too few to fix the orientation. "
                    + "Name at least 3 atoms to fit with -Align."
            );
        }

        return new FitTarget(atoms, ReferenceStructure.PositionsOf(reference, topology, fit, frameImage, run));
    }

    /// <summary>Whether these positions are those of the atoms in a structure, apart from a common shift.</summary>
    public bool IsPartOf(float[] structure)
    {
        var own = MemoryMarshal.Cast<float, Vector3>(Positions);
        var all = MemoryMarshal.Cast<float, Vector3>(structure);
        for (int i = 1; i < Atoms.Length; i++)
        {
            if (Vector3.Distance(own[i] - own[0], all[Atoms[i]] - all[Atoms[0]]) > LargestShift)
                return false;
        }

        return true;
    }
}
