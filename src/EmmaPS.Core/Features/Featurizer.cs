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
        if (request.NearestImage && request.NoPeriodic)
        {
            throw EmmaException.Argument(
                "ConflictingParameters",
                "-NearestImage uses the periodic box for every pair, and -NoPeriodic for none. Give one of them."
            );
        }

        this.request = request;
    }

    public Trajectory Apply(Trajectory trajectory, RunContext run)
    {
        var topology = trajectory.RequireTopology("Get-Feature");
        if (!plans.TryGetValue(topology, out var plan))
        {
            plan = Plan(new FeatureScope(request, topology, trajectory.FirstBox(run), run));
            plans[topology] = plan;
        }

        return plan.Apply(trajectory, run);
    }

    private FeaturePlan Plan(FeatureScope scope)
    {
        ContactFeatures.WarnOfAngstroms(request, scope.Run);
        OrderedDictionary<string, object> atoms = [];
        foreach (var kind in request.Kinds())
            atoms[kind.Field] = kind.ResolveAtoms(scope, earlier: atoms.GetValueOrDefault(kind.Field));

        var fitted = atoms.Values.OfType<FittedAtoms>().FirstOrDefault();
        if (fitted is not null && request.Reference is null)
            references.Add(scope.Topology, fitted.Fit, scope.Run);
        return new FeaturePlan(scope, atoms);
    }
}
