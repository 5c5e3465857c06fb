namespace EmmaPS;

/// <summary>
/// The unpacked bytes of a file. Those that do not fit in the memory limit are let go, and unpacked again when they are
/// read.
/// </summary>
internal sealed class UnpackedContent
{
    /// <summary>A pass reads a file block by block, so the one in use must outlast a collection.</summary>
    private static readonly byte[]?[] InUse = new byte[1][];

    private readonly Func<ArraySegment<byte>> unpack;
    private readonly WeakReference<byte[]> recent;
    private readonly int offset;

    /// <param name="unpackAgain">Null for bytes that have no other source.</param>
    public UnpackedContent(ArraySegment<byte> bytes, Func<ArraySegment<byte>>? unpackAgain, long memoryLimit)
    {
        recent = new(bytes.Array!);
        offset = bytes.Offset;
        Count = bytes.Count;
        unpack =
            unpackAgain is null || MemoryBudget.TryCount(bytes.Array!, bytes.Array!.Length, memoryLimit)
                ? Holding(bytes)
                : unpackAgain;
    }

    public int Count { get; }

    public ArraySegment<byte> Bytes()
    {
        lock (recent)
        {
            if (!recent.TryGetTarget(out byte[]? bytes))
            {
                bytes = unpack().Array!;
                recent.SetTarget(bytes);
            }

            InUse[0] = bytes;
            return new ArraySegment<byte>(bytes, offset, Count);
        }
    }

    private static Func<ArraySegment<byte>> Holding(ArraySegment<byte> bytes) => () => bytes;
}
