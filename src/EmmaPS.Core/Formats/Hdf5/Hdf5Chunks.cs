using System.Numerics;
using System.Runtime.CompilerServices;
using PureHDF.Selections;
using PureHDF.VOL.Native;

namespace EmmaPS;

/// <summary>
/// Stands in for PureHDF's cache during one read, and copies the wanted numbers out of each chunk that passes. The
/// axes are called frames, atoms and x, y, z; an array with fewer has a length of 1 along the others.
/// </summary>
/// <param name="target">Pinned, with <paramref name="width"/> numbers for each of <paramref name="rows"/>.</param>
internal sealed unsafe class Hdf5Chunks<T>(Hdf5Array array, ulong[] chunkShape, FrameRange rows, T* target, int width)
    : IReadingChunkCache
    where T : unmanaged, INumberBase<T>
{
    private readonly int[] size = [.. array.Shape.Concat([1, 1]).Take(3).Select(length => checked((int)length))];
    private readonly int[] chunk = [.. chunkShape.Concat([1UL, 1UL]).Take(3).Select(length => (int)length)];
    private readonly HashSet<ulong> copied = [];
    private Memory<byte> last;

    private int AtomsWanted => width / size[2];

    /// <summary>A selection with a number in every chunk that is wanted, and in no other.</summary>
    public HyperslabSelection OneNumberEach()
    {
        int firstChunk = rows.Start / chunk[0];
        int lastChunk = rows[rows.Count - 1] / chunk[0];
        var frames =
            rows.Stride > chunk[0] ? rows : new FrameRange(firstChunk * chunk[0], lastChunk - firstChunk + 1, chunk[0]);
        int rank = array.Shape.Length;
        ulong[] OnAxes(params int[] values) => [.. values.Take(rank).Select(value => (ulong)value)];
        return new HyperslabSelection(
            rank,
            starts: OnAxes(frames.Start, 0, 0),
            strides: OnAxes(frames.Stride, chunk[1], chunk[2]),
            counts: OnAxes(frames.Count, Covering(AtomsWanted, chunk[1]), Covering(size[2], chunk[2])),
            blocks: OnAxes(1, 1, 1)
        );
    }

    public Memory<byte> GetChunk(ulong chunkIndex, Func<Memory<byte>> chunkReader)
    {
        // What the library itself takes from a chunk is not used, so any chunk serves for a repeated request.
        if (copied.Add(chunkIndex))
        {
            last = array.Load(chunkReader, (long)chunk[0] * chunk[1] * chunk[2]);
            var (alongOthers, alongAxes) = Math.DivRem((long)chunkIndex, Covering(size[2], chunk[2]));
            var (alongFrames, alongAtoms) = Math.DivRem(alongOthers, Covering(size[1], chunk[1]));
            Copy(last.Span, (int)alongFrames * chunk[0], (int)alongAtoms * chunk[1], (int)alongAxes * chunk[2]);
        }

        return last;
    }

    /// <summary>The number of pieces that cover a length.</summary>
    private static int Covering(long length, int piece) => (int)((length + piece - 1) / piece);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Copy(ReadOnlySpan<byte> bytes, int firstFrame, int firstAtom, int firstAxis)
    {
        var values = new Span<T>(target, rows.Count * width);
        int atoms = Math.Min(chunk[1], AtomsWanted - firstAtom);
        int axes = Math.Min(chunk[2], size[2] - firstAxis);

        // Where a chunk holds x, y and z together, a frame's atoms are one run of numbers.
        bool isOneRun = chunk[2] == size[2];
        int runs = isOneRun ? 1 : atoms;
        int runBytes = (isOneRun ? atoms * axes : axes) * array.ItemBytes;
        int first = Covering(Math.Max(0, firstFrame - rows.Start), rows.Stride);
        for (int i = first; i < rows.Count && rows[i] - firstFrame < chunk[0]; i++)
        {
            for (int atom = 0; atom < runs; atom++)
            {
                int from = ((rows[i] - firstFrame) * chunk[1] + atom) * chunk[2];
                int to = i * width + (firstAtom + atom) * size[2] + firstAxis;
                array.Convert(bytes.Slice(from * array.ItemBytes, runBytes), values[to..]);
            }
        }
    }
}
