namespace EmmaPS;

/// <summary>The frames of several sources, one after another.</summary>
internal sealed class JoinedFrames : FrameSource
{
    private readonly IReadOnlyList<FrameSource> parts;
    private readonly int[] ends;

    public JoinedFrames(IReadOnlyList<FrameSource> parts)
    {
        long total = parts.Sum(part => (long)part.FrameCount);
        if (total > ReadLimits.Frames)
        {
            throw EmmaException.Limit(
                "TooLarge",
                $"The joined run would have {total:N0} frames, and the limit is {ReadLimits.Frames:N0}."
            );
        }

        this.parts = parts;
        ends = new int[parts.Count];
        int sum = 0;
        for (int i = 0; i < parts.Count; i++)
        {
            sum += parts[i].FrameCount;
            ends[i] = sum;
        }

        HasBox = parts.Any(part => part.HasBox);
        Width = parts.Max(part => part.Width);
    }

    /// <summary>The number of frames up to the end of each part.</summary>
    public IReadOnlyList<int> Ends => ends;

    public override int FrameCount => ends[^1];

    public override int Dimension => parts[0].Dimension;

    public override bool HasBox { get; }

    public override int Width { get; }

    public override void Read(FrameRange range, Span<float> values, Span<PeriodicBox> boxes, RunContext run)
    {
        boxes.Clear();
        for (int done = 0, index = 0; done < range.Count; )
        {
            while (ends[index] <= range[done])
                index++;
            var part = parts[index];
            int partStart = ends[index] - part.FrameCount;
            var rest = FrameRange.Thinned(part.FrameCount, range[done] - partStart, range.Stride);
            int count = Math.Min(rest.Count, range.Count - done);
            part.Read(
                rest.Slice(0, count),
                values.Slice(done * Dimension, count * Dimension),
                boxes.IsEmpty || !part.HasBox ? [] : boxes.Slice(done, count),
                run
            );
            done += count;
        }
    }
}
