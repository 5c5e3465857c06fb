namespace EmmaPS;

/// <summary>
/// Coordinates made whole and perhaps superposed. Superposed frames have no box: the old one does not fit turned atoms,
/// and only XTC could hold a turned one.
/// </summary>
internal sealed class AlignedFrames(Trajectory input, Alignment alignment) : MappedFrames(input)
{
    public override int Dimension => Input.Dimension;

    public override bool HasBox => Input.Frames.HasBox && !alignment.Rotates;

    /// <param name="fit">The atoms to superpose; null only makes molecules whole.</param>
    public static Trajectory Of(Trajectory trajectory, string? fit, ReferenceStructure? reference, RunContext run) =>
        Of([trajectory], fit, reference, run)[0];

    /// <summary>The same for several, with one plan per topology.</summary>
    public static List<Trajectory> Of(
        IEnumerable<Trajectory> trajectories,
        string? fit,
        ReferenceStructure? reference,
        RunContext run
    )
    {
        Dictionary<Topology, Alignment> alignments = [];
        List<Trajectory> aligned = [];
        var references = new OwnReferences();
        foreach (var trajectory in trajectories)
        {
            var topology = trajectory.RequireTopology(fit is null ? "-Whole" : "-Align");
            if (!alignments.TryGetValue(topology, out var alignment))
            {
                var image = MinimumImage.Of(trajectory.FirstBox(run));
                var target = fit is null ? null : FitTarget.Of(topology, fit, reference, null, image, run);
                if (target is not null && reference is null)
                    references.Add(topology, target, run);
                alignment = new Alignment(topology, target, null, image, run);
                alignments[topology] = alignment;
            }

            var frames = new AlignedFrames(trajectory, alignment);
            aligned.Add(trajectory.Derive(frames, trajectory.Columns, topology: topology));
        }

        return aligned;
    }

    protected override void Map(ReadOnlySpan<float> frames, ReadOnlySpan<PeriodicBox> boxes, Span<float> results)
    {
        frames.CopyTo(results);
        for (int i = 0; i < frames.Length / Dimension; i++)
        {
            var image = boxes.IsEmpty ? MinimumImage.None : MinimumImage.Of(boxes[i]);
            alignment.Apply(results.Slice(i * Dimension, Dimension), image);
        }
    }
}
