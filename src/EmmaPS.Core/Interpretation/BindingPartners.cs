namespace EmmaPS;

/// <summary>The heavy atoms of each copy of a ligand, and of each residue of what it binds to.</summary>
/// <param name="Name">Such as "BEN" or "chain B".</param>
internal sealed record BindingPartners(Topology Topology, string Name, int[][] Ligands, int[][] Residues)
{
    /// <summary>
    /// The partners that a topology suggests: each kind of small molecule, and then the smallest of several chains.
    /// Empty if it has no such pair.
    /// </summary>
    public static List<BindingPartners> Candidates(Trajectory coordinates, RunContext run)
    {
        var topology = coordinates.Topology!;
        var molecules = MoleculesOf(coordinates, run);
        var solutes = molecules.All.Where(molecule => IsSolute(molecule.Kind)).ToList();
        var chains = solutes.FindAll(molecule => molecule.Kind.IsPolymer());

        // Without a chain, as for a host and its guest, the largest molecule is the receptor.
        var host = chains.Count > 0 ? null : solutes.MaxBy(molecule => molecule.Atoms.Length);
        List<int[]> choices =
        [
            .. solutes
                .Where(molecule => !molecule.Kind.IsPolymer() && !ReferenceEquals(molecule, host))
                .GroupBy(molecule => topology.Atoms[molecule.Atoms[0]].ResidueName)
                .Select(copies => copies.SelectMany(molecule => molecule.Atoms).ToArray()),
        ];
        if (chains.Count > 1)
            choices.Add(Enumerable.Reverse(chains).MinBy(chain => chain.Atoms.Length)!.Atoms);
        return [.. choices.Select(atoms => Around(atoms, topology, molecules)).OfType<BindingPartners>()];
    }

    public static BindingPartners Selected(Trajectory coordinates, string selection, RunContext run)
    {
        var topology = coordinates.Topology!;
        return Around(AtomSelection.Indices(topology, selection), topology, MoleculesOf(coordinates, run))
            ?? throw EmmaException.Argument(
                "NoLigand",
                $"-Ligand '{selection}' picks no heavy atom of '{topology}', or leaves no other molecule to bind to. "
                    + "Select the ligand or one chain alone."
            );
    }

    /// <summary>Lazy frames with one column per residue; see <see cref="LigandDistances"/>.</summary>
    public Trajectory Distances(Trajectory coordinates, double cutoff)
    {
        if (coordinates.Topology is { } own && own.AtomCount != Topology.AtomCount)
            RequireSamePartners(own, coordinates.Name);
        else
            Topology.Columns.RequireCorresponding($"'{Topology}'", coordinates.Columns, $"'{coordinates.Name}'");
        var distances = new LigandDistances(coordinates, this, (float)cutoff);
        return coordinates.Derive(distances, ColumnSet.Numbered(Residues.Length));
    }

    /// <summary>Runs that were solvated separately differ in their water and ions, which play no part here.</summary>
    private void RequireSamePartners(Topology other, string run)
    {
        HashSet<string> variants = [];
        bool Differs(int atom) =>
            atom >= other.AtomCount
            || !ResidueVariants.Correspond(Topology.Columns.NameOf(3 * atom), other.Columns.NameOf(3 * atom), variants);
        int moved = Residues.Concat(Ligands).SelectMany(atoms => atoms).FirstOrDefault(Differs, -1);

        string ligand = Topology.Atoms[Ligands[0][0]].ResidueName;
        int HeavyAtomsOfLigand(Topology topology) =>
            topology.Atoms.Count(atom => atom.ResidueName == ligand && atom.IsHeavy());
        if (moved < 0 && HeavyAtomsOfLigand(Topology) == HeavyAtomsOfLigand(other))
            return;
        string difference = moved < 0 ? $"another amount of {ligand}" : $"no {Topology.Atoms[moved]} as atom {moved}";
        throw EmmaException.Input(
            "AtomCountMismatch",
            $"'{run}' has {difference}, unlike '{Topology}'. The runs may differ in their solvent, but need the same "
                + "receptor and ligands at the same atom numbers. Import them with a -Select that keeps only those."
        );
    }

    private static bool IsSolute(ResidueKind kind) => kind.IsPolymer() || kind == ResidueKind.Ligand;

    private static MoleculeMap MoleculesOf(Trajectory coordinates, RunContext run) =>
        MoleculeMap.Of(coordinates.Topology!, MinimumImage.Of(coordinates.FirstBox(run)));

    /// <summary>The receptor is the other chains, or without any the other small molecules.</summary>
    private static BindingPartners? Around(int[] ligandAtoms, Topology topology, MoleculeMap molecules)
    {
        bool IsHeavy(int atom) => topology.Atoms[atom].IsHeavy();
        var copies = ligandAtoms.Where(IsHeavy).GroupBy(molecules.IndexOf).ToList();
        HashSet<int> taken = [.. copies.Select(copy => copy.Key)];
        var others = molecules
            .All.Where((molecule, index) => !taken.Contains(index) && IsSolute(molecule.Kind))
            .ToList();
        if (others.Exists(molecule => molecule.Kind.IsPolymer()))
            others.RemoveAll(molecule => !molecule.Kind.IsPolymer());
        int[][] residues =
        [
            .. others
                .SelectMany(molecule => molecule.Atoms)
                .Where(IsHeavy)
                .GroupBy(atom => topology.Atoms[atom].ResidueIndex)
                .Select(residue => residue.ToArray()),
        ];
        if (copies.Count == 0 || residues.Length == 0)
            return null;
        int[][] ligands = [.. copies.Select(copy => copy.ToArray())];
        return new BindingPartners(topology, NameOf(ligands[0], residues[0][0], topology), ligands, residues);
    }

    private static string NameOf(int[] ligand, int receptorAtom, Topology topology)
    {
        var first = topology.Atoms[ligand[0]];
        var last = topology.Atoms[ligand[^1]];
        if (first.ResidueIndex == last.ResidueIndex)
            return first.ResidueName;
        if (first.Chain.Length > 0 && first.Chain != topology.Atoms[receptorAtom].Chain)
            return $"chain {first.Chain}";
        var labels = new AtomLabels(topology);
        return $"{labels.OfResidue(first.Index)}–{labels.OfResidue(last.Index)}";
    }
}
