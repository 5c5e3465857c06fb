namespace EmmaPS;

/// <summary>Keeps some columns of any number of trajectories, in the order given.</summary>
/// <param name="choose">The positions to keep among a trajectory's columns, from 0.</param>
internal sealed class FeatureSelection(Func<ColumnSet, int[]> choose)
{
    /// <summary>Trajectories that share their columns share the result too, which then compares at no cost.</summary>
    private readonly Dictionary<ColumnSet, (int[] Kept, ColumnSet Columns)> plans = [];

    public static Trajectory[] Keep(IEnumerable<Trajectory> trajectories, int[] columns) =>
        [.. trajectories.Select(new FeatureSelection(_ => columns).Apply)];

    public Trajectory Apply(Trajectory input)
    {
        if (!plans.TryGetValue(input.Columns, out var plan))
        {
            int[] kept = choose(input.Columns);
            plan = (kept, Subset(input, kept));
            plans[input.Columns] = plan;
        }

        return input.Derive(new SelectedFrames(input, plan.Kept), plan.Columns);
    }

    /// <summary>Numbered columns in nm would pass for whole atoms, so those of coordinates count as named.</summary>
    private static ColumnSet Subset(Trajectory input, int[] kept)
    {
        var all = input.Columns;
        bool isNamed = all.IsNamed || input.HoldsCoordinates();
        return new ColumnSet(kept.Length, i => all.NameOf(kept[i]), i => all.UnitOf(kept[i]), isNamed);
    }
}

internal sealed class SelectedFrames(Trajectory input, int[] kept) : MappedFrames(input)
{
    /// <summary>Positions among the columns of the input, from 0.</summary>
    public IReadOnlyList<int> Kept => kept;

    public override int Dimension => kept.Length;

    protected override void Map(ReadOnlySpan<float> frames, ReadOnlySpan<PeriodicBox> boxes, Span<float> results)
    {
        int width = Input.Dimension;
        for (int frame = 0; frame < frames.Length / width; frame++)
        {
            var row = frames.Slice(frame * width, width);
            var result = results.Slice(frame * kept.Length, kept.Length);
            for (int i = 0; i < kept.Length; i++)
                result[i] = row[kept[i]];
        }
    }
}
