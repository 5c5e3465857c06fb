using System.Buffers;
using System.Buffers.Binary;
using System.Runtime.CompilerServices;

namespace EmmaPS;

/// <summary>GROMACS XTC, laid out as <see cref="XtcFrames"/> describes.</summary>
internal sealed class XtcEncoder(Trajectory trajectory, int decimals, RunContext run) : AtomEncoder(trajectory, run)
{
    /// <summary>Grid points, and the extent of a frame, are 32-bit integers.</summary>
    private const double LongestExtent = int.MaxValue - 2;

    private readonly float precision = (float)Math.Pow(10, decimals);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void WriteFrame(Stream output, int frame, ReadOnlySpan<float> values, PeriodicBox box)
    {
        Write(output, XtcFrames.Magic, AtomCount, frame);
        Write(output, [(float)(Picoseconds(frame) ?? 0), .. box.ToArray()]);
        Write(output, AtomCount);
        if (AtomCount <= XtcFrames.MostPlainAtoms)
        {
            Write(output, values);
            return;
        }

        int[] grid = ArrayPool<int>.Shared.Rent(values.Length);
        Span<int> lower = [int.MaxValue, int.MaxValue, int.MaxValue];
        Span<int> upper = [int.MinValue, int.MinValue, int.MinValue];
        for (int i = 0; i < values.Length; i++)
        {
            double point = Math.Round((double)values[i] * precision);
            grid[i] = (int)point;
            int axis = i % 3;
            lower[axis] = Math.Min(lower[axis], grid[i]);
            upper[axis] = Math.Max(upper[axis], grid[i]);
            if (Math.Abs(point) > LongestExtent || (long)upper[axis] - lower[axis] > LongestExtent)
            {
                throw OutOfRange(
                    frame,
                    i,
                    values[i],
                    $"XTC with {decimals} decimals spans at most {LongestExtent / precision:N0} nm"
                );
            }
        }

        byte[] packed = ArrayPool<byte>.Shared.Rent(XtcFrames.MostBytesPerAtom * AtomCount + sizeof(int));
        var (differenceBits, byteCount) = new XtcPacker(grid.AsSpan(0, values.Length), lower, upper, packed).Pack();
        Write(output, precision);
        Write(output, [.. lower, .. upper, differenceBits, byteCount]);
        packed.AsSpan(byteCount, 3).Clear();
        output.Write(packed, 0, (byteCount + 3) / 4 * 4);
        ArrayPool<byte>.Shared.Return(packed);
        ArrayPool<int>.Shared.Return(grid);
    }

    private static void Write(Stream output, params ReadOnlySpan<float> numbers)
    {
        foreach (float number in numbers)
            Write(output, BitConverter.SingleToInt32Bits(number));
    }

    private static void Write(Stream output, params ReadOnlySpan<int> numbers)
    {
        Span<byte> bytes = stackalloc byte[sizeof(int)];
        foreach (int number in numbers)
        {
            BinaryPrimitives.WriteInt32BigEndian(bytes, number);
            output.Write(bytes);
        }
    }
}
