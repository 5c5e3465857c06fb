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
        var starts = LaterStarts(full, chain, bridges);
        var moleculeOfRun = new int[chain.RunCount];
        Array.Fill(moleculeOfRun, -1);
        moleculeOfAtom = new int[topology.AtomCount];
        List<List<int>> members = [];
        for (int inFull = 0, atom = 0; atom < topology.AtomCount; inFull++)
        {
            int run = FirstRun(chain.RunOfFileAtom(inFull));
            if (starts.Contains(inFull))
                moleculeOfRun[run] = -1;
            if (inFull != (topology.FileIndices?[atom] ?? atom))
                continue;
            if (moleculeOfRun[run] < 0)
            {
                moleculeOfRun[run] = members.Count;
                members.Add([]);
            }

            moleculeOfAtom[atom] = moleculeOfRun[run];
            members[moleculeOfRun[run]].Add(atom);
            atom++;
        }

        All = [.. members.Select(atoms => Describe([.. atoms], topology))];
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

    /// <summary>The atoms that start a further molecule within a ligand that is bonded to no other residue.</summary>
    private static HashSet<int> LaterStarts(Topology full, ResidueChain chain, List<(int First, int Second)> bridges)
    {
        if (full.Positions is null)
            return [];
        var bridged = bridges
            .SelectMany(bridge => new[] { bridge.First, bridge.Second })
            .Select(chain.RunOfFileAtom)
            .ToHashSet();
        bool IsAlone(Atom[] residue)
        {
            int run = chain.RunOfFileAtom(residue[0].Index);
            int[] beside = [residue[0].Index - 1, residue[^1].Index + 1];
            return !bridged.Contains(run)
                && !beside.Any(atom => atom >= 0 && atom < full.AtomCount && chain.RunOfFileAtom(atom) == run);
        }

        return
        [
            .. ResidueChain
                .Residues(full)
                .Where(residue => full.KindOf(residue[0]) == ResidueKind.Ligand && IsAlone(residue))
                .SelectMany(residue => LooseResidue.LaterStarts(residue, full.Positions, chain.Image)),
        ];
    }

    /// <summary>PDB files list the contacts of metals as bonds.</summary>
    private static bool IsOnlyCoordinated(ResidueKind kind) => kind is ResidueKind.Ion or ResidueKind.Water;

    private static MoleculeAtoms Describe(int[] atoms, Topology topology)
    {
        var kind = topology.KindOf(atoms[0]);
        int inPolymer =
            kind == ResidueKind.Water ? -1 : Array.FindIndex(atoms, atom => topology.KindOf(atom).IsPolymer());
        return new MoleculeAtoms(inPolymer < 0 ? kind : topology.KindOf(atoms[inPolymer]), atoms);
    }
}
