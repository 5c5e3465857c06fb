using PureHDF;
using PureHDF.Filters;
using PureHDF.VOL.Native;

namespace EmmaPS;

/// <summary>
/// An open HDF5 file, for one thread. PureHDF is loaded when the first is opened. Paths are like /particles/all/box.
/// </summary>
internal sealed class Hdf5File
{
    /// <summary>Deflate packs at most 1,032 bytes into one.</summary>
    private const int MostPacking = 1032;

    /// <summary>A chunk may be larger than its array, and up to this size in a file however small.</summary>
    private const int UsualChunkBytes = 4 << 20;

    private const int LargestChunkBytes = 2_000_000_000;

    /// <summary>An index that can grow is divided into pages from this chunk on.</summary>
    private const int FirstPagedChunk = 131_060;

    private const string Repacking = "Write it anew with 'h5repack -f GZIP=1 old.h5 new.h5'.";

    private readonly bool hasNewIndices;
    private readonly NativeFile root;
    private readonly Hdf5Stream stream;

    static Hdf5File() => H5Filter.Register(new Hdf5Inflation());

    private Hdf5File(InputFile file, NativeFile root, Hdf5Stream stream)
    {
        File = file;
        this.root = root;

        // The version of the superblock follows the signature.
        hasNewIndices = file.Head(9)[8] >= 3;
        this.stream = stream;
    }

    public InputFile File { get; }

    /// <summary>Opens the file for the time of <paramref name="read"/>, and words the library's failures.</summary>
    /// <param name="target">Is handed on to <paramref name="read"/>, which cannot capture a span.</param>
    public static T Use<T>(InputFile file, RunContext run, Span<float> target, Func<Hdf5File, Span<float>, T> read)
    {
        using var stream = new Hdf5Stream(file, run);
        try
        {
            using var root = H5File.Open(stream, leaveOpen: true);
            return read(new Hdf5File(file, root, stream), target);
        }
        catch (Exception failure) when (failure is not (EmmaException or OperationCanceledException))
        {
            // The library throws the base class, and whatever a damaged index or size leads to.
            run.ThrowIfCancelled();
            throw Explained(failure, file, stream.Position);
        }
    }

    public bool Has(string path) => root.LinkExists(path);

    public bool IsGroup(string path) => Has(path) && root.Get(path) is IH5Group;

    public string[] GroupsIn(string path) =>
        [.. root.Group(path).Children().OfType<IH5Group>().Select(group => group.Name).Order(StringComparer.Ordinal)];

    /// <summary>Null unless there is an array of integers or floats of 4 or 8 bytes, with at most three axes.</summary>
    public Hdf5Array? Array(string path)
    {
        var dataset = Dataset(path);
        if (dataset is not { Space.Rank: <= 3, Type.Size: 4 or 8 })
            return null;
        if (dataset.Type.Class is not (H5DataTypeClass.FloatingPoint or H5DataTypeClass.FixedPoint))
            return null;
        return new Hdf5Array(dataset, stream, File, path);
    }

    /// <summary>The text in an array of one string; null if there is none.</summary>
    public string? Text(string path) =>
        Dataset(path) is { Space.Dimensions: [] or [1] } dataset && IsText(dataset.Type)
            ? dataset.Read<string[]>()[0]
            : null;

    /// <summary>None if the object has no such attribute of text.</summary>
    public string[] Texts(string path, string name) =>
        Attribute(path, name) is { } attribute && IsText(attribute.Type)
            ? [.. attribute.Read<string?[]>().Select(text => (text ?? "").Trim('\0', ' '))]
            : [];

    /// <summary>Null if the object has no such attribute of numbers.</summary>
    public double? Number(string path, string name)
    {
        var attribute = Attribute(path, name);
        return (attribute?.Type.Class, attribute?.Type.Size) switch
        {
            (H5DataTypeClass.FloatingPoint, 4) => attribute!.Read<float[]>()[0],
            (H5DataTypeClass.FloatingPoint, 8) => attribute!.Read<double[]>()[0],
            (H5DataTypeClass.FixedPoint, 4) => attribute!.Read<int[]>()[0],
            (H5DataTypeClass.FixedPoint, 8) => attribute!.Read<long[]>()[0],
            _ => null,
        };
    }

    private static bool IsText(IH5DataType type) =>
        type.Class is H5DataTypeClass.String or H5DataTypeClass.VariableLength;

    private static double Bytes(ulong[] shape, int itemBytes) =>
        shape.Aggregate((double)itemBytes, (product, length) => product * length);

    /// <summary>
    /// PureHDF 2.2 looks up the wrong chunks in the array indices of HDF5 1.10 if a later axis has room to grow, or if
    /// a growing index has pages. An array with two unlimited axes has a tree instead.
    /// </summary>
    private static bool IsMisindexed(NativeDataset dataset)
    {
        ulong[] shape = dataset.Space.Dimensions;
        ulong[] largest = dataset.Space.MaxDimensions;
        int unlimited = largest.Count(length => length == H5Constants.Unlimited);
        if (unlimited > 1)
            return false;
        double chunks = shape
            .Zip(dataset.Layout.Chunks, (length, chunk) => Math.Ceiling((double)length / chunk))
            .Aggregate(1.0, (product, count) => product * count);
        return !shape.Skip(1).SequenceEqual(largest.Skip(1)) || (unlimited == 1 && chunks > FirstPagedChunk);
    }

    private static EmmaException Explained(Exception failure, InputFile file, long position)
    {
        string reason = failure.GetBaseException().Message;
        if (reason.StartsWith("Could not find filter", StringComparison.Ordinal))
        {
            return file.Unsupported(
                $"is compressed with the HDF5 filter '{reason.Split('\'')[1]}'",
                "Write it anew with gzip or without compression, for example with h5py."
            );
        }

        if (reason.StartsWith("Byte order conversion", StringComparison.Ordinal))
        {
            return file.Unsupported(
                "is HDF5 with big-endian numbers",
                "Convert it to XTC or DCD, for example with MDTraj."
            );
        }
        string place = $"byte {Math.Clamp(position, 0, file.Length):N0}";
        var damage = file.Damaged(place, $"it is not whole HDF5 ({reason.TrimEnd('.')})");
        return EmmaException.Input(damage.Id, damage.Wording, failure.GetBaseException());
    }

    private IH5Attribute? Attribute(string path, string name)
    {
        var owner = root.Get(path);
        var attribute = owner.AttributeExists(name) ? owner.Attribute(name) : null;
        return attribute?.Space.Type == H5DataspaceType.Null ? null : attribute;
    }

    /// <summary>Its sizes are checked against that of the file, before anything is allocated for them.</summary>
    private NativeDataset? Dataset(string path)
    {
        if (!Has(path) || root.Get(path) is not NativeDataset dataset || dataset.Space.Type == H5DataspaceType.Null)
            return null;
        if (dataset.Layout.Class == H5DataLayoutClass.VirtualStorage)
            throw File.Unsupported($"has '{path}' as a virtual array over other files", "Import those files.");
        double most = (double)MostPacking * File.Length;
        ulong[] shape = dataset.Space.Dimensions;
        bool fits =
            dataset.Type.Size > 0 && Bytes(shape, dataset.Type.Size) <= most && shape.All(length => length <= most);
        if (dataset.Layout.Class == H5DataLayoutClass.Chunked)
        {
            double chunkBytes = Bytes(dataset.Layout.Chunks, dataset.Type.Size);
            fits &= dataset.Layout.Chunks.Length == shape.Length && chunkBytes > 0;
            fits &= chunkBytes <= Math.Clamp(most, UsualChunkBytes, LargestChunkBytes);
        }

        if (!fits)
            throw File.Damaged($"the array '{path}'", "it is larger than the file can hold");
        if (dataset.Layout.Class == H5DataLayoutClass.Chunked && hasNewIndices && IsMisindexed(dataset))
            throw File.Unsupported($"has '{path}' in a form of chunk index from HDF5 1.10", Repacking);
        return dataset;
    }
}
