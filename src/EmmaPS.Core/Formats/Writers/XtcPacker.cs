using System.Buffers;
using System.Buffers.Binary;
using System.Runtime.CompilerServices;
using static EmmaPS.XtcDecoder;

namespace EmmaPS;

/// <summary>
/// Packs the grid points of one frame into the bits that <see cref="XtcDecoder"/> describes. The format lets the width
/// of the differences drift from group to group; this packer keeps one width per frame, the one that gives the fewest
/// bits.
/// </summary>
internal ref struct XtcPacker
{
    /// <summary>The most atoms that this packer lets follow a full one.</summary>
    private const int LongestRun = 8;

    /// <summary>After a set flag: three times the run length, plus 1 for an unchanged width.</summary>
    private const int RunLengthBits = 5;

    /// <summary>In bits. The three differences of an atom are joined in a 64-bit integer.</summary>
    private const int WidestDifference = 60;

    /// <summary>With the bits of an unfinished byte, this many still fit a 64-bit integer.</summary>
    private const int MostBitsAtOnce = 56;

    private readonly ReadOnlySpan<int> grid;
    private readonly ReadOnlySpan<int> lower;
    private readonly Span<byte> bytes;
    private readonly uint sizeX;
    private readonly uint sizeY;
    private readonly uint sizeZ;
    private readonly int fullBits;
    private readonly bool isJoint;
    private ulong pending;
    private int pendingBits;
    private int byteCount;

    public XtcPacker(ReadOnlySpan<int> grid, ReadOnlySpan<int> lower, ReadOnlySpan<int> upper, Span<byte> bytes)
    {
        this.grid = grid;
        this.lower = lower;
        this.bytes = bytes;
        sizeX = (uint)(upper[0] - lower[0] + 1);
        sizeY = (uint)(upper[1] - lower[1] + 1);
        sizeZ = (uint)(upper[2] - lower[2] + 1);
        isJoint = (sizeX | sizeY | sizeZ) <= LargestJointSize;
        fullBits = isJoint ? JointBitsOf(sizeX, sizeY, sizeZ) : BitsOf(sizeX) + BitsOf(sizeY) + BitsOf(sizeZ);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (int DifferenceBits, int ByteCount) Pack()
    {
        int count = grid.Length / 3;
        int[] buffer = ArrayPool<int>.Shared.Rent(2 * count);
        Span<int> toPrevious = buffer.AsSpan(0, count);
        Span<int> toSecondLast = buffer.AsSpan(count, count);
        for (int atom = 1; atom < count; atom++)
        {
            toPrevious[atom] = Reach(atom, atom - 1);
            toSecondLast[atom] = Reach(atom, Math.Max(0, atom - 2));
        }
        int bits = BestWidth(toPrevious, toSecondLast);
        int size = XtcRadix.Sizes[bits - XtcRadix.FirstIndex];
        for (int atom = 0, previousRun = -1; atom < count; )
        {
            // A group a, b, c, d is stored as b in full, then a − b, c − a and d − c.
            int run = RunFrom(atom, size / 2, toPrevious, toSecondLast);
            int last = run == 0 ? atom : atom + 1;
            WriteFull(last);
            if (run == previousRun)
                Write(0, 1);
            else
                Write((uint)((1 << RunLengthBits) + 3 * run + 1), 1 + RunLengthBits);
            for (int i = 0; i < run; i++)
            {
                int next = i == 0 ? atom : atom + i + 1;
                ulong joint = 0;
                for (int axis = 0; axis < 3; axis++)
                    joint = joint * (uint)size + (uint)(grid[3 * next + axis] - grid[3 * last + axis] + size / 2);
                WriteJoint(joint, bits);
                last = next;
            }

            atom += run + 1;
            previousRun = run;
        }

        Write(0, (8 - pendingBits) % 8);
        ArrayPool<int>.Shared.Return(buffer);
        return (bits, byteCount);
    }

    /// <summary>
    /// How many atoms can follow <paramref name="atom"/> in its group with differences below <paramref name="half"/>.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int RunFrom(int atom, int half, ReadOnlySpan<int> toPrevious, ReadOnlySpan<int> toSecondLast)
    {
        int run = 0;
        while (
            run < LongestRun
            && atom + run + 1 < toPrevious.Length
            && (run == 1 ? toSecondLast : toPrevious)[atom + run + 1] < half
        )
        {
            run++;
        }

        return run;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private readonly int BestWidth(ReadOnlySpan<int> toPrevious, ReadOnlySpan<int> toSecondLast)
    {
        int best = XtcRadix.FirstIndex;
        long fewest = long.MaxValue;
        int widest = Math.Min(fullBits, WidestDifference);
        for (int bits = XtcRadix.FirstIndex; bits <= widest && (long)bits * toPrevious.Length < fewest; bits++)
        {
            long total = 0;
            int half = XtcRadix.Sizes[bits - XtcRadix.FirstIndex] / 2;
            int previousRun = -1;
            for (int atom = 0; atom < toPrevious.Length; )
            {
                int run = RunFrom(atom, half, toPrevious, toSecondLast);
                total += fullBits + 1 + (run == previousRun ? 0 : RunLengthBits) + run * bits;
                atom += run + 1;
                previousRun = run;
            }

            if (total < fewest)
            {
                best = bits;
                fewest = total;
            }
        }

        return best;
    }

    /// <summary>The largest difference along an axis.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly int Reach(int atom, int other) =>
        Math.Max(
            Math.Abs(grid[3 * atom] - grid[3 * other]),
            Math.Max(
                Math.Abs(grid[3 * atom + 1] - grid[3 * other + 1]),
                Math.Abs(grid[3 * atom + 2] - grid[3 * other + 2])
            )
        );

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void WriteFull(int atom)
    {
        uint x = (uint)(grid[3 * atom] - lower[0]);
        uint y = (uint)(grid[3 * atom + 1] - lower[1]);
        uint z = (uint)(grid[3 * atom + 2] - lower[2]);
        if (isJoint)
        {
            WriteJoint(((UInt128)x * sizeY + y) * sizeZ + z, fullBits);
            return;
        }

        Write(x, BitsOf(sizeX));
        Write(y, BitsOf(sizeY));
        Write(z, BitsOf(sizeZ));
    }

    /// <summary>Lowest byte first; the last byte has only the bits that are left.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void WriteJoint(UInt128 number, int bits)
    {
        for (; bits > MostBitsAtOnce; bits -= 8, number >>= 8)
            Write((byte)number, 8);

        // Reversed, the whole bytes stand at the top of the word. Two shifts, since one of 64 bits would do nothing.
        ulong rest = (ulong)number;
        int wholeBits = bits & ~7;
        ulong wholeBytes = BinaryPrimitives.ReverseEndianness(rest) >> 1 >> (63 - wholeBits);
        Write((wholeBytes << (bits - wholeBits)) | (rest >> wholeBits), bits);
    }

    /// <summary>Highest bit first.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Write(ulong value, int bits)
    {
        pending = (pending << bits) | value;
        pendingBits += bits;

        // A whole word is stored where there is room. Later bits overwrite what is not yet a finished byte.
        if (BinaryPrimitives.TryWriteUInt64BigEndian(bytes[byteCount..], pending << (64 - pendingBits)))
        {
            byteCount += pendingBits >> 3;
            pendingBits &= 7;
        }

        for (; pendingBits >= 8; pendingBits -= 8)
            bytes[byteCount++] = (byte)(pending >> (pendingBits - 8));
    }
}
