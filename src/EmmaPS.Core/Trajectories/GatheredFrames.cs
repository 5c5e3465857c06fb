namespace EmmaPS;

/// <summary>Chosen frames of any trajectories with the same columns, in the order given.</summary>
internal sealed class GatheredFrames((Trajectory Trajectory, int Frame)[] picks) : FrameSource
{
    public IReadOnlyList<(Trajectory Trajectory, int Frame)> Picks => picks;

    public override int FrameCount => picks.Length;

    public override int Dimension => picks[0].Trajectory.Dimension;

    public override bool HasBox { get; } = picks.Any(pick => pick.Trajectory.Frames.HasBox);

    public override int Width { get; } = picks.Max(pick => pick.Trajectory.Frames.Width);

    public override IEnumerable<string?> OtherFiles =>
        picks.Select(pick => pick.Trajectory).Distinct().SelectMany(AtomFrames.SourceFiles);

    /// <summary>The frames as one trajectory, with the topology of the first and no time step.</summary>
    public static Trajectory Of(string name, IEnumerable<(Trajectory Trajectory, int Frame)> frames)
    {
        (Trajectory Trajectory, int Frame)[] picks = [.. frames];
        if (picks.Length == 0)
        {
            throw EmmaException.Input(
                "NoInput",
                "No frames came in. Check the earlier stages and filters of the pipeline."
            );
        }

        var first = picks[0].Trajectory;
        foreach (var other in picks.Select(pick => pick.Trajectory).Distinct())
            first.Columns.RequireSame($"'{first.Name}'", other.Columns, $"'{other.Name}'");
        foreach (var (trajectory, frame) in picks)
            trajectory.RequireFrame(frame);
        return new Trajectory(name, new GatheredFrames(picks), Timing.Frames, first.Columns)
        {
            Topology = first.Topology,
        };
    }

    public override void Read(FrameRange range, Span<float> values, Span<PeriodicBox> boxes, RunContext run)
    {
        boxes.Clear();
        for (int i = 0; i < range.Count; i++)
        {
            run.ThrowIfCancelled();
            var (trajectory, frame) = picks[range[i]];
            Span<PeriodicBox> box = boxes.IsEmpty || !trajectory.Frames.HasBox ? [] : boxes.Slice(i, 1);
            trajectory.Read(new FrameRange(frame, 1), values.Slice(i * Dimension, Dimension), box, run);
        }
    }
}
