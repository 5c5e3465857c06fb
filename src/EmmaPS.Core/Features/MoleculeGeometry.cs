namespace EmmaPS;

internal sealed partial record FeatureRequest
{
    /// <summary>The nearest image for every pair, within a molecule too, as in release 0.1.</summary>
    [InOlderFiles(true)]
    public bool NearestImage { get; init; }

    /// <summary>Whether the request has a kind that <see cref="NearestImage"/> changes.</summary>
    public bool SpansMolecules() => Kinds().Any(kind => kind.Modifiers.Contains(nameof(NearestImage)));

    public bool UsesWholeMolecules() => !NearestImage && !NoPeriodic && SpansMolecules();
}

/// <summary>
/// How the features of one plan measure across a periodic box: within a molecule or a complex as it is when whole, and
/// between others to the nearest image.
/// </summary>
internal sealed class MoleculeGeometry
{
    private readonly Topology topology;
    private readonly Topology full;
    private readonly bool isOff;
    private readonly SortedSet<int> wanted = [];
    private readonly Lazy<MoleculeTree> tree;
    private readonly Lazy<int[]> moleculeOfAtom;

    /// <summary>For frames that hold the topology's atoms alone.</summary>
    private readonly Lazy<MoleculeLinks> ownLinks;

    /// <summary>For frames that also hold what -Select left out and the links need.</summary>
    private readonly Lazy<MoleculeLinks> widerLinks;

    /// <summary>A crystal's cell packs copies that are not part of the structure.</summary>
    private readonly PeriodicBox? crystalCell;

    private bool hasWarned;

    public MoleculeGeometry(FeatureRequest request, Topology topology, MinimumImage frameImage)
    {
        this.topology = topology;
        full = topology.Origin?.Full ?? topology;
        isOff = !request.UsesWholeMolecules();
        crystalCell = full.HasCrystalCell ? MinimumImage.Of(full.Box).Cell : null;
        int[] kept = topology.FileIndices ?? [.. Enumerable.Range(0, topology.AtomCount)];
        tree = new(() => new MoleculeTree(full, atom => Array.BinarySearch(kept, atom) >= 0, frameImage));
        moleculeOfAtom = new(() => [.. kept.Select(tree.Value.Molecules.IndexOf)]);
        MoleculeLinks Links(bool canAdd) => new(tree.Value, kept, [.. wanted.Select(i => kept[i])], canAdd, frameImage);
        ownLinks = new(() => Links(canAdd: false));
        widerLinks = new(() => Links(canAdd: true));
    }

    /// <summary>The atoms that were named to <see cref="Include"/>.</summary>
    public IReadOnlySet<int> Included => wanted;

    /// <summary>Names atoms that <see cref="Place"/> must place. All are named before the first frame.</summary>
    public void Include(IEnumerable<int> atoms) => wanted.UnionWith(atoms);

    /// <summary>Equal for the atoms of one molecule.</summary>
    public int MoleculeOf(int atom) => moleculeOfAtom.Value[atom];

    /// <summary>Whether the atom's molecule is a polymer, and so can be part of a complex.</summary>
    public bool IsInChain(int atom) => tree.Value.Molecules.All[MoleculeOf(atom)].Kind.IsPolymer();

    /// <summary>
    /// The frames to compute from: the trajectory's own or, where -Select left out atoms that hold a molecule together,
    /// frames with those after its own.
    /// </summary>
    public Trajectory Source(Trajectory trajectory, RunContext run)
    {
        if (isOff || topology.Origin is null || !trajectory.Frames.HasBox || widerLinks.Value.AddedAtoms.Count == 0)
            return trajectory;
        if (WiderFrames.Of(trajectory, widerLinks.Value.AddedAtoms) is { } wider)
            return wider;
        if (!hasWarned && ownLinks.Value.Doubt is var (atom, parent, length))
        {
            hasWarned = true;
            run.Warn(
                $"'{trajectory.Name}' has no atom between {full.Atoms[parent]} and {full.Atoms[atom]}, which are "
                    + $"{length:0.0#} nm apart, so a molecule that is broken across the box may not be made whole. "
                    + "Use frames with more of its atoms, such as every CA."
            );
        }

        return trajectory;
    }

    /// <summary>Several threads call this at once. Dispose of the result.</summary>
    /// <param name="hasCohesion">
    /// Asked only if it matters: whether any pair is within a molecule or between chains.
    /// </param>
    public PlacedFrame Place(ReadOnlySpan<float> frame, MinimumImage image, Lazy<bool>? hasCohesion = null)
    {
        if (isOff || !image.IsPeriodic)
            return new PlacedFrame(frame, image);
        if (image.Cell == crystalCell)
            return new PlacedFrame(frame, MinimumImage.None);
        if (hasCohesion is { Value: false })
            return new PlacedFrame(frame, image);
        var links = frame.Length > 3 * topology.AtomCount ? widerLinks : ownLinks;
        return new PlacedFrame(frame, image, links.Value, moleculeOfAtom.Value);
    }
}
