using System.IO.Compression;
using System.IO.Hashing;

namespace EmmaPS;

/// <summary>
/// Reads a zip entry up to its stated length and sums its checksum, which ZipArchive does not verify.
/// </summary>
internal sealed class CheckedEntry(ZipArchiveEntry entry) : Stream
{
    private readonly Stream content = entry.Open();
    private readonly Crc32 checksum = new();
    private long position;

    public override bool CanRead => true;

    public override bool CanSeek => false;

    public override bool CanWrite => false;

    public override long Length => entry.Length;

    public override long Position
    {
        get => position;
        set => throw new NotSupportedException();
    }

    public void RequireIntact()
    {
        if (position != Length)
            throw new InvalidDataException($"it has {position:N0} bytes of data, not the stated {Length:N0}");
        if (checksum.GetCurrentHashAsUInt32() != entry.Crc32)
            throw new InvalidDataException("its checksum is wrong");
    }

    public override int Read(Span<byte> buffer)
    {
        int count = content.Read(buffer[..(int)Math.Min(buffer.Length, Length - position)]);
        checksum.Append(buffer[..count]);
        position += count;
        return count;
    }

    public override int Read(byte[] buffer, int offset, int count) => Read(buffer.AsSpan(offset, count));

    public override void Flush() { }

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();

    public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    protected override void Dispose(bool disposing)
    {
        if (disposing)
            content.Dispose();
        base.Dispose(disposing);
    }
}
