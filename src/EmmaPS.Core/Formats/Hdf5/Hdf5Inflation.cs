using System.IO.Compression;
using System.Runtime.InteropServices;
using PureHDF.Filters;

namespace EmmaPS;

/// <summary>HDF5's deflate filter. Unlike PureHDF's own, it never unpacks more than a chunk can hold.</summary>
internal sealed class Hdf5Inflation : IH5Filter
{
    /// <summary>For what other filters add to a chunk, such as a checksum.</summary>
    private const int SpareBytes = 64;

    public ushort FilterId => DeflateFilter.Id;

    public string Name => "deflate";

    public Memory<byte> Filter(FilterInfo info)
    {
        var packed = MemoryMarshal.TryGetArray<byte>(info.Buffer, out var array) ? array : info.Buffer.ToArray();
        using var source = new MemoryStream(packed.Array!, packed.Offset, packed.Count);
        using var stream = new ZLibStream(source, CompressionMode.Decompress);
        byte[] chunk = GC.AllocateUninitializedArray<byte>(info.ChunkSize + SpareBytes);
        return chunk.AsMemory(0, stream.ReadAtLeast(chunk, chunk.Length, throwOnEndOfStream: false));
    }

    public uint[] GetParameters(uint[] chunkDimensions, uint typeSize, Dictionary<string, object>? options) =>
        throw new NotSupportedException("EmmaPS writes no HDF5.");
}
