namespace EmmaPS;

/// <summary>Frames in an array, row by row.</summary>
internal sealed class MemoryFrames(float[] frames, int dimension, PeriodicBox[]? frameBoxes = null) : FrameSource
{
    public float[] Values => frames;

    public override int FrameCount => frames.Length / dimension;

    public override int Dimension => dimension;

    public override bool HasBox => frameBoxes is not null;

    public override void Read(FrameRange range, Span<float> values, Span<PeriodicBox> boxes, RunContext run)
    {
        if (range.Stride == 1)
        {
            frames.AsSpan(range.Start * dimension, range.Count * dimension).CopyTo(values);
        }
        else
        {
            for (int i = 0; i < range.Count; i++)
                frames.AsSpan(range[i] * dimension, dimension).CopyTo(values[(i * dimension)..]);
        }

        if (frameBoxes is null)
            return;
        for (int i = 0; i < boxes.Length; i++)
            boxes[i] = frameBoxes[range[i]];
    }
}
