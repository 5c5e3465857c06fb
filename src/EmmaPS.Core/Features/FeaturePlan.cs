namespace EmmaPS;

/// <summary>A request worked out for one topology. The box, that of a first frame, tells which residues are linked.</summary>
internal sealed class FeaturePlan
{
    public FeaturePlan(FeatureRequest request, Topology topology, PeriodicBox box, RunContext run)
    {
        (Request, Topology, Box) = (request, topology, box);
        var frameImage = MinimumImage.Of(box);
        Groups = [.. new FeaturePlanner(request, topology, frameImage, run).Groups()];
        Columns = Join([.. Groups.Select(group => group.Columns)]);
        foreach (var group in Groups) run.Note($"{Phrase.Count(group.Columns.Count, "column")} from '{topology}', starting with '{group.Columns.NameOf(0)}'.");
        run.Note(frameImage.IsPeriodic && !request.NoPeriodic ? "Using the periodic box of each frame." : "Using the coordinates as they are, with no periodic box.");
    }

    public FeatureRequest Request { get; }

    public Topology Topology { get; }

    public PeriodicBox Box { get; }

    public IFeatureGroup[] Groups { get; }

    public ColumnSet Columns { get; }

    public Trajectory Apply(Trajectory trajectory) => trajectory.Derive(new FeatureFrames(trajectory, this), Columns);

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
