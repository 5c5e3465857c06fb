namespace EmmaPS;

/// <summary>Applies one request to any number of trajectories, and plans it once per topology.</summary>
internal sealed class Featurizer
{
    private readonly FeatureRequest request;
    private readonly Dictionary<Topology, (IFeatureGroup[] Groups, ColumnSet Columns)> plans = [];

    public Featurizer(FeatureRequest request)
    {
        request.Validate();
        this.request = request;
    }

    public Trajectory Apply(Trajectory trajectory, RunContext run)
    {
        var topology = trajectory.RequireTopology("Get-Feature");
        if (!plans.TryGetValue(topology, out var plan))
        {
            var frameImage = MinimumImage.Of(trajectory.FirstBox(run));
            IFeatureGroup[] groups = [.. new FeaturePlanner(request, topology, frameImage, run).Groups()];
            plan = plans[topology] = (groups, Join([.. groups.Select(group => group.Columns)]));
            foreach (var group in groups) run.Note($"{Phrase.Count(group.Columns.Count, "column")} from '{topology}', starting with '{group.Columns.NameOf(0)}'.");
            run.Note(frameImage.IsPeriodic && !request.NoPeriodic ? "Using the periodic box of each frame." : "Using the coordinates as they are, with no periodic box.");
        }

        return trajectory.Derive(new FeatureFrames(trajectory, request, plan.Groups), plan.Columns);
    }

    private static ColumnSet Join(ColumnSet[] parts)
    {
        string From(int column, Func<ColumnSet, int, string> read)
        {
            int part = 0;
            while (column >= parts[part].Count) column -= parts[part++].Count;
            return read(parts[part], column);
        }

        return new ColumnSet(parts.Sum(part => part.Count), column => From(column, (part, i) => part.NameOf(i)), column => From(column, (part, i) => part.UnitOf(i)));
    }
}
