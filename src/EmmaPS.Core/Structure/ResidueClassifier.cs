namespace EmmaPS;

/// <summary>
/// Tells what residues are from their atoms and from how they are bonded to their neighbours. A name decides only where
/// the atoms do not contradict it.
/// </summary>
internal sealed class ResidueClassifier(Topology topology)
{
    /// <summary>In nm. CA atoms are 0.38 apart, and backbone beads about 0.35.</summary>
    public const float LongestTraceStep = 0.45f;

    /// <summary>Heavy atoms of the largest common cap, benzyloxycarbonyl. A larger end group is a ligand.</summary>
    private const int LargestCap = 10;

    /// <summary>More copies than this are a solvent or a material, even in a box flooded with a ligand.</summary>
    private const int MostLigandCopies = 64;

    private readonly Atom[][] residues = ResidueChain.Residues(topology);
    private readonly BondEvidence bonds = new(topology);

    public ResidueKind[] Classify()
    {
        var copies = residues.CountBy(atoms => atoms[0].ResidueName).ToDictionary();
        bool hasAlphaCarbons = residues.Any(atoms => atoms[0].HasAminoAcidName() && TraceAtom(atoms) is not null);
        var kinds = new ResidueKind[residues.Length];
        foreach (var (index, atoms) in residues.Index())
        {
            int copyCount = copies[atoms[0].ResidueName];
            if (ResidueComposition.IsWater(atoms))
                kinds[index] = ResidueKind.Water;
            else if (IsAminoAcid(index, hasAlphaCarbons))
                kinds[index] = ResidueKind.Protein;
            else if (IsNucleotide(index))
                kinds[index] = ResidueKind.Nucleic;
            else if (ResidueComposition.IsIon(atoms))
                kinds[index] = ResidueKind.Ion;
            else if (ResidueComposition.IsLipid(atoms, copyCount))
                kinds[index] = ResidueKind.Lipid;
            else
                kinds[index] = copyCount > MostLigandCopies ? ResidueKind.Bulk : ResidueKind.Ligand;
        }

        for (int index = 0; index < residues.Length; index++)
        {
            if (kinds[index] is ResidueKind.Ligand or ResidueKind.Bulk && IsInPeptide(index, kinds))
                kinds[index] = ResidueKind.Protein;
        }

        return kinds;
    }

    /// <summary>The alpha carbon, or the backbone bead of a coarse-grained residue.</summary>
    public static Atom? TraceAtom(Atom[] residue) =>
        Array.Find(residue, atom => atom is { Name: "CA" or "BB" or "BAS", Element: "C" or "B" or "" });

    /// <summary>Older files write * for the prime in the names of sugar atoms.</summary>
    public static Atom? Named(Atom[] residue, string name) =>
        Array.Find(residue, atom =>
            atom.Name == name || (atom.Name is [.., '*'] && atom.Name.Replace('*', '\'') == name)
        );

    private static bool FollowByNumber(Atom[] before, Atom[] after) =>
        after[0].ResidueNumber - before[0].ResidueNumber is 0 or 1;

    private bool IsAminoAcid(int index, bool hasAlphaCarbons)
    {
        var atoms = residues[index];
        bool hasTraceAtom = TraceAtom(atoms) is not null;
        if (atoms[0].HasAminoAcidName() && atoms[0].ResidueName != "UNK")
        {
            // Without a CA it is a cap or a stub beside a chain, or else a namesake, as MET is of methanol.
            bool isStandard = hasTraceAtom || !hasAlphaCarbons;
            bool mayBeEnd = atoms[0].AminoAcidCode() == "X" || atoms.Any(atom => atom.Name is "N" or "C" or "CB");
            return isStandard || (mayBeEnd && HasNeighbour(index, IsCapped));
        }

        return hasTraceAtom && HasNeighbour(index, ArePeptideLinked);
    }

    private bool IsCapped(Atom[] before, Atom[] after)
    {
        if (bonds.Joins(Named(before, "C"), Named(after, "N")))
            return true;
        bool isBesideChain = (TraceAtom(before) ?? TraceAtom(after)) is not null;
        bool isWrongEnd = after[0].ResidueName == "ACE" || ResidueChain.EndsPeptide(before, after);
        return isBesideChain && !isWrongEnd && FollowByNumber(before, after);
    }

    private bool ArePeptideLinked(Atom[] before, Atom[] after)
    {
        var (carbon, nitrogen) = (Named(before, "C"), Named(after, "N"));
        if (carbon is not null && nitrogen is not null && !bonds.IsSilent)
            return bonds.Joins(carbon, nitrogen);
        if (TraceAtom(before) is not { } first || TraceAtom(after) is not { } second)
            return false;
        if (bonds.IsSilent)
            return FollowByNumber(before, after) && !ResidueChain.EndsPeptide(before, after);
        return bonds.Joins(first, second, LongestTraceStep);
    }

    private bool IsNucleotide(int index)
    {
        var atoms = residues[index];
        bool hasBackbone = atoms.Any(atom => atom.Name is "P" or "BB1" or "BB2" or [_, _, '\'' or '*']);
        if (!hasBackbone)
            return false;

        // ATP and its like have the same sugar, but no neighbour.
        return atoms[0].HasNucleotideName() || HasNeighbour(index, AreNucleotidesLinked);
    }

    private bool AreNucleotidesLinked(Atom[] before, Atom[] after)
    {
        var (oxygen, phosphorus) = (Named(before, "O3'"), Named(after, "P"));
        if (oxygen is not null && phosphorus is not null && !bonds.IsSilent)
            return bonds.Joins(oxygen, phosphorus);

        // A trace of P atoms, or of beads, has a modified residue among standard ones.
        bool isBesideStandard = before[0].HasNucleotideName() || after[0].HasNucleotideName();
        return isBesideStandard && before.Length == after.Length && FollowByNumber(before, after);
    }

    /// <summary>A residue of any atoms between two peptide bonds, as a chromophore is, or a cap at one.</summary>
    private bool IsInPeptide(int index, ResidueKind[] kinds)
    {
        var atoms = residues[index];
        bool IsBondedTo(int other, string name)
        {
            if (other < 0 || other >= kinds.Length || kinds[other] != ResidueKind.Protein)
                return false;
            var end = Named(residues[other], name);
            return atoms.Any(atom => atom.IsHeavy() && bonds.Joins(atom, end));
        }

        bool follows = IsBondedTo(index - 1, "C");
        bool leads = IsBondedTo(index + 1, "N");
        if (follows && leads)
            return true;
        return (follows || leads) && atoms.Count(ResidueNames.IsHeavy) <= LargestCap;
    }

    private bool HasNeighbour(int index, Func<Atom[], Atom[], bool> areLinked)
    {
        bool IsLinkedToNext(int first) =>
            first >= 0
            && first + 1 < residues.Length
            && residues[first][0].ChainIndex == residues[first + 1][0].ChainIndex
            && areLinked(residues[first], residues[first + 1]);
        return IsLinkedToNext(index - 1) || IsLinkedToNext(index);
    }
}
