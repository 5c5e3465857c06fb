using System.Buffers;
using System.Runtime.CompilerServices;

namespace EmmaPS;

/// <summary>Some columns of a file's frames. The others are held for a megabyte or one frame at a time.</summary>
internal sealed class PickedColumns(FrameSource whole, int[] columns) : FrameSource
{
    private const int ValuesPerPiece = 1 << 18;

    /// <summary>Files with one selection share its columns.</summary>
    private static readonly ConditionalWeakTable<int[], int[]> ColumnsOfAtoms = [];

    public override int FrameCount => whole.FrameCount;

    public override int Dimension => columns.Length;

    public override bool HasBox => whole.HasBox;

    public override int Width => Math.Max(Dimension, whole.Width);

    /// <summary>
    /// x, y and z of ascending <paramref name="atoms"/>. A coordinate file is not read past the last of them.
    /// </summary>
    public static FrameSource OfAtoms(FrameSource frames, int[] atoms)
    {
        if (frames is CoordinateFrames coordinates)
            frames = coordinates.FirstAtoms(atoms[^1] + 1);
        return frames.Dimension == 3 * atoms.Length
            ? frames
            : new PickedColumns(
                frames,
                ColumnsOfAtoms.GetValue(atoms, picked => [.. picked.SelectMany(atom => Enumerable.Range(3 * atom, 3))])
            );
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Read(FrameRange range, Span<float> values, Span<PeriodicBox> boxes, RunContext run)
    {
        int width = whole.Dimension;
        int length = Math.Clamp(ValuesPerPiece / width, 1, Math.Max(1, range.Count));
        float[] buffer = ArrayPool<float>.Shared.Rent(length * width);
        foreach (var (offset, piece) in range.Split(length))
        {
            whole.Read(
                piece,
                buffer.AsSpan(0, piece.Count * width),
                boxes.IsEmpty ? [] : boxes.Slice(offset, piece.Count),
                run
            );
            for (int frame = 0; frame < piece.Count; frame++)
            {
                var row = values.Slice((offset + frame) * columns.Length, columns.Length);
                for (int i = 0; i < row.Length; i++)
                    row[i] = buffer[frame * width + columns[i]];
            }
        }

        ArrayPool<float>.Shared.Return(buffer);
    }
}
