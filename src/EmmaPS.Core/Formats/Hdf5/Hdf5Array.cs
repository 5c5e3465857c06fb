using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using PureHDF;
using PureHDF.Selections;
using PureHDF.VOL.Native;

namespace EmmaPS;

/// <summary>
/// Numbers in an open HDF5 file, as rows along the first axis. PureHDF finds and unpacks the data, and they are copied
/// here: the library would copy atom by atom, and would give zeros for what was never written.
/// </summary>
internal sealed class Hdf5Array(NativeDataset dataset, Hdf5Stream stream, InputFile file, string path)
{
    /// <summary>The bytes of one read from an array that has no chunks.</summary>
    private const int PieceBytes = 1 << 20;

    public string Path => path;

    /// <summary>Empty for a single number.</summary>
    public long[] Shape { get; } = [.. dataset.Space.Dimensions.Select(length => (long)length)];

    public int ItemBytes { get; } = dataset.Type.Size;

    public bool IsInteger { get; } = dataset.Type.Class == H5DataTypeClass.FixedPoint;

    private int RowCount => ReadLimits.Require(Shape is [] ? 1 : Shape[0], ReadLimits.Frames, "rows", file);

    private long RowLength => Shape.Skip(1).Aggregate(1L, (product, length) => product * length);

    public T[] ReadAll<T>()
        where T : unmanaged, INumberBase<T>
    {
        var values = new T[ReadLimits.Require(RowCount * RowLength, ReadLimits.Frames, "numbers in one array", file)];
        Read<T>(new FrameRange(0, RowCount), values);
        return values;
    }

    /// <summary>Reads as many of each row's first numbers as <paramref name="values"/> has room for.</summary>
    public unsafe void Read<T>(FrameRange rows, Span<T> values)
        where T : unmanaged, INumberBase<T>
    {
        if (values.IsEmpty)
            return;
        if (dataset.Layout.Class != H5DataLayoutClass.Chunked)
        {
            ReadPlain(rows, values);
            return;
        }

        fixed (T* target = values)
        {
            var chunks = new Hdf5Chunks<T>(this, dataset.Layout.Chunks, rows, target, values.Length / rows.Count);
            Touch(chunks.OneNumberEach(), new H5DatasetAccess(ChunkCache: chunks));
        }
    }

    /// <summary>The numbers in bytes of this array.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Convert<T>(ReadOnlySpan<byte> bytes, Span<T> target)
        where T : unmanaged, INumberBase<T>
    {
        if (IsInteger && ItemBytes == sizeof(int))
            Copy(MemoryMarshal.Cast<byte, int>(bytes), target);
        else if (IsInteger)
            Copy(MemoryMarshal.Cast<byte, long>(bytes), target);
        else if (ItemBytes == sizeof(float))
            Copy(MemoryMarshal.Cast<byte, float>(bytes), target);
        else
            Copy(MemoryMarshal.Cast<byte, double>(bytes), target);
    }

    /// <summary>A chunk of <paramref name="length"/> numbers, which must come from this file.</summary>
    public Memory<byte> Load(Func<Memory<byte>> readChunk, long length)
    {
        long reads = stream.DataReads;
        var chunk = readChunk();
        if (stream.DataReads == reads)
            throw NeverWritten();
        if (chunk.Length != length * ItemBytes)
            throw file.Damaged($"the array '{path}'", "a chunk has the wrong size");
        return chunk;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Copy<TFrom, T>(ReadOnlySpan<TFrom> source, Span<T> target)
        where TFrom : unmanaged, INumberBase<TFrom>
        where T : unmanaged, INumberBase<T>
    {
        if (typeof(TFrom) == typeof(T))
        {
            MemoryMarshal.Cast<TFrom, T>(source).CopyTo(target);
            return;
        }

        for (int i = 0; i < source.Length; i++)
            target[i] = T.CreateTruncating(source[i]);
    }

    private void ReadPlain<T>(FrameRange rows, Span<T> values)
        where T : unmanaged, INumberBase<T>
    {
        // Reading the first number shows where the array starts. A compact one is held in its own description.
        long reads = stream.DataReads;
        ulong[] ones = [.. Shape.Select(_ => 1UL)];
        Touch(Shape is [] ? null : new HyperslabSelection(Shape.Length, new ulong[Shape.Length], ones), default);
        byte[]? compact = dataset.Layout.Class == H5DataLayoutClass.Compact ? dataset.Read<byte[]>() : null;
        if (compact is null && stream.DataReads == reads)
            throw NeverWritten();
        int width = values.Length / rows.Count;
        long rowBytes = RowLength * ItemBytes;
        for (int i = 0; i < rows.Count; i++)
        {
            for (int done = 0, count; done < width; done += count)
            {
                count = Math.Min(width - done, PieceBytes / ItemBytes);
                long offset = rows[i] * rowBytes + (long)done * ItemBytes;
                var bytes = compact is null
                    ? stream.Reader.Read(stream.DataOffset + offset, count * ItemBytes)
                    : compact.AsSpan((int)offset, count * ItemBytes);
                Convert(bytes, values[(i * width + done)..]);
            }
        }
    }

    /// <summary>Has the library read these numbers, for the sake of where it finds them.</summary>
    private void Touch(Selection? selection, H5DatasetAccess access)
    {
        if (ItemBytes == sizeof(float))
            dataset.Read<float[]>(access, selection);
        else
            dataset.Read<double[]>(access, selection);
    }

    private EmmaException NeverWritten() =>
        file.Damaged($"the array '{path}'", "some of its numbers were never written, or are kept in another file");
}
