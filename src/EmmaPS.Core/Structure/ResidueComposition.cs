namespace EmmaPS;

/// <summary>Recognizes water, ions and lipids by what a residue consists of.</summary>
internal static class ResidueComposition
{
    /// <summary>The largest water model has six sites.</summary>
    private const int MostWaterSites = 6;

    /// <summary>Heavy atoms, as in sulfate.</summary>
    private const int MostIonAtoms = 5;

    /// <summary>Fewer copies of a greasy molecule are ligands; this many make a micelle or a membrane.</summary>
    private const int FewestLipidCopies = 16;

    /// <summary>As in dodecyl sulfate.</summary>
    private const int FewestLipidCarbons = 12;

    /// <summary>Two tails of eight carbons, and glycerol.</summary>
    private const int FewestPhospholipidCarbons = 19;

    public static bool IsWater(Atom[] atoms)
    {
        if (atoms.Length > MostWaterSites)
            return false;
        if (atoms[0].HasWaterName())
            return Array.TrueForAll(atoms, atom => atom.Element is "O" or "H" or "");
        if (atoms is [{ Name: "OW" or "OH2" }])
            return !atoms[0].HasAminoAcidName();
        int heavy = atoms.Count(ResidueNames.IsHeavy);
        return heavy == 1 && Count(atoms, "H") == 2 && Count(atoms, "O") >= 1;
    }

    /// <summary>
    /// A lone atom that is no noble gas, or a small inorganic ion such as sulfate or ammonium. GLYCAM's ROH is the
    /// hydroxyl end of a sugar.
    /// </summary>
    public static bool IsIon(Atom[] atoms)
    {
        Atom[] heavy = Array.FindAll(atoms, ResidueNames.IsHeavy);
        int hydrogens = Count(atoms, "H");
        if (atoms[0].HasIonName() && heavy.Length <= MostIonAtoms)
            return true;

        // Some force fields surround a metal with charged dummy atoms.
        if (heavy.Length > 1 && heavy.Skip(1).All(atom => atom is { Element: "", Name: ['D', ..] }))
            return true;
        if (heavy is [var lone])
        {
            return lone.Element switch
            {
                "" => false,
                "N" => hydrogens == 4,
                "O" => hydrogens is 1 or 3 && lone.ResidueName != "ROH",
                "C" or "He" or "Ne" or "Ar" or "Kr" or "Xe" => false,
                "P" or "S" or "B" => false,
                _ => hydrogens == 0,
            };
        }

        int oxygens = Count(heavy, "O");
        return oxygens is 3 or 4 && heavy.Length == oxygens + 1 && Count(heavy, "C") == 0;
    }

    /// <param name="copies">The number of residues with its name.</param>
    public static bool IsLipid(Atom[] atoms, int copies)
    {
        bool isNumerous = copies >= FewestLipidCopies;
        if (atoms[0].HasLipidName() || (isNumerous && atoms[0].HasLipidPartName() && Count(atoms, "N") <= 2))
            return true;

        // Martini's beads for the glycerol or the amide that carries the tails.
        if (atoms.Any(atom => atom is { Name: "GL1" or "AM1", Element: "" }))
            return true;

        int carbons = Count(atoms, "C");
        int nitrogens = Count(atoms, "N");
        int hydrogens = Count(atoms, "H");
        int polar = atoms.Count(ResidueNames.IsHeavy) - carbons;

        // Aromatic molecules have about one hydrogen per carbon; united-atom models have none on carbon.
        bool isAliphatic = 2 * hydrogens >= 3 * carbons || hydrogens <= polar;
        if (!isAliphatic || nitrogens > 2 || carbons < 2 * polar)
            return false;
        bool isPhospholipid = carbons >= FewestPhospholipidCarbons && Count(atoms, "P") > 0 && Count(atoms, "O") >= 6;
        return isPhospholipid || (isNumerous && carbons >= FewestLipidCarbons && polar > 0);
    }

    private static int Count(Atom[] atoms, string element) => atoms.Count(atom => atom.Element == element);
}
