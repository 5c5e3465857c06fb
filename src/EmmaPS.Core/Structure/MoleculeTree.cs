using System.Numerics;

namespace EmmaPS;

/// <summary>
/// Spans each molecule of a whole topology with a tree of short links, along which it can be made whole. In a polymer
/// the links run from one guide atom per residue to the next, so that few atoms are needed to cross it.
/// </summary>
internal sealed class MoleculeTree
{
    /// <summary>In nm. The ends of a missing loop are linked up to this far apart, which is safe in any box.</summary>
    private const float LongestLink = 1.2f;

    private readonly Topology full;
    private readonly ResidueChain chain;
    private readonly Func<int, bool> isKept;
    private readonly MinimumImage frameImage;
    private readonly Atom[][] residues;
    private readonly ILookup<int, (int First, int Second)> bridges;

    /// <param name="isKept">Whether an atom is in the frames, and so is the better guide.</param>
    public MoleculeTree(Topology full, Func<int, bool> isKept, MinimumImage frameImage)
    {
        this.full = full;
        this.isKept = isKept;
        this.frameImage = frameImage;
        chain = new ResidueChain(full, frameImage);
        residues = ResidueChain.Residues(full);
        Molecules = new MoleculeMap(full, chain);
        bridges = Molecules.Bridges.ToLookup(bridge => Molecules.IndexOf(bridge.First));
    }

    public MoleculeMap Molecules { get; }

    /// <summary>The topology's structure, made whole; null if it has none.</summary>
    private float[]? Structure => field ??= WholeMolecules.Structure(full, frameImage);

    private ILookup<int, int> BondedEarlier =>
        field ??= full.Bonds.ToLookup(
            bond => Math.Max(bond.First, bond.Second),
            bond => Math.Min(bond.First, bond.Second)
        );

    /// <summary>One atom of each residue of a molecule.</summary>
    public int[] Guides(int molecule) => [.. ResiduesOf(molecule).Select(GuideOf)];

    /// <summary>In the topology's structure; null if it has none.</summary>
    public float? Distance(int first, int second) => Structure is { } all ? Step(all, (first, second)).Length() : null;

    /// <summary>
    /// The part of the tree that connects some atoms of one molecule, starting at the first of them. An atom comes
    /// after its parent.
    /// </summary>
    public List<(int Atom, int Parent)> Connect(IReadOnlyList<int> atoms)
    {
        if (atoms.All(atom => atom == atoms[0]))
            return [];
        var neighbours = Edges(Molecules.IndexOf(atoms[0]))
            .SelectMany(edge => new[] { edge, (First: edge.Second, Second: edge.First) })
            .ToLookup(edge => edge.First, edge => edge.Second);
        List<(int Atom, int Parent)> links = [(atoms[0], -1)];
        for (int i = 0; i < links.Count; i++)
        {
            var (atom, parent) = links[i];
            links.AddRange(neighbours[atom].Where(next => next != parent).Select(next => (next, atom)));
        }

        HashSet<int> needed = [.. atoms];
        for (int i = links.Count - 1; i > 0; i--)
        {
            if (needed.Contains(links[i].Atom))
                needed.Add(links[i].Parent);
        }

        return [.. links.Skip(1).Where(link => needed.Contains(link.Atom))];
    }

    private static Vector3 Step(float[] positions, (int First, int Second) pair) =>
        new Vector3(positions.AsSpan(3 * pair.Second)) - new Vector3(positions.AsSpan(3 * pair.First));

    private IEnumerable<Atom[]> ResiduesOf(int molecule) =>
        Molecules.All[molecule].Atoms.Select(atom => full.Atoms[atom].ResidueIndex).Distinct().Select(i => residues[i]);

    /// <summary>CA, or the base atom that pairs with the other strand, unless another atom is at hand.</summary>
    private int GuideOf(Atom[] residue)
    {
        var usual = ResidueClassifier.TraceAtom(residue) ?? ResidueClassifier.Named(residue, "N3") ?? residue[0];
        return isKept(usual.Index) ? usual.Index : (Array.Find(residue, atom => isKept(atom.Index)) ?? usual).Index;
    }

    private IEnumerable<(int First, int Second)> Edges(int molecule)
    {
        int[] atoms = Molecules.All[molecule].Atoms;
        foreach (var run in ResiduesOf(molecule).GroupBy(residue => chain.MoleculeOf(residue[0].Index)))
        {
            int start = Math.Max(atoms[0], run.First()[0].Index);
            int? previousGuide = null;
            foreach (var residue in run)
            {
                if (!full.KindOf(residue[0]).IsPolymer())
                {
                    foreach (var atom in residue.Where(atom => atom.Index > start && atom.Index <= atoms[^1]))
                        yield return (atom.Index, EarlierNeighbour(atom.Index, start));
                    previousGuide = null;
                    continue;
                }

                int guide = GuideOf(residue);
                foreach (var atom in residue.Where(atom => atom.Index != guide))
                    yield return (atom.Index, guide);
                int first = residue[0].Index;
                if (first > start)
                    yield return (guide, previousGuide ?? EarlierNeighbour(first, start));
                previousGuide = guide;
            }
        }

        foreach (var bridge in bridges[molecule])
            yield return Shortened(bridge, molecule);
    }

    private int EarlierNeighbour(int atom, int start)
    {
        int bonded = BondedEarlier[atom].Where(other => other >= start).DefaultIfEmpty(-1).Max();
        if (bonded >= 0)
            return bonded;
        return Structure is { } all ? WholeMolecules.EarlierNeighbour(all, MinimumImage.None, start, atom) : atom - 1;
    }

    /// <summary>Across a long missing loop, the two sides are linked where they come closest.</summary>
    private (int First, int Second) Shortened((int First, int Second) bridge, int molecule)
    {
        if (!(Distance(bridge.First, bridge.Second) > LongestLink))
            return bridge;

        // The structure has each side where it touches another, which in a tight box may be a periodic copy. Ends that
        // the file stores within half a box of each other are where they belong.
        var stored = Step(full.Positions!, bridge);
        var misplacement = frameImage.Excess(stored) == Vector3.Zero ? Step(Structure!, bridge) - stored : Vector3.Zero;
        var guides = Guides(molecule).ToLookup(chain.MoleculeOf);
        var far = guides[chain.MoleculeOf(bridge.Second)];
        return guides[chain.MoleculeOf(bridge.First)]
            .SelectMany(first => far.Select(second => (First: first, Second: second)))
            .MinBy(pair => (Step(Structure!, pair) - misplacement).LengthSquared());
    }
}
