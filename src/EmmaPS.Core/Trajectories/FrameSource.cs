namespace EmmaPS;

/// <summary>Where a trajectory's frames come from: a file, an array, or a computation on another trajectory.</summary>
internal abstract class FrameSource
{
    public abstract int FrameCount { get; }

    public abstract int Dimension { get; }

    /// <summary>Whether any frame can have a periodic box.</summary>
    public virtual bool HasBox => false;

    /// <summary>The most numbers per frame at any step behind this source. It sets the size of a block.</summary>
    public virtual int Width => Dimension;

    /// <summary>
    /// Files behind these frames that neither their trajectory nor its sources name, such as a reference structure.
    /// </summary>
    public virtual IEnumerable<string?> OtherFiles => [];

    /// <summary>
    /// The same frames with other, ascending atoms of their files, from a source that finds those files by itself.
    /// </summary>
    public virtual FrameSource? WithAtoms(int[] atoms) => null;

    /// <summary>
    /// Writes the frames of <paramref name="range"/> row by row; every value is finite. <paramref name="boxes"/> is
    /// empty, or takes one box per frame if <see cref="HasBox"/>. Several threads call this at once.
    /// </summary>
    public abstract void Read(FrameRange range, Span<float> values, Span<PeriodicBox> boxes, RunContext run);
}
