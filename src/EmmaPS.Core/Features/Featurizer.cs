namespace EmmaPS;

/// <summary>Applies one request to any number of trajectories, and plans it once per topology.</summary>
internal sealed class Featurizer
{
    private readonly FeatureRequest request;
    private readonly Dictionary<Topology, FeaturePlan> plans = [];

    public Featurizer(FeatureRequest request)
    {
        request.Validate();
        this.request = request;
    }

    public Trajectory Apply(Trajectory trajectory, RunContext run)
    {
        var topology = trajectory.RequireTopology("Get-Feature");
        if (!plans.TryGetValue(topology, out var plan)) plan = plans[topology] = new FeaturePlan(request, topology, trajectory.FirstBox(run), run);
        return plan.Apply(trajectory);
    }
}
