namespace EmmaPS;

/// <summary>A type of molecule in a .tpr file. Its atoms and residues count from 0.</summary>
internal sealed record TprMolecule(
    string Name,
    TprMolecule.Particle[] Atoms,
    TprMolecule.Residue[] Residues,
    HashSet<(int First, int Second)> Bonds
)
{
    /// <summary>Per atom. More is taken for damage, since each copy of the molecule repeats them.</summary>
    private const int MostBonds = 32;

    /// <summary>The label in a name that pdb2gmx gives, such as Protein_chain_A; otherwise empty.</summary>
    public string Chain => Name.Split("_chain_") is [_, var label] ? label : "";

    /// <param name="names">The file's table of names.</param>
    public static TprMolecule Read(TprCursor cursor, string[] names, TprInteraction[] interactions)
    {
        string name = cursor.OneOf(names, "name");
        var atoms = new Particle[cursor.Count(itemBytes: 4 * cursor.RealBytes)];
        var residues = new Residue[cursor.Count()];
        for (int i = 0; i < atoms.Length; i++)
            atoms[i] = ReadParticle(cursor, residues.Length);
        for (int i = 0; i < atoms.Length; i++)
            atoms[i] = atoms[i] with { Name = cursor.OneOf(names, "name") };

        // The names of the atoms' types, in the states A and B.
        cursor.SkipIntegers(2L * atoms.Length);
        for (int i = 0; i < residues.Length; i++)
        {
            string residueName = cursor.OneOf(names, "name");
            int number = cursor.Integer();
            char code = (char)cursor.Character();
            residues[i] = new Residue(residueName, number, char.IsAsciiLetter(code) ? $"{code}" : "");
        }

        var bonds = ReadBonds(cursor, interactions, atoms.Length);

        // Where the charge groups start; then where each atom's exclusions start, and those exclusions.
        cursor.SkipIntegers(cursor.Count() + 1L);
        long starts = cursor.Count() + 1L;
        cursor.SkipIntegers(starts + cursor.Count());
        return new TprMolecule(name, atoms, residues, bonds);
    }

    /// <summary>
    /// Reads one list per kind of interaction. An entry is the number of its parameters, then its atoms.
    /// </summary>
    public static HashSet<(int First, int Second)> ReadBonds(
        TprCursor cursor,
        TprInteraction[] interactions,
        int atomCount
    )
    {
        int NextAtom()
        {
            int atom = cursor.Integer();
            return atom >= 0 && atom < atomCount
                ? atom
                : throw cursor.Damaged("it has a bond to an atom that does not exist");
        }

        HashSet<(int, int)> bonds = [];
        foreach (var kind in interactions)
        {
            int length = cursor.Count();
            if (kind.BondedAtoms == 0)
            {
                cursor.SkipIntegers(length);
                continue;
            }

            if (length % (kind.BondedAtoms + 1) != 0)
                throw cursor.Damaged($"its list of the kind '{kind.Name}' ends inside an entry");
            for (int done = 0; done < length; done += kind.BondedAtoms + 1)
            {
                cursor.SkipIntegers(1);
                int first = NextAtom();
                for (int partner = 1; partner < kind.BondedAtoms; partner++)
                    bonds.Add((first, NextAtom()));
            }
        }

        if (bonds.Count > (long)MostBonds * atomCount)
            throw cursor.Damaged($"it has {bonds.Count:N0} bonds among {Phrase.Count(atomCount, "atom")}");
        return bonds;
    }

    private static Particle ReadParticle(TprCursor cursor, int residueCount)
    {
        double mass = cursor.Real();

        // The charge, the mass and charge of state B, the types in both states, and the kind of particle.
        cursor.SkipReals(3);
        cursor.Skip(2 * cursor.ShortBytes);
        cursor.SkipIntegers(1);
        int residue = cursor.Integer();
        int atomicNumber = cursor.Integer();
        if (!double.IsFinite(mass) || residue < 0 || residue >= residueCount)
            throw cursor.Damaged("an atom has an impossible mass or residue");

        // A mass of 12.011 is stored as 12.01099968.
        return new Particle("", (double)(decimal)(float)Math.Clamp(mass, 0, 1e20), residue, atomicNumber);
    }

    /// <param name="AtomicNumber">0 or less for a virtual site or a bead, and where the force field gives none.</param>
    internal readonly record struct Particle(string Name, double Mass, int Residue, int AtomicNumber);

    internal readonly record struct Residue(string Name, int Number, string InsertionCode);
}
