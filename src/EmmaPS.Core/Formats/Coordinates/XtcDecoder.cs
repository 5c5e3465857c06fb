using System.Buffers;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace EmmaPS;

/// <summary>
/// Unpacks the coordinates of an XTC frame. They are integers on a grid, in groups: one atom in full, a flag, and a run
/// of atoms as small differences, each from the one before. A set flag is followed by five bits, which hold three times
/// the new run length plus 0, 1 or 2 for a narrower, equal or wider difference in the groups after this one.
/// </summary>
internal static class XtcDecoder
{
    /// <summary>The full atom, and the run of ten that five bits can announce.</summary>
    public const int LongestGroup = 11;

    /// <summary>Bytes past the end of the stream that one damaged group can reach.</summary>
    public const int Padding = 128;

    /// <summary>Past this size, the three integers of a full atom are stored one by one.</summary>
    public const uint LargestJointSize = 0xFFFFFF;

    /// <summary>Fills <paramref name="positions"/> with the first atoms; false if the frame is damaged.</summary>
    /// <param name="header">
    /// Precision, three lower bounds, three upper bounds, and the bits of the first differences.
    /// </param>
    public static bool TryDecode(
        ReadOnlySpan<byte> header,
        ReadOnlySpan<byte> stream,
        long byteCount,
        int atomCount,
        Span<float> positions
    )
    {
        // A group may run past the last atom that is wanted, and each atom is stored with a fourth lane.
        float[] buffer = ArrayPool<float>.Shared.Rent(positions.Length + 3 * LongestGroup + 1);
        bool intact = TryDecode(header, stream, byteCount, 3 * atomCount, positions.Length, buffer);
        buffer.AsSpan(0, positions.Length).CopyTo(positions);
        ArrayPool<float>.Shared.Return(buffer);
        return intact;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static bool TryDecode(
        ReadOnlySpan<byte> header,
        ReadOnlySpan<byte> stream,
        long byteCount,
        int total,
        int wanted,
        Span<float> values
    )
    {
        float precision = (float)header.RealAt(0, sizeof(float));
        var lower = Vector128.Create(header.Int32At(4), header.Int32At(8), header.Int32At(12), 0);
        var upper = Vector128.Create(header.Int32At(16), header.Int32At(20), header.Int32At(24), 0);
        var extent = (upper - lower).AsUInt32();
        if (
            !(precision > 0)
            || Vector128.LessThanAny(upper, lower)
            || Vector128.EqualsAny(extent, Vector128<uint>.AllBitsSet)
        )
        {
            return false;
        }

        var sizes = extent + Vector128<uint>.One;
        bool joint = (sizes[0] | sizes[1] | sizes[2]) <= LargestJointSize;
        var full = joint ? new XtcRadix(sizes[1], sizes[2], JointBitsOf(sizes[0], sizes[1], sizes[2])) : default;
        var spacing = Vector128.Create(1 / precision);
        var farthest = Vector128<uint>.Zero;
        var differences = XtcRadix.Differences;
        int level = header.Int32At(28) - XtcRadix.FirstIndex;
        int run = 0;
        int done = 0;
        long position = 0;
        long end = 8 * Math.Min(byteCount, stream.Length - Padding);
        while (done < wanted)
        {
            if (position > end)
                return false;
            var atom = joint ? full.Read(stream, position) : ReadSeparate(stream, position, sizes);
            position += joint ? full.Bits : BitsOf(sizes[0]) + BitsOf(sizes[1]) + BitsOf(sizes[2]);

            // The next six bits. The highest, worth 32, is the flag; without it the other five belong to what follows.
            int flags = (int)(XtcRadix.Word(stream, position) >> 58);
            position++;
            int change = 0;
            if (flags >= 32)
            {
                run = (flags - 32) * 11 >> 5; // a third, for numbers below 32
                change = flags - 32 - 3 * run - 1;
                position += 5;
            }

            if (run == 0)
            {
                Store(atom, values, done);
            }
            else
            {
                if ((uint)level >= (uint)differences.Length)
                    return false;
                ref readonly var radix = ref differences[level];
                var leader = atom;
                for (int i = 0; i < run; i++)
                {
                    atom += radix.Read(stream, position) - radix.Half;
                    position += radix.Bits;

                    // The writer swaps a group's first two atoms, which puts water's oxygen between its hydrogens.
                    if (i == 0)
                        Store(atom, values, done);
                    Store(i == 0 ? leader : atom, values, done + 3 * (i + 1));
                }
            }

            done += 3 * (run + 1);
            level += change;
        }

        // An intact frame stays within its atoms, bits and bounds, and leaves less than a word of its bits unread.
        return done <= total
            && position <= end
            && (done < total || end - position < 32)
            && Vector128.LessThanOrEqualAll(farthest, extent);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        void Store(Vector128<int> atom, Span<float> target, int at)
        {
            farthest = Vector128.Max(farthest, atom.AsUInt32());
            (Vector128.ConvertToSingle(atom + lower) * spacing).CopyTo(target[at..]);
        }
    }

    public static int BitsOf(uint size) => BitOperations.Log2(size) + 1;

    /// <summary>The bits of a full atom whose three integers are stored as one number.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int JointBitsOf(uint sizeX, uint sizeY, uint sizeZ) =>
        (int)UInt128.Log2((UInt128)sizeX * sizeY * sizeZ) + 1;

    private static Vector128<int> ReadSeparate(ReadOnlySpan<byte> stream, long position, Vector128<uint> sizes)
    {
        var atom = Vector128<int>.Zero;
        for (int axis = 0; axis < 3; axis++)
        {
            atom = atom.WithElement(axis, (int)(XtcRadix.Word(stream, position) >> (64 - BitsOf(sizes[axis]))));
            position += BitsOf(sizes[axis]);
        }

        return atom;
    }
}
