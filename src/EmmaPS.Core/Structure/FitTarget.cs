namespace EmmaPS;

/// <summary>Some atoms of a topology, and x, y, z of each in the reference.</summary>
internal sealed record FitTarget(int[] Atoms, float[] Positions)
{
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
}
