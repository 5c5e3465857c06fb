using System.Numerics;

namespace EmmaPS;

/// <summary>What the keywords of a selection say about an atom. Each method gives null for any other word.</summary>
internal sealed class SelectionKeywords(Topology topology)
{
    /// <summary>One spelling of each, for messages.</summary>
    public static readonly string[] Main = (
        "name resname rescode element chain segid icode index serial resid resSeq chainid molecule mass group within "
        + "around same byres protein backbone sidechain nucleic water ion lipid ligand hydrogen heavy all"
    ).Split(' ');

    /// <summary>The keywords that can never be a later value of a list.</summary>
    private static readonly HashSet<string> Reserved =
    [
        .. "all everything none nothing protein is_protein backbone is_backbone sidechain is_sidechain".Split(' '),
        .. "water waters is_water hydrogen heavy name resname resn rescode resc code element symbol type".Split(' '),
        .. "chain index resid resi resseq residue chainid".Split(' '),
    ];

    private readonly Topology full = topology.Origin?.Full ?? topology;

    public MoleculeMap Molecules => field ??= MoleculeMap.Of(topology, MinimumImage.None);

    /// <summary>The residues that have an atom named O, in which O1 belongs to the side chain.</summary>
    private HashSet<int> WithCarbonylOxygen =>
        field ??= [.. full.Atoms.Where(atom => atom.Name == "O").Select(atom => atom.ResidueIndex)];

    public static bool IsReserved(SelectionToken token) => Reserved.Contains(token.Keyword);

    public Predicate<Atom>? Class(SelectionToken token) =>
        token.Keyword switch
        {
            "all" or "everything" => _ => true,
            "none" or "nothing" => _ => false,
            "protein" or "is_protein" => Of(ResidueKind.Protein),
            "backbone" or "is_backbone" => IsBackbone,
            "sidechain" or "is_sidechain" => IsSidechain,
            "alpha" => atom => atom.Name == "CA" && IsBackbone(atom),
            "nucleic" or "is_nucleic" => Of(ResidueKind.Nucleic),
            "nucleicbackbone" => Nucleic(name => name is "P" or "O5'" or "C5'" or "C3'" or "O3'"),
            "nucleicsugar" => Nucleic(name => name is "C1'" or "C2'" or "C3'" or "C4'" or "O4'"),
            "nucleicbase" => Nucleic(name => name is ['C' or 'N' or 'O', >= '1' and <= '9'] or "C5M"),
            "water" or "waters" or "is_water" => Of(ResidueKind.Water),
            "ion" or "ions" => Of(ResidueKind.Ion),
            "lipid" or "lipids" => Of(ResidueKind.Lipid),
            "ligand" or "ligands" => Of(ResidueKind.Ligand),
            "hetero" => atom => !topology.KindOf(atom).IsPolymer(),
            "hydrogen" => atom => atom.Element is "H" or "D",
            "noh" => atom => atom.Element is not ("H" or "D"),
            "carbon" => atom => atom.Element == "C",
            "nitrogen" => atom => atom.Element == "N",
            "oxygen" => atom => atom.Element == "O",
            "sulfur" => atom => atom.Element == "S",
            "heavy" => ResidueNames.IsHeavy,
            _ => null,
        };

    public Func<Atom, string>? TextProperty(SelectionToken token) =>
        token.Keyword switch
        {
            "name" => atom => atom.Name,
            "resname" or "resn" => atom => atom.ResidueName,
            "rescode" or "resc" or "code" => ResidueCode,
            "element" or "symbol" or "type" => atom => atom.Element,
            "chain" => atom => atom.Chain,
            "segid" or "segname" or "segment_id" => atom => atom.Segment.Length > 0 ? atom.Segment : atom.Chain,
            "icode" or "insertion" => atom => atom.InsertionCode,
            _ => null,
        };

    public Func<Atom, double>? NumberProperty(SelectionToken token) =>
        token.Keyword switch
        {
            "index" => atom => atom.Index,
            "serial" or "bynum" => atom => atom.Index + 1,
            "resid" or "resi" or "resindex" => atom => atom.ResidueIndex,
            "resseq" or "residue" or "resnum" => atom => atom.ResidueNumber,
            "chainid" => atom => atom.ChainIndex,
            "molecule" or "fragment" or "molnum" => atom => Molecules.IndexOf(atom.Index),
            "mass" => atom => atom.Mass,
            "x" => atom => PositionOf(atom).X,
            "y" => atom => PositionOf(atom).Y,
            "z" => atom => PositionOf(atom).Z,
            _ => null,
        };

    /// <summary>
    /// What 'same … as' compares. Residues and chains are single ones, whatever their numbers and labels.
    /// </summary>
    public Func<Atom, object>? Sameness(SelectionToken token)
    {
        if (token.Keyword == "residue")
            return atom => atom.ResidueIndex;
        if (token.Keyword == "chain")
            return atom => atom.Chain.Length > 0 ? atom.Chain : atom.ChainIndex;
        var property = token.Keyword == "segment" ? token with { Text = "segid" } : token;
        if (NumberProperty(property) is { } number)
            return atom => number(atom);
        return TextProperty(property);
    }

    /// <summary>HIS for HID or HSE, HOH for any water, and so on.</summary>
    public string StandardResidue(Atom atom) =>
        topology.KindOf(atom) switch
        {
            ResidueKind.Water => "HOH",
            ResidueKind.Protein => atom.StandardAminoAcid() ?? atom.ResidueName,
            _ => atom.ResidueName,
        };

    /// <summary>x, y, z per atom, as the file has them.</summary>
    public float[] RequirePositions() =>
        topology.Positions
        ?? throw EmmaException.Argument(
            "InvalidSelection",
            $"'{topology}' has no positions, which this selection needs. Use a PDB, GRO or .tpr file as the topology."
        );

    private Vector3 PositionOf(Atom atom) => new(RequirePositions().AsSpan(3 * atom.Index));

    private Predicate<Atom> Of(ResidueKind kind) => atom => topology.KindOf(atom) == kind;

    private Predicate<Atom> Nucleic(Predicate<string> isNamed) =>
        atom => topology.KindOf(atom) == ResidueKind.Nucleic && isNamed(atom.Name.Replace('*', '\''));

    private string ResidueCode(Atom atom) =>
        topology.KindOf(atom) == ResidueKind.Protein ? atom.AminoAcidCode() ?? "X" : "";

    /// <summary>N, CA, C and O, with the names that O has in a C-terminal residue; or a backbone bead.</summary>
    private bool IsBackbone(Atom atom)
    {
        if (topology.KindOf(atom) != ResidueKind.Protein)
            return false;
        if (atom.Name != "O1")
            return atom.Name is "N" or "CA" or "C" or "O" or "OC1" or "OT1" or "OCT1" or "BB" or "BAS";
        var inFull = full.Atoms[topology.FileIndices?[atom.Index] ?? atom.Index];
        return !WithCarbonylOxygen.Contains(inFull.ResidueIndex);
    }

    /// <summary>As in MDTraj: every protein atom but the backbone, HA and the amide H.</summary>
    private bool IsSidechain(Atom atom) =>
        topology.KindOf(atom) == ResidueKind.Protein
        && !IsBackbone(atom)
        && atom.Name is not ("HA" or "H" or "HN" or "H1" or "HT1");
}
