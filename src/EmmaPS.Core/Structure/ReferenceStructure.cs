using System.Numerics;

namespace EmmaPS;

/// <summary>A structure to fit onto, as plain data.</summary>
/// <param name="Atoms">Null for a frame with no topology, which must then hold the atoms of the trajectory.</param>
/// <param name="Positions">x, y, z per atom in nm; molecules need not be whole.</param>
/// <param name="Box">The nine numbers of the three cell vectors; zeros without a box.</param>
internal sealed record ReferenceStructure(string Name, Atom[]? Atoms, float[] Positions, float[] Box)
{
    /// <summary>The files that it was read from.</summary>
    public IReadOnlyList<string> Files { get; init; } = [];

    public static ReferenceStructure Of(Topology topology) =>
        new(
            topology.ToString(),
            [.. topology.Atoms],
            topology.Positions ?? throw NoStructure(topology),
            topology.Box.ToArray()
        )
        {
            Files = [topology.Path],
        };

    /// <summary>The first frame.</summary>
    public static ReferenceStructure Of(Trajectory trajectory, RunContext run)
    {
        if (!trajectory.HoldsCoordinates() || trajectory.FrameCount == 0)
        {
            throw EmmaException.Argument(
                "InvalidReference",
                $"'{trajectory.Name}' cannot be the reference: it holds no frame of atom coordinates."
            );
        }

        return new(
            trajectory.Name,
            trajectory.Topology?.Atoms.ToArray(),
            trajectory.GetFrame(0),
            trajectory.FirstBox(run).ToArray()
        )
        {
            Files = [.. trajectory.SourceFiles().OfType<string>().Distinct()],
        };
    }

    /// <summary>
    /// The whole structure of the atoms of <paramref name="topology"/> that a selection picks: from
    /// <paramref name="reference"/>, or without one from the topology itself.
    /// </summary>
    public static float[] PositionsOf(
        ReferenceStructure? reference,
        Topology topology,
        string selection,
        MinimumImage frameImage,
        RunContext run
    )
    {
        var source = reference?.Matched(topology) ?? topology;
        int[] own = AtomSelection.Indices(topology, selection);
        int[] theirs = HasAtomsOf(source, topology) ? own : AtomSelection.Indices(source, selection);
        if (theirs.Length != own.Length)
        {
            throw EmmaException.Argument(
                "ReferenceMismatch",
                $"'{selection}' picks {Phrase.Count(own.Length, "atom")} of '{topology}', "
                    + $"but {theirs.Length:N0} of the reference '{source}'. "
                    + "Use a selection that picks the same atoms in both."
            );
        }

        var differing = own.Zip(theirs, (i, j) => (Own: topology.Atoms[i], Theirs: source.Atoms[j]))
            .Where(pair => pair.Own.Name != pair.Theirs.Name)
            .ToList();
        if (differing.Count > 0)
        {
            run.Warn(
                $"Atoms are paired with those of the reference '{source}' in order, "
                    + $"and {differing.Count:N0} of {own.Length:N0} have another name there, "
                    + $"first {differing[0].Own} and {differing[0].Theirs}."
            );
        }

        float[] whole = WholeMolecules.Structure(source, frameImage) ?? throw NoStructure(source);
        return TopologySubset.Positions(whole, theirs);
    }

    /// <summary>
    /// The whole structure of all atoms of <paramref name="topology"/>; null if the reference has other atoms or none.
    /// </summary>
    public static float[]? AllPositionsOf(ReferenceStructure? reference, Topology topology, MinimumImage frameImage)
    {
        var source = reference?.Matched(topology) ?? topology;
        return HasAtomsOf(source, topology) ? WholeMolecules.Structure(source, frameImage) : null;
    }

    private static bool HasAtomsOf(Topology structure, Topology topology) =>
        structure.Atoms.Select(atom => atom.Name).SequenceEqual(topology.Atoms.Select(atom => atom.Name));

    private static EmmaException NoStructure(Topology topology) =>
        EmmaException.Argument(
            "InvalidReference",
            $"'{topology}' holds no coordinates to fit onto. Give a structure with -Reference."
        );

    /// <summary>
    /// This structure as a topology. If it holds the whole system that <paramref name="topology"/> was selected from,
    /// the same atoms are selected.
    /// </summary>
    private Topology Matched(Topology topology)
    {
        var full = topology.Origin?.Full ?? topology;
        var owner = Positions.Length == 3 * topology.AtomCount ? topology : full;
        if (Atoms is null && Positions.Length != 3 * owner.AtomCount)
        {
            throw EmmaException.Argument(
                "ReferenceMismatch",
                $"The reference '{Name}' has {Phrase.Count(Positions.Length / 3, "atom")} and no topology, "
                    + $"but '{topology}' has {topology.AtomCount:N0}. Import it with -Topology."
            );
        }

        var box = new PeriodicBox(new Vector3(Box), new Vector3(Box.AsSpan(3)), new Vector3(Box.AsSpan(6)));
        var structure = new Topology(Name, Atoms ?? [.. owner.Atoms], Positions, box);
        return topology.FileIndices is { } indices && HasAtomsOf(structure, full)
            ? TopologySubset.Of(structure, indices)
            : structure;
    }
}
