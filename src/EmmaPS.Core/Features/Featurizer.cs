namespace EmmaPS;

/// <summary>Applies one request to any number of trajectories, and plans it once per topology.</summary>
internal sealed class Featurizer
{
    private readonly FeatureRequest request;
    private readonly Dictionary<Topology, FeaturePlan> plans = [];
    private readonly OwnReferences references = new();

    public Featurizer(FeatureRequest request)
    {
        request.Validate();
        this.request = request;
    }

    public Trajectory Apply(Trajectory trajectory, RunContext run)
    {
        var topology = trajectory.RequireTopology("Get-Feature");
        if (!plans.TryGetValue(topology, out var plan))
            plan = plans[topology] = Plan(topology, trajectory.FirstBox(run), run);
        return plan.Apply(trajectory);
    }

    private FeaturePlan Plan(Topology topology, PeriodicBox box, RunContext run)
    {
        var atoms = new FeaturePlanner(request, topology, MinimumImage.Of(box), run).Resolve();
        if (request.Reference is null && (atoms.Position?.Fit ?? atoms.Rmsd?.Fit) is { } fit)
            references.Add(topology, fit, run);
        return new FeaturePlan(request, topology, box, atoms, run);
    }
}
