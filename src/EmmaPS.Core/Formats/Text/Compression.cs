using System.Buffers.Binary;
using System.IO.Compression;
using System.IO.Hashing;
using SharpCompress.Compressors.BZip2;
using SharpCompress.Compressors.ZStandard;
using SharpCompress.Compressors.ZStandard.Unsafe;
using XZStream = SharpCompress.Compressors.Xz.XZStream;

namespace EmmaPS;

/// <summary>
/// gzip, bzip2, xz and zstd. A file may hold several streams in a row, as parallel compressors and cat write them.
/// SharpCompress loads with the first method that names it, so other files never need it.
/// </summary>
internal static class Compression
{
    /// <summary>Enough for the longest signature, which is bzip2's.</summary>
    private const int SignatureBytes = 10;

    /// <summary>
    /// The window of zstd --long=31, the largest there is. Only the part that gets filled takes memory.
    /// </summary>
    private const int LargestWindowLog = 31;

    private static readonly string[] Extensions = [".gz", ".bz2", ".xz", ".zst", ".zstd"];

    private enum Method
    {
        None,
        Gzip,
        Bzip2,
        Xz,
        Zstd,
    }

    public static bool IsNamedBy(string path) => Extensions.Contains(Path.GetExtension(path).ToLowerInvariant());

    public static bool Recognizes(InputFile file) => MethodOf(file.Head(SignatureBytes)) != Method.None;

    public static ArraySegment<byte> Unpack(InputFile file, RunContext run)
    {
        var method = MethodOf(file.Head(SignatureBytes));
        if (method == Method.Gzip)
            return Inflate(file, run);
        try
        {
            return Unpacking.ReadAll(Streams(file, method), file, run);
        }
        catch (NotImplementedException)
        {
            throw file.Unsupported("is compressed with a filter other than LZMA2", "Unpack it with xz -d.");
        }
        catch (Exception failure) when (ShowsDamage(failure))
        {
            throw file.Damaged("its compressed data", "they are cut short or cannot be unpacked");
        }
    }

    /// <summary>The library reports damage with exceptions of many types.</summary>
    private static bool ShowsDamage(Exception failure) =>
        failure is EndOfStreamException or not (EmmaException or OperationCanceledException or IOException);

    private static Method MethodOf(ReadOnlySpan<byte> head) =>
        head switch
        {
            [0x1F, 0x8B, 8, ..] => Method.Gzip,

            // "BZh" and the block size, then the digits of π before a block, or those of √π in an empty stream.
            [0x42, 0x5A, 0x68, > 0x30 and <= 0x39, 0x31, 0x41, 0x59, 0x26, 0x53, 0x59] => Method.Bzip2,
            [0x42, 0x5A, 0x68, > 0x30 and <= 0x39, 0x17, 0x72, 0x45, 0x38, 0x50, 0x90] => Method.Bzip2,
            [0xFD, 0x37, 0x7A, 0x58, 0x5A, 0, ..] => Method.Xz,
            [0x28, 0xB5, 0x2F, 0xFD, ..] => Method.Zstd,

            // pzstd starts with a skippable frame.
            [>= 0x50 and <= 0x5F, 0x2A, 0x4D, 0x18, ..] => Method.Zstd,
            _ => Method.None,
        };

    /// <summary>Each stream must be read to its end before the next is asked for.</summary>
    private static IEnumerable<Stream> Streams(InputFile file, Method method)
    {
        using var reader = file.Open();
        using var packed = new BufferedStream(new InputStream(file), 1 << 16);
        while (packed.Position < file.Length)
        {
            if (MethodOf(reader.ReadUpTo(packed.Position, SignatureBytes)) != method)
            {
                throw file.Damaged(
                    $"byte {packed.Position:N0}",
                    "its compressed data are cut short or followed by others"
                );
            }
            using var stream = Decoder(packed, method);
            yield return stream;

            // xz allows zeros between and after its streams.
            while (packed.Position < file.Length && reader.Read(packed.Position, 1)[0] == 0)
                packed.ReadByte();
        }
    }

    private static Stream Decoder(Stream packed, Method method)
    {
        if (method == Method.Xz)
            return new XZStream(packed);
        if (method == Method.Bzip2)
        {
            return BZip2Stream.Create(
                packed,
                SharpCompress.Compressors.CompressionMode.Decompress,
                decompressConcatenated: false,
                leaveOpen: true
            );
        }

        var zstd = new DecompressionStream(packed);
        zstd.SetParameter(ZSTD_dParameter.ZSTD_d_windowLogMax, LargestWindowLog);
        return zstd;
    }

    private static ArraySegment<byte> Inflate(InputFile file, RunContext run)
    {
        using var stream = new GZipStream(new InputStream(file), CompressionMode.Decompress);
        var content = Unpacking.ReadAll(stream, file, run);

        // GZipStream takes a cut file for a shorter one. The last member's trailer gives its length and checksum.
        using var reader = file.Open();
        var trailer = reader.Read(Math.Max(0, file.Length - 8), 8);
        uint checksum = BinaryPrimitives.ReadUInt32LittleEndian(trailer);
        uint length = BinaryPrimitives.ReadUInt32LittleEndian(trailer[4..]);
        if (length > content.Count || Crc32.HashToUInt32(content.AsSpan(content.Count - (int)length)) != checksum)
            throw file.Damaged($"byte {file.Length:N0}", "its compressed data are cut short");
        return content;
    }
}
