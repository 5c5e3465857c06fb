using System.Numerics;
using System.Runtime.CompilerServices;

namespace EmmaPS;

/// <summary>
/// Which residues are bonded to the one before. Files seldom list bonds, and residue numbers jump where nothing is
/// missing, so the structure decides where there is one. For a selection of atoms the answers are those of the whole
/// topology.
/// </summary>
internal sealed class ResidueChain
{
    /// <summary>
    /// In nm. A peptide bond is 0.133 long; across one missing residue, C and N are at least 0.3 apart.
    /// </summary>
    private const float LongestPeptideBond = 0.25f;

    /// <summary>In nm. The P atoms of neighbouring nucleotides are 0.55 to 0.75 apart.</summary>
    private const float LongestNucleicStep = 0.8f;

    private static readonly ConditionalWeakTable<Topology, Atom[][]> KnownResidues = [];

    private readonly Topology full;
    private readonly int[]? indices;
    private readonly MinimumImage image;
    private readonly Atom[][] residues;

    /// <summary>For each residue, the number of its unbroken run of bonded residues.</summary>
    private readonly int[] molecules;

    /// <summary>The same, but a run also goes on where only the numbering says so.</summary>
    private readonly int[] segments;

    /// <summary>Pairs of residues, in both orders, between which the file lists a bond.</summary>
    private readonly HashSet<(int, int)> listed = [];

    /// <param name="frameImage">The box of the trajectory, which stands in if the topology has none.</param>
    public ResidueChain(Topology topology, MinimumImage frameImage)
    {
        full = topology.Origin?.Full ?? topology;
        indices = topology.FileIndices;
        image = full.Box.IsPeriodic ? MinimumImage.Of(full.Box) : frameImage;
        residues = Residues(full);
        foreach (var (first, second) in full.Bonds)
        {
            int from = full.Atoms[first].ResidueIndex;
            int to = full.Atoms[second].ResidueIndex;
            if (from == to)
                continue;
            listed.Add((from, to));
            listed.Add((to, from));
        }

        molecules = new int[residues.Length];
        segments = new int[residues.Length];
        for (int i = 1; i < residues.Length; i++)
        {
            bool bonded = AreBonded(residues[i - 1], residues[i]);
            bool continues = bonded || FollowInSequence(residues[i - 1], residues[i]);
            molecules[i] = molecules[i - 1] + (bonded ? 0 : 1);
            segments[i] = segments[i - 1] + (continues ? 0 : 1);
        }
    }

    /// <summary>The atoms of each residue. The arrays are shared, and must not be changed.</summary>
    public static Atom[][] Residues(Topology topology) => KnownResidues.GetValue(topology, SplitIntoResidues);

    /// <summary>The box in which the topology's structure is read.</summary>
    public MinimumImage Image => image;

    public int RunCount => molecules.Length == 0 ? 0 : molecules[^1] + 1;

    /// <summary>As <see cref="MoleculeOf"/>, for an atom of the whole topology.</summary>
    public int RunOfFileAtom(int atom) => molecules[full.Atoms[atom].ResidueIndex];

    /// <summary>
    /// The atoms of the whole topology on both sides of each missing loop, where the numbers of one chain jump ahead.
    /// </summary>
    public IEnumerable<(int First, int Second)> Gaps()
    {
        // Without a structure, nothing would tell where the far side belongs.
        for (int i = 1; i < residues.Length && full.Positions is not null; i++)
        {
            var (last, next) = (residues[i - 1][^1], residues[i][0]);
            bool isBroken = molecules[i] != molecules[i - 1] && last.ChainIndex == next.ChainIndex;
            if (isBroken && NumberStep(last, next) > 1 && AreOnePolymer(residues[i - 1], residues[i]))
                yield return (last.Index, next.Index);
        }
    }

    /// <summary>Counts the unbroken runs of bonded residues.</summary>
    public int MoleculeOf(int atom) => molecules[ResidueOf(atom)];

    /// <summary>
    /// Rises by one from residue to residue of a polymer, and by more than any int between molecules.
    /// </summary>
    public long SequencePosition(int atom) => ((long)segments[ResidueOf(atom)] << 32) + ResidueOf(atom);

    /// <summary>
    /// Whether these atoms are in one chain and bonded: in consecutive residues, or closing a cyclic peptide.
    /// </summary>
    public bool IsPeptideBond(int carbon, int nitrogen)
    {
        int from = ResidueOf(carbon);
        int to = ResidueOf(nitrogen);
        if (from == to || molecules[from] != molecules[to])
            return false;
        if (full.Positions is not null)
            return Distance(InFull(carbon), InFull(nitrogen)) < LongestPeptideBond;
        if (to == from + 1)
            return true;
        var bond = (InFull(carbon).Index, InFull(nitrogen).Index);
        return listed.Contains((from, to))
            && full.Bonds.Any(other => other == bond || (other.Second, other.First) == bond);
    }

    /// <summary>
    /// Whether a terminal carboxyl group or a cap ends a peptide here. GRO and prmtop files mark no chains, and number
    /// straight on.
    /// </summary>
    public static bool EndsPeptide(Atom[] before, Atom[] after) =>
        before[0].StandardAminoAcid() is "NME" or "NH2"
        || after[0].StandardAminoAcid() is "ACE"
        || before.Any(atom =>
            atom.Name is "OXT" or "OC2" or "OT2" or "OCT2"
            || (atom.Name is "O2" && !before.Any(other => other.Name is "O"))
        );

    private static Atom[][] SplitIntoResidues(Topology topology)
    {
        Atom[] atoms = [.. topology.Atoms];
        List<Atom[]> found = [];
        int start = 0;
        for (int end = 1; end <= atoms.Length; end++)
        {
            if (end < atoms.Length && atoms[end].ResidueIndex == atoms[start].ResidueIndex)
                continue;
            found.Add(atoms[start..end]);
            start = end;
        }

        return [.. found];
    }

    private bool FollowInSequence(Atom[] before, Atom[] after) =>
        before[0].ChainIndex == after[0].ChainIndex
        && NumberStep(before[0], after[0]) == 1
        && AreOnePolymer(before, after);

    /// <summary>163A follows 163 as 164 does.</summary>
    private static int NumberStep(Atom before, Atom after)
    {
        bool isInserted = after.ResidueNumber == before.ResidueNumber && after.InsertionCode != before.InsertionCode;
        return isInserted ? 1 : after.ResidueNumber - before.ResidueNumber;
    }

    /// <summary>Both are amino acids or both nucleotides, and no terminal group stands between them.</summary>
    private bool AreOnePolymer(Atom[] before, Atom[] after)
    {
        var kind = full.KindOf(before[0]);
        if (kind != full.KindOf(after[0]))
            return false;
        if (kind == ResidueKind.Nucleic)
        {
            return !before.Any(atom => atom.Name is "H3T" or "HO3'")
                && !after.Any(atom => atom.Name is "H5T" or "HO5'");
        }

        return kind == ResidueKind.Protein && !EndsPeptide(before, after);
    }

    private Atom InFull(int atom) => full.Atoms[indices?[atom] ?? atom];

    private int ResidueOf(int atom) => InFull(atom).ResidueIndex;

    private bool AreBonded(Atom[] before, Atom[] after)
    {
        var kind = full.KindOf(before[0]);
        bool hasWater = kind == ResidueKind.Water || full.KindOf(after[0]) == ResidueKind.Water;
        if (before[0].ChainIndex != after[0].ChainIndex || hasWater)
            return false;
        if (listed.Contains((before[0].ResidueIndex, after[0].ResidueIndex)))
            return true;
        if (full.Positions is null)
            return full.Bonds.Length == 0 && FollowInSequence(before, after);
        Atom? carbon = Array.Find(before, atom => atom.Name == "C");
        Atom? nitrogen = Array.Find(after, atom => atom.Name == "N");
        if (carbon is not null && nitrogen is not null && Distance(carbon, nitrogen) < LongestPeptideBond)
            return true;
        bool isNucleic = kind == ResidueKind.Nucleic;
        bool lacksBondAtoms = isNucleic
            ? ResidueClassifier.Named(before, "O3'") is null
            : carbon is null || nitrogen is null;
        bool isTrace = lacksBondAtoms && AreOnePolymer(before, after);

        // A lone atom is an ion, however close it sits.
        if (!isTrace && (before.Length == 1 || after.Length == 1))
            return false;
        float longestStep = isNucleic ? LongestNucleicStep : ResidueClassifier.LongestTraceStep;
        float longest = isTrace ? longestStep : BondEvidence.LongestBond;
        Atom[] heavy = [.. after.Where(ResidueNames.IsHeavy)];
        return before.Where(ResidueNames.IsHeavy).Any(first => heavy.Any(second => Distance(first, second) < longest));
    }

    private float Distance(Atom first, Atom second) => image.Shortest(PositionOf(first) - PositionOf(second)).Length();

    private Vector3 PositionOf(Atom atom) => new(full.Positions.AsSpan(3 * atom.Index));
}
