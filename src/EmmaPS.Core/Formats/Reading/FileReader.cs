using System.Buffers;
using Microsoft.Win32.SafeHandles;

namespace EmmaPS;

/// <summary>One thread's window on an open file. It reads ahead while the requests lie close together.</summary>
internal sealed class FileReader(InputFile file, SafeFileHandle? handle, ArraySegment<byte> content) : IDisposable
{
    /// <summary>A request that starts within this distance of the window's end counts as reading on.</summary>
    private const int NearBytes = 4096;

    /// <summary>The bytes that are read ahead grow fourfold at each read, up to this.</summary>
    private const int MostAhead = 1 << 17;

    private byte[] window = [];
    private long windowStart;
    private int windowLength;
    private int ahead;

    public InputFile File => file;

    /// <summary>
    /// The bytes stay valid until the next call. <paramref name="padding"/> adds that many of any value.
    /// </summary>
    public ReadOnlySpan<byte> Read(long offset, int count, int padding = 0)
    {
        long start = offset - windowStart;
        if (start >= 0 && start + count <= windowLength && start + count + padding <= window.Length)
            return window.AsSpan((int)start, count + padding);
        RequireWithin(offset, count);
        bool readsOn = start >= 0 && start < windowLength + NearBytes;
        ahead = readsOn && count < MostAhead / 4 ? Math.Clamp(4 * ahead, NearBytes, MostAhead) : 0;
        int length = (int)Math.Min(count + ahead, file.Length - offset);
        if (window.Length < length + padding)
        {
            Release();
            window = ArrayPool<byte>.Shared.Rent(length + padding);
        }

        CopyTo(offset, window.AsSpan(0, length));
        windowStart = offset;
        windowLength = length;
        return window.AsSpan(0, count + padding);
    }

    /// <summary>As <see cref="Read"/>, but stops at the end of the file.</summary>
    public ReadOnlySpan<byte> ReadUpTo(long offset, int count) =>
        Read(offset, (int)Math.Min(count, file.Length - offset));

    public void CopyTo(long offset, Span<byte> target)
    {
        RequireWithin(offset, target.Length);
        if (handle is null)
        {
            content.AsSpan((int)offset, target.Length).CopyTo(target);
            return;
        }

        for (int done = 0, read; done < target.Length; done += read)
        {
            read = RandomAccess.Read(handle, target[done..], offset + done);
            if (read == 0)
                throw file.Changed("has shrunk");
        }
    }

    /// <summary>Fills <paramref name="values"/> from big-endian floats of 4 or 8 bytes.</summary>
    public void CopyReals(long offset, int size, Span<float> values)
    {
        for (int done = 0, count; done < values.Length; done += count)
        {
            count = Math.Min(MostAhead, values.Length - done);
            Read(offset + (long)done * size, count * size).CopyReals(size, values.Slice(done, count));
        }
    }

    public void Dispose()
    {
        Release();
        handle?.Dispose();
    }

    private void RequireWithin(long offset, int count)
    {
        if (offset < 0 || count < 0 || offset > file.Length - count)
        {
            throw file.Damaged(
                $"byte {Math.Clamp(offset, 0, file.Length):N0}",
                "the file ends before the data that it announces"
            );
        }
    }

    private void Release()
    {
        if (window.Length > 0)
            ArrayPool<byte>.Shared.Return(window);
        window = [];
        windowLength = 0;
    }
}
