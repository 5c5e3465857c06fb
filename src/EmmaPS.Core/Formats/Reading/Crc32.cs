using System.Runtime.CompilerServices;

namespace EmmaPS;

/// <summary>The checksum of gzip and zip files (RFC 1952), which the runtime computes but does not expose.</summary>
internal static class Crc32
{
    private static readonly uint[] Remainders =
    [
        .. Enumerable
            .Range(0, 256)
            .Select(value =>
                Enumerable.Range(0, 8).Aggregate((uint)value, (sum, _) => (sum >> 1) ^ (sum % 2 * 0xEDB88320))
            ),
    ];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static uint Of(ReadOnlySpan<byte> bytes, uint ofEarlierBytes = 0)
    {
        uint sum = ~ofEarlierBytes;
        uint[] remainders = Remainders;
        foreach (byte value in bytes)
            sum = remainders[(byte)(sum ^ value)] ^ (sum >> 8);
        return ~sum;
    }
}
