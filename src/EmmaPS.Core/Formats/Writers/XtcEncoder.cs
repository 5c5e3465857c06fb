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
        Span<int> lower = stackalloc int[3];
        Span<int> upper = stackalloc int[3];
        for (int axis = 0; axis < 3; axis++)
            (lower[axis], upper[axis]) = PlaceOnGrid(frame, values, axis, grid);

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

    /// <summary>Rounds the positions along one axis, and gives the lowest and the highest grid point.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (int Lowest, int Highest) PlaceOnGrid(int frame, ReadOnlySpan<float> values, int axis, int[] grid)
    {
        double scale = precision;
        double lowest = double.PositiveInfinity;
        double highest = double.NegativeInfinity;
        for (int i = axis; i < values.Length; i += 3)
        {
            double point = Math.Round(values[i] * scale);
            lowest = double.MinNative(lowest, point);
            highest = double.MaxNative(highest, point);
            bool fits = Math.Abs(point) <= LongestExtent && highest - lowest <= LongestExtent;
            if (!fits)
                throw TooWide(frame, i, values[i]);
            grid[i] = double.ConvertToIntegerNative<int>(point);
        }

        return ((int)lowest, (int)highest);
    }

    private EmmaException TooWide(int frame, int column, float value) =>
        OutOfRange(
            frame,
            column,
            value,
            $"XTC with {decimals} decimals spans at most {LongestExtent / precision:N0} nm"
        );
}
