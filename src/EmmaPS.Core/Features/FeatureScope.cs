namespace EmmaPS;

/// <summary>What a kind of feature works from while a request is planned for one topology.</summary>
/// <param name="box">That of a first frame. It tells which residues are linked.</param>
internal sealed class FeatureScope(FeatureRequest request, Topology topology, PeriodicBox box, RunContext run)
{
    private MoleculeGeometry? geometry;

    public FeatureRequest Request => request;

    public Topology Topology => topology;

    public PeriodicBox Box { get; } = box;

    public MinimumImage FrameImage { get; } = MinimumImage.Of(box);

    public RunContext Run => run;

    public AtomLabels Labels => field ??= new AtomLabels(topology);

    public ResidueChain Chain => field ??= new ResidueChain(topology, FrameImage);

    public MoleculeMap Molecules => field ??= new MoleculeMap(topology, Chain);

    /// <summary>
    /// How to measure between these atoms. A kind that calls this names NearestImage among its modifiers.
    /// </summary>
    public MoleculeGeometry Geometry(IEnumerable<int> atoms)
    {
        geometry ??= new MoleculeGeometry(request, topology, FrameImage);
        geometry.Include(atoms);
        return geometry;
    }

    public int[] Select(string selection) => AtomSelection.Indices(topology, selection, run);
}
