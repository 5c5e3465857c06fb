using System.Buffers;
using System.Buffers.Binary;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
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
        FindReaches(toPrevious, toSecondLast);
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
                WriteJoint(Difference(next, last, size), bits);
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

    /// <summary>
    /// Follows <see cref="RunFrom"/> through the frame for one half size in each lane. Counts the groups, and those
    /// among them whose run differs from the one before.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static (Vector<int> Groups, Vector<int> Changes) CountGroups(
        Vector<int> halves,
        ReadOnlySpan<int> toPrevious,
        ReadOnlySpan<int> toSecondLast
    )
    {
        // A comparison gives −1 where it holds, so subtracting it counts.
        var groups = Vector<int>.One;
        var changes = Vector<int>.Zero;
        var run = Vector<int>.Zero;
        var previousRun = new Vector<int>(-1);
        for (int atom = 1; atom < toPrevious.Length; atom++)
        {
            var isNear = Vector.ConditionalSelect(
                Vector.Equals(run, Vector<int>.One),
                Vector.LessThan(new Vector<int>(toSecondLast[atom]), halves),
                Vector.LessThan(new Vector<int>(toPrevious[atom]), halves)
            );
            var follows = isNear & Vector.LessThan(run, new Vector<int>(LongestRun));
            groups -= ~follows;
            changes -= ~(follows | Vector.Equals(run, previousRun));
            previousRun = Vector.ConditionalSelect(follows, previousRun, run);
            run = follows & (run + Vector<int>.One);
        }

        return (groups, changes - ~Vector.Equals(run, previousRun));
    }

    /// <summary>The largest difference along an axis.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Reach(Vector128<int> point, Vector128<int> other)
    {
        var along = Vector128.Abs(point - other);
        var alongY = Vector128.Shuffle(along, Vector128.Create(1));
        var alongZ = Vector128.Shuffle(along, Vector128.Create(2));
        return Vector128.Max(along, Vector128.Max(alongY, alongZ)).ToScalar();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private readonly void FindReaches(Span<int> toPrevious, Span<int> toSecondLast)
    {
        var previous = Point(0);
        var secondLast = previous;
        for (int atom = 1; atom < toPrevious.Length; atom++)
        {
            var point = Point(atom);
            toPrevious[atom] = Reach(point, previous);
            toSecondLast[atom] = Reach(point, secondLast);
            secondLast = previous;
            previous = point;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private readonly int BestWidth(ReadOnlySpan<int> toPrevious, ReadOnlySpan<int> toSecondLast)
    {
        int best = XtcRadix.FirstIndex;
        long fewest = long.MaxValue;
        long atomCount = toPrevious.Length;
        int widest = Math.Min(fullBits, WidestDifference);
        Span<int> halves = stackalloc int[Vector<int>.Count];
        for (int first = XtcRadix.FirstIndex; first <= widest && first * atomCount < fewest; first += halves.Length)
        {
            int widthCount = Math.Min(halves.Length, widest + 1 - first);
            for (int lane = 0; lane < widthCount; lane++)
                halves[lane] = XtcRadix.Sizes[first + lane - XtcRadix.FirstIndex] / 2;
            var (groups, changes) = CountGroups(new Vector<int>(halves), toPrevious, toSecondLast);
            for (int lane = 0; lane < widthCount; lane++)
            {
                int bits = first + lane;
                long groupBits = (fullBits + 1L) * groups[lane] + (long)RunLengthBits * changes[lane];
                long total = groupBits + bits * (atomCount - groups[lane]);
                if (total < fewest)
                {
                    best = bits;
                    fewest = total;
                }
            }
        }

        return best;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly Vector128<int> Point(int atom) =>
        Vector128.Create(grid[3 * atom], grid[3 * atom + 1], grid[3 * atom + 2], 0);

    /// <summary>The three differences from another atom, as digits to the base <paramref name="size"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly ulong Difference(int atom, int other, int size)
    {
        ulong x = (uint)(grid[3 * atom] - grid[3 * other] + size / 2);
        ulong y = (uint)(grid[3 * atom + 1] - grid[3 * other + 1] + size / 2);
        ulong z = (uint)(grid[3 * atom + 2] - grid[3 * other + 2] + size / 2);
        return (x * (uint)size + y) * (uint)size + z;
    }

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
