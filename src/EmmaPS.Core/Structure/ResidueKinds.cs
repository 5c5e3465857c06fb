namespace EmmaPS;

/// <summary>What residue and atom names mean in the PDB and in the Amber, CHARMM, GROMOS and OPLS force fields.</summary>
internal static class ResidueKinds
{
    /// <summary>The one-letter code, the standard name, and its protonation states and modified forms. Caps have the code X.</summary>
    private static readonly string[] AminoAcidTable =
    [
        "A ALA DAL AIB", "R ARG ARN ARGN DAR", "N ASN ASN1 DSG", "D ASP ASH ASPH ASPP AS4 DAS",
        "C CYS CYX CYM CYN CYS1 CYS2 CYSH DCY CSO CSD CME OCS SEC", "Q GLN QLN DGN PCA", "E GLU GLH GLUH GLUP GL4 PGLU DGL", "G GLY SAR",
        "H HIS HID HIE HIP HSD HSE HSP HISA HISB HISD HISE HISH HISP HIS1 DHI", "I ILE DIL", "L LEU DLE NLE",
        "K LYS LYN LYP LSN LYSH LYSN DLY ALY MLY M3L KCX ORN PYL", "M MET MSE MED FME", "F PHE DPN", "P PRO HYP DPR",
        "S SER SEP DSN", "T THR TPO DTH", "W TRP DTR", "Y TYR TYM PTR TYS DTY", "V VAL DVA",
        "X ACE", "X NME NMA NAC", "X NH2 NHE", "X UNK",
    ];

    private static readonly Dictionary<string, (string Code, string Standard)> AminoAcids = AminoAcidTable.Select(row => row.Split(' '))
        .SelectMany(row => row[1..].Select(name => (name, (row[0], row[1])))).ToDictionary();

    private static readonly HashSet<string> Waters =
        ["HOH", "H2O", "HHO", "OHH", "OH2", "SOL", "WAT", "TIP", "TIP2", "TIP3", "TIP4", "TIP5", "T3P", "T4P", "T5P", "SPC", "SPCE", "DOD"];

    public static bool IsProtein(this Atom atom) => AminoAcidOf(atom) is not null;

    public static bool IsWater(this Atom atom) => Waters.Contains(atom.ResidueName);

    /// <summary>N, CA, C and O, with the names that O has in a C-terminal residue.</summary>
    public static bool IsBackbone(this Atom atom) => atom.Name is "N" or "CA" or "C" or "O" or "O1" or "OC1" or "OT1" or "OCT1" && atom.IsProtein();

    /// <summary>As in MDTraj: every protein atom but the backbone, HA and the amide H.</summary>
    public static bool IsSidechain(this Atom atom) =>
        atom.IsProtein() && !atom.IsBackbone() && atom.Name is not ("HA" or "H" or "HN" or "H1" or "HT1");

    /// <summary>Not hydrogen, and not a massless site of a water model or of a virtual-site topology.</summary>
    public static bool IsHeavy(this Atom atom) => atom.Element is not ("H" or "D")
        && !(atom.IsWater() && !atom.Name.StartsWith('O'))
        && !(atom.IsProtein() && atom.Name.StartsWith('M'));

    /// <summary>HIS for HID or HSE, and so on; empty outside proteins.</summary>
    public static string StandardResidue(this Atom atom) => AminoAcidOf(atom)?.Standard ?? "";

    /// <summary>The one-letter code; empty outside proteins.</summary>
    public static string ResidueCode(this Atom atom) => AminoAcidOf(atom)?.Code ?? "";

    /// <summary>Amber marks terminal residues with a leading N or C, as in NALA.</summary>
    private static (string Code, string Standard)? AminoAcidOf(Atom atom) =>
        AminoAcids.TryGetValue(atom.ResidueName, out var found)
        || (atom.ResidueName is ['N' or 'C', _, _, _] && AminoAcids.TryGetValue(atom.ResidueName[1..], out found)) ? found : null;
}
