namespace EmmaPS;

/// <summary>Frames Start, Start + Stride, and so on: Count of them.</summary>
internal readonly record struct FrameRange(int Start, int Count, int Stride = 1)
{
    /// <summary>The number of the i-th frame of the range.</summary>
    public int this[int i] => Start + i * Stride;

    /// <summary>What is left of <paramref name="frameCount"/> frames after a skip and a stride.</summary>
    public static FrameRange Thinned(int frameCount, int skip, int stride) =>
        new(skip, skip >= frameCount ? 0 : (frameCount - skip - 1) / stride + 1, stride);

    public FrameRange Slice(int offset, int count) => new(this[offset], count, Stride);

    /// <summary>The frames that <paramref name="inner"/> picks from this range.</summary>
    public FrameRange Pick(FrameRange inner) =>
        new(this[inner.Start], inner.Count, inner.Count > 1 ? Stride * inner.Stride : 1);

    /// <summary>
    /// Consecutive pieces of at most <paramref name="length"/> frames, each with its offset in this range.
    /// </summary>
    public IEnumerable<(int Offset, FrameRange Range)> Split(int length)
    {
        for (long offset = 0; offset < Count; offset += length)
            yield return ((int)offset, Slice((int)offset, (int)Math.Min(length, Count - offset)));
    }
}
