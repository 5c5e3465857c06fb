namespace EmmaPS;

/// <summary>Frames of atoms that -Select left out, read from the trajectory's files again when first needed.</summary>
internal sealed class WiderFrames(ImportRecord record, int width) : FrameSource
{
    private readonly Lock opening = new();
    private FrameSource? frames;

    public override int FrameCount => record.FrameCount!.Value;

    public override int Dimension => 3 * record.KeptAtoms!.Length;

    public override bool HasBox => true;

    public override int Width => Math.Max(width, Dimension);

    /// <summary>The trajectory's atoms followed by others; null if its files do not hold those.</summary>
    /// <param name="added">Atoms of the whole topology.</param>
    public static Trajectory? Of(Trajectory trajectory, IReadOnlyList<int> added)
    {
        if (trajectory.Import is not { KeptAtoms: { } kept } record)
            return null;
        int[]? inFile = record.TopologyAtoms?.ToArray();
        int[] atoms = [.. kept, .. added.Select(atom => inFile is null ? atom : Array.BinarySearch(inFile, atom))];
        if (atoms.Any(atom => atom < 0))
            return null;
        int[] ascending = [.. atoms.Order()];
        int[] columns = [.. atoms.SelectMany(atom => Enumerable.Range(3 * Array.BinarySearch(ascending, atom), 3))];
        var frames = new PickedColumns(Reading(trajectory, ascending), columns);
        return new Trajectory(trajectory.Name, frames, trajectory.Timing);
    }

    public override void Read(FrameRange range, Span<float> values, Span<PeriodicBox> boxes, RunContext run)
    {
        lock (opening)
            frames ??= TrajectoryImport.Reopen(record, run.Quiet()).Frames;
        frames.Read(range, values, boxes, run);
    }

    private static FrameSource Reading(Trajectory trajectory, int[] atoms)
    {
        if (trajectory.ThinnedFrom is var (whole, range))
            return new ThinnedFrames(Reading(whole, atoms), range);
        var byPosition = trajectory.Import! with
        {
            TopologyPath = null,
            IndexPath = null,
            Selection = null,
            KeptAtoms = atoms,
        };
        return trajectory.Frames.WithAtoms(atoms) ?? new WiderFrames(byPosition, trajectory.Frames.Width);
    }
}
