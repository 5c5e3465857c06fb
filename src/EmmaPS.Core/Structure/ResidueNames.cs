using System.Text.RegularExpressions;

namespace EmmaPS;

/// <summary>
/// What residue and atom names suggest in the PDB and in the Amber, CHARMM, GROMOS, OPLS and Martini force fields.
/// <see cref="ResidueKinds"/> tells what a residue is.
/// </summary>
internal static partial class ResidueNames
{
    /// <summary>In u. Lone pairs and Drude particles are lighter.</summary>
    private const double LightestAtom = 0.55;

    /// <summary>
    /// The one-letter code, the standard name, and the names of its protonation states. Caps have the code X.
    /// </summary>
    private static readonly string[] AminoAcidTable =
    [
        "A ALA",
        "R ARG ARN ARGN",
        "N ASN ASN1",
        "D ASP ASH ASPH ASPP AS4",
        "C CYS CYX CYM CYN CYS1 CYS2 CYSH",
        "Q GLN QLN",
        "E GLU GLH GLUH GLUP GL4",
        "G GLY",
        "H HIS HID HIE HIP HSD HSE HSP HISA HISB HISD HISE HISH HISP HIS1",
        "I ILE",
        "L LEU",
        "K LYS LYN LYP LSN LYSH LYSN",
        "M MET",
        "F PHE",
        "P PRO",
        "S SER",
        "T THR",
        "W TRP",
        "Y TYR TYM",
        "V VAL",
        "X ACE",
        "X NME NMA NAC",
        "X NH2 NHE",
        "X UNK",
    ];

    /// <summary>D-amino acids and modified residues, after the code of their parent.</summary>
    private static readonly string[] ModifiedTable =
    [
        "A DAL AIB ALAD",
        "R DAR",
        "N DSG",
        "D DAS",
        "C DCY CSO CSD CME OCS SEC",
        "Q DGN PCA",
        "E PGLU DGL CGU",
        "G SAR",
        "H DHI",
        "I DIL",
        "L DLE NLE",
        "K DLY ALY MLZ LLP MLY M3L KCX ORN PYL",
        "M MSE SME MED FME",
        "F DPN",
        "P HYP DPR",
        "S SEP DSN",
        "T TPO DTH",
        "W DTR",
        "Y PTR TYS DTY",
        "V DVA",
    ];

    private static readonly Dictionary<string, (string Code, string Standard)> AminoAcids = ReadTables();

    private static readonly HashSet<string> Waters =
    [
        .. "HOH H2O HHO OHH OH2 SOL WAT DOD TIP TIP2 TIP3 TIP4 TIP5 TIP3P TIP4P TIP5P TP3 TP4 TP5".Split(' '),
        .. "T3P T4P T4E T5P SPC SPCE SWM4 SWM6 OPC OPC3 W WF WN PW SW TW".Split(' '),
    ];

    /// <summary>For beads, and for ions whose element or hydrogens the file lacks.</summary>
    private static readonly HashSet<string> Ions =
    [
        .. "ION NA NA+ CL CL- K K+ CA CA+ CA2+ MG ZN NH4 PO4 SO4 NO3 CO3".Split(' '),
    ];

    /// <summary>Names that ligands have too, such as the heads and tails of Amber's lipids.</summary>
    private static readonly HashSet<string> LipidParts =
    [
        .. "PC PE PS PGR PGS PH- SPM PA OL MY ST AR SA DHA LAL CHL DPC SDS PSM SSM".Split(' '),
    ];

    public static bool HasAminoAcidName(this Atom atom) => AminoAcidOf(atom) is not null;

    public static bool HasWaterName(this Atom atom) => Waters.Contains(atom.ResidueName);

    public static bool HasIonName(this Atom atom) => Ions.Contains(atom.ResidueName);

    public static bool HasNucleotideName(this Atom atom) => NucleotideName().IsMatch(atom.ResidueName);

    public static bool HasLipidName(this Atom atom) => LipidName().IsMatch(atom.ResidueName);

    public static bool HasLipidPartName(this Atom atom) => LipidParts.Contains(atom.ResidueName);

    /// <summary>
    /// Not hydrogen, and not a virtual site, a lone pair or a Drude particle. Coarse-grained beads are heavy.
    /// </summary>
    public static bool IsHeavy(this Atom atom)
    {
        if (atom.Element is "H" or "D")
            return false;
        if (atom.FileMass < LightestAtom)
            return false;

        // OM is the charge site of a Drude water, and W a bead of four waters.
        if (atom.HasWaterName() && atom.Element is "O" or "")
            return atom.Name is (['O', ..] and not "OM") or "W" or "WF" or "WN" or "SW" or "TW";

        // In proteins, M starts the name of a virtual site and D that of a Drude particle.
        if (atom.HasAminoAcidName() && atom.Name is ['M' or 'D', ..])
            return false;
        bool isSite =
            atom.Name is ['L' or 'E', 'P', ..] or ['M', 'W', ..] or "M" || atom.Name == "D" + atom.ResidueName;
        return !(isSite && atom.Element.Length == 0);
    }

    /// <summary>HIS for HID or HSE, and so on; null for a name that is not known.</summary>
    public static string? StandardAminoAcid(this Atom atom) => AminoAcidOf(atom)?.Standard;

    /// <summary>The one-letter code; null for a name that is not known.</summary>
    public static string? AminoAcidCode(this Atom atom) => AminoAcidOf(atom)?.Code;

    /// <summary>A, DA or RA, with Amber's marks for the ends, and CHARMM's ADE.</summary>
    [GeneratedRegex("^([DR]?[ACGTUI][35N]?|ADE|CYT|GUA|THY|URA)$")]
    private static partial Regex NucleotideName();

    /// <summary>Two letters for the tails and two for the head, as in POPC, and the sterols.</summary>
    [GeneratedRegex("^([DPSLOY][A-Z](P[CEGSAI]|SM)|CHOL|CHL1|ERG)$")]
    private static partial Regex LipidName();

    /// <summary>Amber marks terminal residues with a leading N or C, as in NALA.</summary>
    private static (string Code, string Standard)? AminoAcidOf(Atom atom)
    {
        string name = atom.ResidueName;
        if (AminoAcids.TryGetValue(name, out var found))
            return found;
        bool mayBeTerminal = name is ['N' or 'C', _, _, _];
        return mayBeTerminal && AminoAcids.TryGetValue(name[1..], out found) ? found : null;
    }

    private static Dictionary<string, (string Code, string Standard)> ReadTables()
    {
        Dictionary<string, (string Code, string Standard)> byName = [];
        foreach (string[] row in AminoAcidTable.Select(line => line.Split(' ')))
        {
            foreach (string name in row[1..])
                byName.Add(name, (Code: row[0], Standard: row[1]));
        }

        foreach (string[] row in ModifiedTable.Select(line => line.Split(' ')))
        {
            foreach (string name in row[1..])
                byName.Add(name, (Code: row[0], Standard: name));
        }

        return byName;
    }
}
