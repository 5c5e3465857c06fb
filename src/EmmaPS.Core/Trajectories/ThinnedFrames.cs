namespace EmmaPS;

/// <summary>Some frames of another source: a skip, a stride or a slice.</summary>
internal sealed class ThinnedFrames(FrameSource inner, FrameRange kept) : FrameSource
{
    public override int FrameCount => kept.Count;

    public override int Dimension => inner.Dimension;

    public override bool HasBox => inner.HasBox;

    public override int Width => inner.Width;

    public override void Read(FrameRange range, Span<float> values, Span<PeriodicBox> boxes, RunContext run) =>
        inner.Read(kept.Pick(range), values, boxes, run);
}
