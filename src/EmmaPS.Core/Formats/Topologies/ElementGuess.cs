using System.Collections.Frozen;

namespace EmmaPS;

/// <summary>Element symbols, and the element that an atom's name stands for where the file gives none.</summary>
internal static class ElementGuess
{
    /// <summary>With deuterium, and the names that CHARMM and the Protein Data Bank give to ions.</summary>
    private static readonly FrozenDictionary<string, string> Symbols = Elements
        .Symbols.Select(symbol => (Name: symbol, Symbol: symbol))
        .Concat<(string Name, string Symbol)>([
            ("D", "H"),
            ("SOD", "Na"),
            ("POT", "K"),
            ("CLA", "Cl"),
            ("CAL", "Ca"),
            ("MAG", "Mg"),
            ("CES", "Cs"),
            ("LIT", "Li"),
            ("RUB", "Rb"),
            ("BAR", "Ba"),
            ("CAD", "Cd"),
            ("IOD", "I"),
        ])
        .ToFrozenDictionary(entry => entry.Name, entry => entry.Symbol, StringComparer.OrdinalIgnoreCase);

    /// <summary>
    /// Two letters that force fields do not also use for a position in a molecule, as they do CA, CD, NE and HG.
    /// </summary>
    private static readonly string[] UnmistakableSymbols = ["Cl", "Br", "Fe", "Zn", "Mg", "Se", "Si", "Cu", "Al", "Li"];

    /// <summary>The symbol in its usual letter case, or empty if there is no such element.</summary>
    public static string Symbol(string text) => Symbols.GetValueOrDefault(text, "");

    public static string FromAtomicNumber(int number) =>
        number >= 1 && number <= Elements.Symbols.Count ? Elements.Symbols[number - 1] : "";

    /// <summary>
    /// Names that only Martini's beads have: of a backbone, a side chain, a lipid or water. The other members of such a
    /// residue are beads too, though they may be called C1A.
    /// </summary>
    public static bool IsBeadName(string atomName, string residueName) =>
        atomName is "BB" or "BB1" or "BB2" or "BAS" or "SC1" or "GL1" or "AM1" or "ROH" or "PO4"
        || (atomName is "W" or "WF" or "WN" or "SW" or "TW" && (residueName == atomName || residueName == "PW"));

    /// <summary>Empty for virtual sites and for names that say nothing.</summary>
    /// <param name="isAlone">Whether the atom is the only one of its residue.</param>
    public static string FromName(string atomName, string residueName, bool isAlone)
    {
        string name = Letters(atomName);
        string residue = Letters(residueName);
        if (name.Length == 0)
            return "";

        // An ion is a residue named after its element. That tells calcium from the CA of an alpha-carbon trace.
        string ion = Symbol(name);
        if (ion.Length > 0 && isAlone && (ion == Symbol(residue) || residue is "ION" or "IP" or "IM"))
            return ion;
        if (ion.Length > 0 && name.Equals(residue, StringComparison.OrdinalIgnoreCase))
            return ion;
        string pair = name.Length == 2 ? ion : "";
        if (pair.Length > 0 && (pair == name || UnmistakableSymbols.Contains(pair)))
            return pair;

        // ZND in the residue ZNM.
        string start = name.Length > 2 ? Symbol(name[..2]) : "";
        if (UnmistakableSymbols.Contains(start) && residue.StartsWith(start, StringComparison.OrdinalIgnoreCase))
            return start;
        string first = name[..1].ToUpperInvariant();
        return "HCNOSPFIB".Contains(first, StringComparison.Ordinal) ? first : "";
    }

    /// <summary>
    /// For CL and CU, the second letter; otherwise null. They may be chlorine and copper, or a carbon named after its
    /// position, as is the left methyl group of CHARMM's alanine dipeptide.
    /// </summary>
    public static char? PositionIfCarbon(string atomName) => PositionIn(atomName, "C");

    /// <summary>
    /// The same letter in the name of a hydrogen, nitrogen or oxygen, such as HL1 or OL, where it can only be a
    /// position.
    /// </summary>
    public static char? SurePosition(string atomName) => PositionIn(atomName, "HNO");

    /// <summary>
    /// Whether a small letter in the name is a position, as in Hn or Cb. Beside such an atom, Ca is a carbon.
    /// </summary>
    public static bool HasLowerCasePosition(string atomName) =>
        atomName is ['H' or 'C' or 'N' or 'O', >= 'a' and <= 'z', ..] && Symbol(atomName[..2]).Length == 0;

    private static char? PositionIn(string atomName, string elements)
    {
        var name = atomName.AsSpan().TrimStart("0123456789");
        if (name.Length < 2 || !elements.Contains(name[0], StringComparison.Ordinal))
            return null;
        bool hasThirdLetter = name.Length > 2 && char.IsAsciiLetter(name[2]);
        return name[1] is 'L' or 'U' && !hasThirdLetter ? name[1] : null;
    }

    /// <summary>The first run of letters: HB in 1HB2, and Na in Na+.</summary>
    public static string Letters(string name) =>
        string.Concat(name.SkipWhile(char.IsAsciiDigit).TakeWhile(char.IsAsciiLetter));
}
