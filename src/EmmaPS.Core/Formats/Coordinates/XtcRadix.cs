using System.Buffers.Binary;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace EmmaPS;

/// <summary>
/// Three integers that XTC stores as the one number (x·Ny + y)·Nz + z. Its bytes come lowest first in a stream whose
/// bits come highest first, and the last byte has only the bits that are left.
/// </summary>
internal readonly struct XtcRadix
{
    /// <summary>The fewest bits of a difference between neighbouring atoms.</summary>
    public const int FirstIndex = 9;

    /// <summary>A 64-bit load at any bit position holds at least this many.</summary>
    private const int WordBits = 56;

    private readonly ulong sizeY;
    private readonly ulong sizeZ;
    private readonly ulong inverseY;
    private readonly ulong inverseZ;
    private readonly ulong wholeBytes;
    private readonly ulong lastByte;
    private readonly int lastShift;
    private readonly bool fitsWord;

    public XtcRadix(uint sizeY, uint sizeZ, int bits)
    {
        this.sizeY = sizeY;
        this.sizeZ = sizeZ;
        Bits = bits;
        Half = Vector128.Create((int)sizeZ / 2, (int)sizeZ / 2, (int)sizeZ / 2, 0);

        // The high word of v·⌈2⁶⁴/N⌉ is ⌊v/N⌋ whenever v·N < 2⁶⁴ (Lemire, Kaser and Kurz 2019).
        fitsWord = bits <= WordBits && Math.Min(sizeY, sizeZ) > 1 && bits + BitOperations.Log2(sizeY | sizeZ) < 64;
        inverseY = ulong.MaxValue / sizeY + 1;
        inverseZ = ulong.MaxValue / sizeZ + 1;
        wholeBytes = (1UL << (bits & ~7)) - 1;
        lastByte = ((1UL << bits) - 1) & ~wholeBytes;
        lastShift = 8 - (bits & 7);
    }

    /// <summary>
    /// The format's sizes for differences of 9, 10, 11, … bits: close to the cube root of 2 to that power.
    /// </summary>
    public static ReadOnlySpan<int> Sizes =>
        [
            8,
            10,
            12,
            16,
            20,
            25,
            32,
            40,
            50,
            64,
            80,
            101,
            128,
            161,
            203,
            256,
            322,
            406,
            512,
            645,
            812,
            1024,
            1290,
            1625,
            2048,
            2580,
            3250,
            4096,
            5060,
            6501,
            8192,
            10321,
            13003,
            16384,
            20642,
            26007,
            32768,
            41285,
            52015,
            65536,
            82570,
            104031,
            131072,
            165140,
            208063,
            262144,
            330280,
            416127,
            524287,
            660561,
            832255,
            1048576,
            1321122,
            1664510,
            2097152,
            2642245,
            3329021,
            4194304,
            5284491,
            6658042,
            8388607,
            10568983,
            13316085,
            16777216,
        ];

    public static XtcRadix[] Differences { get; } =
    [.. Sizes.ToArray().Select((size, index) => new XtcRadix((uint)size, (uint)size, FirstIndex + index))];

    public int Bits { get; }

    /// <summary>What the writer added to a difference to make it positive.</summary>
    public Vector128<int> Half { get; }

    /// <summary>The stream from a bit position on, in the high bits of a word.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong Word(ReadOnlySpan<byte> stream, long position) =>
        BinaryPrimitives.ReadUInt64BigEndian(stream.Slice((int)(position >> 3), sizeof(ulong))) << (int)(position & 7);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector128<int> Read(ReadOnlySpan<byte> stream, long position)
    {
        if (!fitsWord)
            return ReadWide(stream, position);
        ulong bytes = BinaryPrimitives.ReverseEndianness(Word(stream, position));
        ulong xyz = (bytes & wholeBytes) | ((bytes >> lastShift) & lastByte);
        ulong xy = MultiplyHigh(xyz, inverseZ);
        ulong x = MultiplyHigh(xy, inverseY);
        return Vector128.Create(x | ((xy - x * sizeY) << 32), xyz - xy * sizeZ).AsInt32();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong MultiplyHigh(ulong a, ulong b) =>
        Bmi2.X64.IsSupported ? Bmi2.X64.MultiplyNoFlags(a, b) : Math.BigMul(a, b, out _);

    /// <summary>For systems over 65,000 grid steps across, which is 65 nm at the usual precision.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private Vector128<int> ReadWide(ReadOnlySpan<byte> stream, long position)
    {
        UInt128 xyz = 0;
        for (int done = 0; done < Bits; done += 8)
            xyz |= (UInt128)(Word(stream, position + done) >> (64 - Math.Min(8, Bits - done))) << done;
        var (xy, z) = UInt128.DivRem(xyz, sizeZ);
        var (x, y) = UInt128.DivRem(xy, sizeY);
        return Vector128.Create((int)x, (int)y, (int)z, 0);
    }
}
