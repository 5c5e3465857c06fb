namespace EmmaPS;

/// <summary>One molecule of a topology.</summary>
/// <param name="Kind">Protein or nucleic if any of its residues is, and otherwise that of its first.</param>
/// <param name="Atoms">Ascending.</param>
internal sealed record MoleculeAtoms(ResidueKind Kind, int[] Atoms);

/// <summary>
/// Which molecule each atom is in. A molecule is a run of bonded residues, with what is bonded to it and what follows
/// a missing loop. For a selection of atoms the molecules are those of the whole topology, less the atoms left out.
/// </summary>
internal sealed class MoleculeMap
{
    private readonly int[] moleculeOfAtom;

    public MoleculeMap(Topology topology, ResidueChain chain)
    {
        var full = topology.Origin?.Full ?? topology;

        // Each run of residues points to an earlier one of its molecule, or to itself.
        int[] joinedTo = [.. Enumerable.Range(0, chain.RunCount)];
        int FirstRun(int run)
        {
            while (joinedTo[run] != run)
            {
                joinedTo[run] = joinedTo[joinedTo[run]];
                run = joinedTo[run];
            }

            return run;
        }

        List<(int, int)> bridges = [];
        foreach (var (first, second) in chain.Gaps().Concat(full.Bonds))
        {
            int one = FirstRun(chain.RunOfFileAtom(first));
            int other = FirstRun(chain.RunOfFileAtom(second));
            if (one == other || IsOnlyCoordinated(full.KindOf(first)) || IsOnlyCoordinated(full.KindOf(second)))
                continue;
            joinedTo[Math.Max(one, other)] = Math.Min(one, other);
            bridges.Add((first, second));
        }

        Bridges = bridges;
        int[] pieces = Pieces(full, chain, atom => FirstRun(chain.RunOfFileAtom(atom)));
        All =
        [
            .. Enumerable
                .Range(0, topology.AtomCount)
                .GroupBy(atom => (FirstRun(chain.MoleculeOf(atom)), pieces[topology.FileIndices?[atom] ?? atom]))
                .Select(atoms => Describe([.. atoms], topology)),
        ];
        moleculeOfAtom = new int[topology.AtomCount];
        foreach (var (index, molecule) in All.Index())
        {
            foreach (int atom in molecule.Atoms)
                moleculeOfAtom[atom] = index;
        }
    }

    /// <summary>In the order of their first atoms.</summary>
    public IReadOnlyList<MoleculeAtoms> All { get; }

    /// <summary>
    /// Pairs of atoms of the whole topology that tie runs of residues into one molecule, with no loop.
    /// </summary>
    public IReadOnlyList<(int First, int Second)> Bridges { get; }

    /// <param name="frameImage">The box of the trajectory, which stands in if the topology has none.</param>
    public static MoleculeMap Of(Topology topology, MinimumImage frameImage) =>
        new(topology, new ResidueChain(topology, frameImage));

    /// <summary>The position in <see cref="All"/> of the molecule that holds this atom.</summary>
    public int IndexOf(int atom) => moleculeOfAtom[atom];

    /// <summary>
    /// For each atom, a number that tells apart the molecules within a residue that is bonded to no other.
    /// </summary>
    private static int[] Pieces(Topology full, ResidueChain chain, Func<int, int> groupOf)
    {
        var pieces = new int[full.AtomCount];
        if (full.Positions is null)
            return pieces;
        var evidence = new BondEvidence(full, chain.Image);
        var ligandGroups = full
            .Atoms.Where(atom => full.KindOf(atom) == ResidueKind.Ligand)
            .Select(atom => groupOf(atom.Index))
            .ToHashSet();
        foreach (
            var group in Enumerable
                .Range(0, full.AtomCount)
                .Where(atom => ligandGroups.Contains(groupOf(atom)))
                .GroupBy(groupOf)
        )
        {
            int[] atoms = [.. group];
            if (full.Atoms[atoms[0]].ResidueIndex != full.Atoms[atoms[^1]].ResidueIndex)
                continue;
            HashSet<int> starts = [.. LooseResidue.LaterStarts(full, atoms, evidence)];
            foreach (int atom in atoms.Skip(1))
                pieces[atom] = pieces[atom - 1] + (starts.Contains(atom) ? 1 : 0);
        }

        return pieces;
    }

    /// <summary>PDB files list the contacts of metals as bonds.</summary>
    private static bool IsOnlyCoordinated(ResidueKind kind) => kind is ResidueKind.Ion or ResidueKind.Water;

    private static MoleculeAtoms Describe(int[] atoms, Topology topology)
    {
        int inPolymer = Array.FindIndex(atoms, atom => topology.KindOf(atom).IsPolymer());
        return new MoleculeAtoms(topology.KindOf(atoms[Math.Max(0, inPolymer)]), atoms);
    }
}
