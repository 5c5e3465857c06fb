namespace EmmaPS;

/// <summary>The parts of a system that an analysis may be about. A residue is given by its heavy atoms.</summary>
internal sealed class Solute
{
    /// <summary>More copies of a residue are a cosolvent, and more kinds of them a crystallization buffer.</summary>
    private const int MostLigands = 4;

    public Solute(Trajectory coordinates, RunContext run)
    {
        var topology = coordinates.RequireTopology("Choosing features");
        var molecules = MoleculeMap.Of(topology, MinimumImage.Of(coordinates.FirstBox(run)));
        var heavy = ResidueChain.Residues(topology).Select(atoms => Array.FindAll(atoms, atom => atom.IsHeavy()));
        Residues = [.. heavy.Where(atoms => atoms.Length > 0 && topology.KindOf(atoms[0]) != ResidueKind.Water)];
        Polymer = Array.FindAll(Residues, atoms => topology.KindOf(atoms[0]).IsPolymer());
        Chains = [.. Polymer.GroupBy(atoms => molecules.IndexOf(atoms[0].Index)).Select(chain => chain.ToArray())];

        // Without a polymer there is nothing for a ligand to bind to.
        var others = Polymer.Length == 0 ? [] : Residues.Except(Polymer);
        var byName = others
            .Where(atoms => topology.KindOf(atoms[0]) != ResidueKind.Ion)
            .GroupBy(atoms => atoms[0].ResidueName, (_, copies) => copies.ToArray())
            .ToList();
        bool IsLigand(Atom[][] copies) =>
            copies.Length <= MostLigands && topology.KindOf(copies[0][0]) == ResidueKind.Ligand;
        Ligands = [.. byName.Where(IsLigand).OrderByDescending(copies => copies[0].Length).Take(MostLigands)];
        Unused = [.. byName.Except(Ligands).Select(copies => copies[0][0].ResidueName)];
        Name = topology.ToString();
    }

    public string Name { get; }

    /// <summary>All but water.</summary>
    public Atom[][] Residues { get; }

    /// <summary>The residues of proteins and nucleic acids.</summary>
    public Atom[][] Polymer { get; }

    /// <summary>The same, molecule by molecule.</summary>
    public Atom[][][] Chains { get; }

    /// <summary>For each kind of ligand, its copies. The largest comes first.</summary>
    public Atom[][][] Ligands { get; }

    /// <summary>The names of the residues that are taken for a membrane or a cosolvent.</summary>
    public string[] Unused { get; }
}
