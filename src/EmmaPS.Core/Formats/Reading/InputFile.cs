using System.Numerics;
using Microsoft.Win32.SafeHandles;

namespace EmmaPS;

/// <summary>
/// The bytes of a file as they were at the import, on disk or unpacked in memory. It holds no handle: each read opens
/// the file, so any number of files can be imported, and a running simulation can go on writing.
/// </summary>
internal sealed class InputFile
{
    private const int ChecksumBytes = 1024;

    private readonly DateTime written;
    private readonly long lengthOnDisk;
    private readonly UnpackedContent? content;

    private InputFile(FileStamp stamp, long lengthOnDisk, DateTime written, UnpackedContent? content = null)
    {
        Stamp = stamp;
        this.lengthOnDisk = lengthOnDisk;
        this.written = written;
        this.content = content;
    }

    /// <summary>Tells a job's worker which files its result depends on.</summary>
    public static event Action<string>? Opening;

    public FileStamp Stamp { get; }

    public string Path => Stamp.Path;

    public long Length => content?.Count ?? Stamp.Length;

    public static InputFile At(string path)
    {
        using var handle = OpenHandle(path);
        long length = LengthOf(handle, path);
        return new InputFile(
            new FileStamp(path, length, Checksum(handle, length)),
            length,
            File.GetLastWriteTimeUtc(handle)
        );
    }

    /// <summary>The file of an earlier import, without what has been added to it since.</summary>
    public static InputFile At(FileStamp stamp)
    {
        using var handle = OpenHandle(stamp.Path);
        var file = new InputFile(stamp, LengthOf(handle, stamp.Path), File.GetLastWriteTimeUtc(handle));
        file.RequireSameStart(handle);
        return file;
    }

    public static InputFile InMemory(string name, ArraySegment<byte> bytes) =>
        new(new FileStamp(name, bytes.Count, 0), bytes.Count, default, new UnpackedContent(bytes, null, 0));

    /// <summary>The same file with its content unpacked or recoded.</summary>
    public InputFile WithContent(Func<RunContext, ArraySegment<byte>> unpack, RunContext run) =>
        new(
            Stamp,
            lengthOnDisk,
            written,
            new UnpackedContent(unpack(run), () => unpack(new RunContext()), run.MemoryLimit)
        );

    public FileReader Open()
    {
        if (content is not null)
            return new FileReader(this, null, content.Bytes());
        var handle = OpenHandle(Path);
        try
        {
            long length = RandomAccess.GetLength(handle);
            if (length != lengthOnDisk)
                RequireSameStart(handle);
            else if (File.GetLastWriteTimeUtc(handle) != written)
                throw Changed("has been written to");
            return new FileReader(this, handle, default);
        }
        catch
        {
            handle.Dispose();
            throw;
        }
    }

    /// <summary>The first bytes, or fewer if the file is shorter.</summary>
    public byte[] Head(int count)
    {
        using var reader = Open();
        return reader.Read(0, (int)Math.Min(count, Length)).ToArray();
    }

    public EmmaException Changed(string how) =>
        EmmaException.Input("FileChanged", $"'{Path}' {how} since it was imported. Import it again.");

    public EmmaException Damaged(string place, string fault) =>
        EmmaException.Input("DamagedFile", $"'{Path}' is damaged at {place}: {fault}.");

    public EmmaException DamagedFrame(int frame, long offset, string fault) =>
        Damaged($"frame {frame} (byte {offset:N0})", fault);

    public EmmaException Empty(string things) => EmmaException.Input("EmptyFile", $"'{Path}' has no {things}.");

    public EmmaException NotA(string format, string reason) =>
        EmmaException.Input("WrongFormat", $"'{Path}' is not {format} file: {reason}.");

    public EmmaException Unsupported(string what, string advice) =>
        EmmaException.Input("UnsupportedFormat", $"'{Path}' {what}, which EmmaPS does not read. {advice}");

    /// <summary>A running or killed job leaves such a file.</summary>
    public void WarnOfCutFrame(int wholeFrames, RunContext run)
    {
        if (wholeFrames == 0)
            throw Damaged($"frame 0 (byte {Length:N0})", "the file ends before its first frame is complete");
        run.Warn(
            $"'{Path}' ends inside frame {wholeFrames}, as the file of a running or killed job does. "
                + $"The {Phrase.Count(wholeFrames, "whole frame")} before it can be used."
        );
    }

    public void WarnOfMissingFrames(long announced, int present, RunContext run) =>
        run.Warn(
            $"The header of '{Path}' announces {announced:N0} frames, but the file holds {present:N0}, "
                + "which are read. It may have been cut short."
        );

    public override string ToString() => Path;

    private static SafeFileHandle OpenHandle(string path)
    {
        Opening?.Invoke(path);
        return File.OpenHandle(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete);
    }

    private static long LengthOf(SafeFileHandle handle, string path)
    {
        try
        {
            return RandomAccess.GetLength(handle);
        }
        catch (NotSupportedException)
        {
            throw EmmaException.Argument(
                "NotAFile",
                $"'{path}' is a pipe or a device, which cannot be read twice. Save its content to a file."
            );
        }
    }

    private static uint Checksum(SafeFileHandle handle, long length)
    {
        Span<byte> tail = stackalloc byte[(int)Math.Min(length, ChecksumBytes)];
        uint sum = uint.MaxValue;
        int read = RandomAccess.Read(handle, tail, length - tail.Length);
        foreach (byte value in tail[..read])
            sum = BitOperations.Crc32C(sum, value);
        return sum;
    }

    private void RequireSameStart(SafeFileHandle handle)
    {
        long length = RandomAccess.GetLength(handle);
        if (length < Stamp.Length)
            throw Changed($"has shrunk from {Stamp.Length:N0} to {length:N0} bytes");
        if (Checksum(handle, Stamp.Length) != Stamp.Checksum)
            throw Changed("has been replaced");
    }
}
