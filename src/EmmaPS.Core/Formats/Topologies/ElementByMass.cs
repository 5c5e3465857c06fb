namespace EmmaPS;

/// <summary>The element of an atom whose mass is known: the reading of its name that the mass allows.</summary>
internal static class ElementByMass
{
    /// <summary>In u. Lone pairs and Drude particles are lighter.</summary>
    private const double LightestAtom = 0.55;

    /// <summary>In u: four hydrogens of a united atom, or a hydrogen made four times as heavy.</summary>
    private const double MostGained = 4.1;

    /// <summary>In u: what a methyl carbon gives to three such hydrogens.</summary>
    private const double MostLost = 9.1;

    /// <summary>In u: a Drude particle's 0.4, or a mass rounded to a whole number.</summary>
    private const double Close = 0.6;

    /// <summary>In u: the spread of one element's mass among force fields.</summary>
    private const double Exact = 0.02;

    /// <summary>Empty for a virtual site or a bead.</summary>
    /// <param name="byName">The guess from the names alone.</param>
    /// <param name="mass">In u.</param>
    public static string Of(string name, string byName, double mass)
    {
        if (mass < LightestAtom)
            return "";
        string letters = ElementGuess.Letters(name);
        string Reading(int length) => letters.Length < length ? "" : ElementGuess.Symbol(letters[..length]);
        bool Fits(string symbol, double below, double above) =>
            symbol.Length > 0 && mass >= Elements.MassOf(symbol) - below && mass <= Elements.MassOf(symbol) + above;

        // A heavy hydrogen named HE is no helium.
        if (byName == "H" && Fits("H", Close, MostGained))
            return "H";
        string[] readings = [byName, Reading(3), Reading(2), Reading(1)];
        return Array.Find(readings, symbol => Fits(symbol, Close, Close))
            ?? Array.Find(readings, symbol => Fits(symbol, MostLost, MostGained) && mass > 2)
            ?? Elements.Symbols.FirstOrDefault(symbol => Fits(symbol, Exact, Exact))
            ?? "";
    }
}
