using System.Buffers.Binary;
using System.IO.Compression;
using System.IO.Hashing;
using System.Text;

namespace EmmaPS;

/// <summary>Takes off the layers that a file's first bytes show: gzip, and UTF-16 or UTF-32.</summary>
internal static class Unpacking
{
    /// <summary>The content as it would be on disk without gzip.</summary>
    public static InputFile Gunzip(InputFile file, RunContext run) =>
        file.Head(3) is [0x1F, 0x8B, 8] ? file.WithContent(inner => Inflate(file, inner), run) : file;

    /// <summary>The content as UTF-8, or in the single-byte code page that it was saved in.</summary>
    public static InputFile AsText(InputFile file, RunContext run)
    {
        file = Gunzip(file, run);
        Encoding? wide = file.Head(4) switch
        {
            [0xFF, 0xFE, 0, 0] or [> 0, 0, 0, 0] => Encoding.UTF32,
            [0, 0, 0xFE, 0xFF] => new UTF32Encoding(bigEndian: true, byteOrderMark: true),
            [0xFF, 0xFE, ..] or [> 0, 0, > 0, 0] => Encoding.Unicode,
            [0xFE, 0xFF, ..] or [0, > 0, 0, > 0] => Encoding.BigEndianUnicode,
            _ => null,
        };
        return wide is null
            ? file
            : file.WithContent(
                inner =>
                {
                    using var stream = Encoding.CreateTranscodingStream(new InputStream(file), wide, Encoding.UTF8);
                    return ReadAll(stream, file, inner);
                },
                run
            );
    }

    /// <summary>Grows with what really comes out of the stream, never with a size that the file claims.</summary>
    public static ArraySegment<byte> ReadAll(Stream stream, InputFile file, RunContext run)
    {
        var bytes = new byte[4096];
        try
        {
            for (int count = 0; ; )
            {
                run.ThrowIfCancelled();
                if (count == ReadLimits.UnpackedBytes)
                    throw TooLarge(file);
                if (count == bytes.Length)
                    Array.Resize(ref bytes, (int)Math.Min(2L * count, ReadLimits.UnpackedBytes));
                int read = stream.Read(bytes, count, Math.Min(bytes.Length - count, 1 << 22));
                if (read == 0)
                    return new ArraySegment<byte>(bytes, 0, count);
                count += read;
            }
        }
        catch (InvalidDataException)
        {
            throw file.Damaged("its compressed data", "they cannot be unpacked");
        }
    }

    public static EmmaException TooLarge(InputFile file) =>
        EmmaException.Limit(
            "TooLarge",
            $"'{file}' unpacks to more than the limit of {Phrase.Bytes(ReadLimits.UnpackedBytes)}. "
                + "Save it uncompressed, and text as UTF-8; it is then read in blocks at any size."
        );

    private static ArraySegment<byte> Inflate(InputFile file, RunContext run)
    {
        using var stream = new GZipStream(new InputStream(file), CompressionMode.Decompress);
        var content = ReadAll(stream, file, run);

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
