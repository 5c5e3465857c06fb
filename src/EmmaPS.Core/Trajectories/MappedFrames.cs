using System.Buffers;

namespace EmmaPS;

/// <summary>Frames computed one for one from those of another trajectory, a megabyte of input at a time.</summary>
/// <param name="input">What is read. It has the frames of <see cref="Input"/>, and may have further columns.</param>
internal abstract class MappedFrames(Trajectory input) : FrameSource
{
    /// <summary>1 MB of input, which is still in the cache when it is mapped.</summary>
    private const int ValuesPerPiece = 1 << 18;

    public virtual Trajectory Input => input;

    public sealed override int FrameCount => input.FrameCount;

    public sealed override int Width => Math.Max(Dimension, input.Frames.Width);

    public sealed override void Read(FrameRange range, Span<float> values, Span<PeriodicBox> boxes, RunContext run)
    {
        int length = Math.Clamp(ValuesPerPiece / input.Dimension, 1, Math.Max(1, range.Count));
        var inputBoxes = new PeriodicBox[input.Frames.HasBox ? length : 0];
        float[] buffer = ArrayPool<float>.Shared.Rent(length * input.Dimension);
        foreach (var (offset, piece) in range.Split(length))
        {
            run.ThrowIfCancelled();
            var pieceBoxes = inputBoxes.AsSpan(0, Math.Min(piece.Count, inputBoxes.Length));
            var frames = input.View(piece, buffer, pieceBoxes, run);
            Map(frames, pieceBoxes, values.Slice(offset * Dimension, piece.Count * Dimension));
            if (HasBox && !boxes.IsEmpty)
                pieceBoxes.CopyTo(boxes[offset..]);
        }

        ArrayPool<float>.Shared.Return(buffer);
    }

    /// <summary>
    /// Computes whole frames; <paramref name="boxes"/> is empty if the input has none. A frame's result must not
    /// depend on which frames it is computed with.
    /// </summary>
    protected abstract void Map(ReadOnlySpan<float> frames, ReadOnlySpan<PeriodicBox> boxes, Span<float> results);
}
