using System.Buffers.Binary;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace EmmaPS;

/// <summary>Numbers in either byte order. .NET runs on little-endian machines only.</summary>
internal static class BinaryNumbers
{
    public static int Int32At(this ReadOnlySpan<byte> bytes, int offset, bool bigEndian = true) =>
        bigEndian
            ? BinaryPrimitives.ReadInt32BigEndian(bytes[offset..])
            : BinaryPrimitives.ReadInt32LittleEndian(bytes[offset..]);

    public static long Int64At(this ReadOnlySpan<byte> bytes, int offset, bool bigEndian = true) =>
        bigEndian
            ? BinaryPrimitives.ReadInt64BigEndian(bytes[offset..])
            : BinaryPrimitives.ReadInt64LittleEndian(bytes[offset..]);

    /// <summary>A float of <paramref name="size"/> bytes: 4 or 8.</summary>
    public static double RealAt(this ReadOnlySpan<byte> bytes, int offset, int size, bool bigEndian = true) =>
        size == sizeof(float)
            ? BitConverter.Int32BitsToSingle(bytes.Int32At(offset, bigEndian))
            : BitConverter.Int64BitsToDouble(bytes.Int64At(offset, bigEndian));

    /// <summary>Fills <paramref name="values"/> from big-endian floats of 4 or 8 bytes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void CopyReals(this ReadOnlySpan<byte> bytes, int size, Span<float> values)
    {
        if (size == sizeof(float))
        {
            BinaryPrimitives.ReverseEndianness(
                MemoryMarshal.Cast<byte, int>(bytes)[..values.Length],
                MemoryMarshal.Cast<float, int>(values)
            );
        }
        else
        {
            for (int i = 0; i < values.Length; i++)
                values[i] = (float)BinaryPrimitives.ReadDoubleBigEndian(bytes[(i * sizeof(double))..]);
        }
    }

    /// <summary>Three cell vectors as nine big-endian floats.</summary>
    public static PeriodicBox BoxAt(this ReadOnlySpan<byte> bytes, int offset, int size)
    {
        Span<float> cell = stackalloc float[9];
        bytes[offset..].CopyReals(size, cell);
        return new PeriodicBox(new Vector3(cell), new Vector3(cell[3..]), new Vector3(cell[6..]));
    }

    /// <summary>Multiplies in place, and gives the position of the first value that is not finite, or -1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int ScaleAndCheck(Span<float> values, float scale)
    {
        // x - x is 0 for a finite x, and NaN otherwise.
        var vectors = MemoryMarshal.Cast<float, Vector<float>>(values);
        var faults = Vector<float>.Zero;
        foreach (ref var vector in vectors)
        {
            vector *= scale;
            faults += vector - vector;
        }

        int done = vectors.Length * Vector<float>.Count;
        foreach (ref float value in values[done..])
            value *= scale;
        for (int i = faults == Vector<float>.Zero ? done : 0; i < values.Length; i++)
        {
            if (!float.IsFinite(values[i]))
                return i;
        }

        return -1;
    }

    /// <summary>Rounds to float32. False if a result is not finite.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static bool TryNarrow(ReadOnlySpan<double> values, Span<float> results)
    {
        int half = Vector<double>.Count;
        int done = 0;
        for (; done + 2 * half <= values.Length; done += 2 * half)
        {
            var lower = new Vector<double>(values[done..]);
            var upper = new Vector<double>(values[(done + half)..]);
            Vector.Narrow(lower, upper).CopyTo(results[done..]);
        }

        for (; done < values.Length; done++)
            results[done] = (float)values[done];
        return ScaleAndCheck(results[..values.Length], 1) < 0;
    }
}
