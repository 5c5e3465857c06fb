namespace EmmaPS;

/// <summary>The atoms by which a structure is fitted, drawn and saved. Solvent and hydrogens are left out.</summary>
internal sealed class SoluteParts
{
    /// <summary>A chain of fewer residues has no fold, so a trace would say nothing.</summary>
    private const int FewestTracedResidues = 8;

    /// <summary>The atom that stands for a residue in a trace, by preference. BB is a bead of Martini.</summary>
    private static readonly string[] GuideNames = ["CA", "BB", "P", "BB1", "C4'"];

    private static readonly string[] BackboneNames = ["N", "CA", "C", "O", "P", "O5'", "C5'", "C4'", "C3'", "O3'"];

    public SoluteParts(Trajectory coordinates, RunContext run)
    {
        Topology = coordinates.Topology!;
        bool IsSolute(Atom atom) => Topology.KindOf(atom).IsPolymer() || Topology.KindOf(atom) == ResidueKind.Ligand;
        List<Atom> heavy = [.. Topology.Atoms.Where(atom => atom.IsHeavy())];
        if (heavy.Count == 0)
            heavy = [.. Topology.Atoms];
        var solute = heavy.Exists(IsSolute) ? heavy.FindAll(IsSolute) : heavy;
        Heavy = [.. solute.Select(atom => atom.Index)];

        var partners = BindingPartners.Candidates(coordinates, run);
        Ligand = [.. partners.SelectMany(partner => partner.Ligands).SelectMany(copy => copy)];

        int[] guides =
        [
            .. solute
                .Where(atom => Topology.KindOf(atom).IsPolymer() && GuideNames.Contains(atom.Name))
                .GroupBy(atom => atom.ResidueIndex)
                .Select(residue => residue.MinBy(atom => Array.IndexOf(GuideNames, atom.Name))!.Index),
        ];
        Guides = guides.Length >= FewestTracedResidues ? guides : [];
        int[] outline = IsTraced ? Guides : Heavy;
        int[] ofReceptor = [.. outline.Except(Ligand)];
        Fitted = ofReceptor.Length >= 3 ? ofReceptor : outline;
    }

    public Topology Topology { get; }

    public int[] Heavy { get; }

    /// <summary>
    /// The heavy atoms of small molecules beside a larger one, and of the smallest of several chains.
    /// </summary>
    public HashSet<int> Ligand { get; }

    /// <summary>One atom per residue of the chains; empty for a small molecule.</summary>
    public int[] Guides { get; }

    public bool IsTraced => Guides.Length > 0;

    /// <summary>The atoms that are superposed.</summary>
    public int[] Fitted { get; }

    public IEnumerable<int> Backbone => Heavy.Where(atom => BackboneNames.Contains(Topology.Atoms[atom].Name));

    /// <summary>The heavy atoms of ligands that are no chain.</summary>
    public IEnumerable<int> SmallLigand =>
        Heavy.Where(atom => Ligand.Contains(atom) && !Topology.KindOf(atom).IsPolymer());

    /// <summary>The residues that a description names, as in "BEN at ASP171" or "ALA2-CA to GLY5-CA".</summary>
    public List<NamedResidue> NamedIn(string? description)
    {
        string[] words = (description ?? "").Split([' ', ',', ';', '(', ')']);
        var labels = new AtomLabels(Topology);
        bool IsNamed(NamedResidue residue) =>
            words.Any(word => word == residue.Label || word.StartsWith(residue.Label + "-", StringComparison.Ordinal));
        var residues = Heavy.Except(SmallLigand).GroupBy(atom => Topology.Atoms[atom].ResidueIndex);
        return
        [
            .. residues.Select(atoms => new NamedResidue(labels.OfResidue(atoms.First()), [.. atoms])).Where(IsNamed),
        ];
    }
}

/// <param name="Atoms">Its heavy atoms.</param>
internal sealed record NamedResidue(string Label, int[] Atoms);
