using System.Text;

namespace EmmaPS;

/// <summary>Takes off the layers that a file's first bytes show: compression, and UTF-16 or UTF-32.</summary>
internal static class Unpacking
{
    /// <summary>The content as it would be on disk without compression.</summary>
    public static InputFile Decompressed(InputFile file, RunContext run) =>
        Compression.Recognizes(file) ? file.WithContent(inner => Compression.Unpack(file, inner), run) : file;

    /// <summary>The content as UTF-8, or in the single-byte code page that it was saved in.</summary>
    public static InputFile AsText(InputFile file, RunContext run)
    {
        file = Decompressed(file, run);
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

    public static ArraySegment<byte> ReadAll(Stream stream, InputFile file, RunContext run) =>
        ReadAll([stream], file, run);

    /// <summary>Grows with what really comes out of the streams, never with a size that the file claims.</summary>
    public static ArraySegment<byte> ReadAll(IEnumerable<Stream> streams, InputFile file, RunContext run)
    {
        var bytes = new byte[4096];
        int count = 0;
        try
        {
            foreach (var stream in streams)
            {
                int read;
                do
                {
                    run.ThrowIfCancelled();
                    if (count == ReadLimits.UnpackedBytes)
                        throw TooLarge(file);
                    if (count == bytes.Length)
                        Array.Resize(ref bytes, (int)Math.Min(2L * count, ReadLimits.UnpackedBytes));
                    read = stream.Read(bytes, count, Math.Min(bytes.Length - count, 1 << 22));
                    count += read;
                } while (read > 0);
            }
        }
        catch (InvalidDataException)
        {
            throw file.Damaged("its compressed data", "they cannot be unpacked");
        }

        return new ArraySegment<byte>(bytes, 0, count);
    }

    public static EmmaException TooLarge(InputFile file) =>
        EmmaException.Limit(
            "TooLarge",
            $"'{file}' unpacks to more than the limit of {Phrase.Bytes(ReadLimits.UnpackedBytes)}. "
                + "Save it uncompressed, and text as UTF-8; it is then read in blocks at any size."
        );
}
