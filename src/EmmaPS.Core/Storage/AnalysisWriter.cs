using System.Globalization;
using System.IO.Compression;
using System.Numerics;
using System.Text.Json.Nodes;

namespace EmmaPS;

/// <summary>Numbers the objects of one file, each after those that it links to, and writes their arrays.</summary>
internal sealed class AnalysisWriter(ZipArchive archive, string path, AnalysisFile? basis, RunContext run)
    : IArrayWriter
{
    public const string PartType = "part";
    public const string BasisType = "basis-object";

    /// <summary>An array is written in pieces of this many numbers, so that Ctrl+C is answered between them.</summary>
    private const int ValuesPerPiece = 1 << 20;

    private readonly Dictionary<object, int> numbers = new(ReferenceEqualityComparer.Instance);
    private readonly Dictionary<string, int> equalRecords = [];
    private readonly Dictionary<(object Values, string Shape), string> arrays = [];
    private readonly Dictionary<object, Dictionary<object, (string Name, int Index)>> parts = [];
    private readonly Dictionary<object, int> inBasis = Numbered(basis?.Objects ?? []);

    private readonly Dictionary<FileStamp, SourceFile> sources = [];

    public RunContext Run => run;

    public string Folder { get; } = Path.GetDirectoryName(Path.GetFullPath(path))!;

    public JsonArray Records { get; } = [];

    public List<object> Objects { get; } = [];

    /// <summary>JSON has no infinity and no NaN, so these are text.</summary>
    public static JsonNode? Number(double? value) =>
        value is { } number && !double.IsFinite(number) ? number.ToString(CultureInfo.InvariantCulture) : value;

    public static JsonArray? List<T>(IEnumerable<T>? items, Func<T, JsonNode?> write) =>
        items is null ? null : new JsonArray([.. items.Select(write)]);

    public static JsonArray? List(IEnumerable<string>? texts) => List(texts, text => text);

    public static JsonArray? List(IEnumerable<int>? integers) => List(integers, integer => integer);

    public static JsonArray? List(IEnumerable<double>? values) => List(values, value => Number(value));

    public static JsonObject? Step(Timing? timing) =>
        timing is var (step, unit) ? new JsonObject { ["step"] = step, ["unit"] = unit } : null;

    /// <summary>The number of an object, which is saved at its first mention.</summary>
    public JsonNode? Link(object? value)
    {
        if (value is null)
            return null;
        run.ThrowIfCancelled();
        if (!numbers.TryGetValue(value, out int number))
        {
            number = Add(value);
            numbers[value] = number;
        }

        return number;
    }

    public JsonArray Links(IEnumerable<object> values) => List(values, Link)!;

    /// <summary>The one record of a file, however many trajectories read it.</summary>
    public SourceFile Source(FileStamp stamp)
    {
        if (!sources.ContainsKey(stamp))
            sources[stamp] = SourceFile.Of(stamp, run);
        return sources[stamp];
    }

    /// <summary>From the analysis file, with slashes on every platform.</summary>
    public string RelativePath(string file) =>
        Path.GetRelativePath(Folder, file).Replace(Path.DirectorySeparatorChar, '/');

    /// <summary>The name of the .npy entry; an array that several objects share is written once.</summary>
    public JsonNode? Array<T>(T[]? values, params int[] shape)
        where T : unmanaged, INumber<T>
    {
        if (values is null)
            return null;
        if (shape.Length == 0)
            shape = [values.Length];
        var key = (values, string.Join(',', shape));
        if (arrays.TryGetValue(key, out string? name))
            return name;
        name = $"array{arrays.Count}";
        arrays[key] = name;

        // Labels and indices shrink many times over, and floats hardly at all.
        using var entry = CreateEntry($"{name}.npy", compress: values is int[] or long[]);
        NpyHeader.Write<T>(entry, shape);
        foreach (var (_, piece) in new FrameRange(0, values.Length).Split(ValuesPerPiece))
        {
            run.ThrowIfCancelled();
            NpyArray.WriteItems<T>(entry, values.AsSpan(piece.Start, piece.Count));
        }
        return name;
    }

    public JsonNode? Rows(float[]? values, int width) => Array(values, (values?.Length ?? 0) / width, width);

    public JsonNode? Dense(DenseMatrix? matrix) =>
        matrix is null ? null : Array(matrix.Values, matrix.RowCount, matrix.ColumnCount);

    public JsonObject? Sparse(SparseMatrix? matrix) =>
        matrix is null
            ? null
            : new JsonObject
            {
                ["data"] = Array(matrix.Values),
                ["indices"] = Array(matrix.Columns),
                ["indptr"] = Array(matrix.RowStarts),
            };

    public Stream CreateEntry(string name, bool compress)
    {
        var entry = archive.CreateEntry(name, compress ? CompressionLevel.Fastest : CompressionLevel.NoCompression);
        entry.LastWriteTime = AnalysisFile.EntryDate;
        return entry.Open();
    }

    /// <summary>The first position of each object.</summary>
    private static Dictionary<object, int> Numbered(IReadOnlyList<object> objects)
    {
        Dictionary<object, int> positions = new(ReferenceEqualityComparer.Instance);
        foreach (var (position, value) in objects.Index())
            positions.TryAdd(value, position);
        return positions;
    }

    private int Add(object value)
    {
        if (inBasis.TryGetValue(value, out int shared))
            return Append(value, BasisType, new JsonObject { ["index"] = shared });
        var codec = Codecs.For(value)
            ?? throw EmmaException.Argument(
                "WrongInput",
                $"An object of type {value.GetType().Name} cannot be saved in an analysis file."
            );
        if (codec.FindOwner(value) is { } owner && PartsOf(owner).TryGetValue(value, out var part))
        {
            return Append(
                value,
                PartType,
                new JsonObject
                {
                    ["of"] = Link(owner),
                    ["name"] = part.Name,
                    ["index"] = part.Index,
                }
            );
        }

        var record = codec.Save(value, this);
        if (!codec.MergesEqual)
            return Append(value, codec.Name, record);
        string text = codec.Name + record.ToJsonString();
        if (!equalRecords.ContainsKey(text))
            equalRecords[text] = Append(value, codec.Name, record);
        return equalRecords[text];
    }

    private int Append(object value, string type, JsonObject record)
    {
        record.Insert(0, "type", type);
        Records.Add((JsonNode)record);
        Objects.Add(value);
        return Objects.Count - 1;
    }

    private Dictionary<object, (string Name, int Index)> PartsOf(object owner)
    {
        if (parts.TryGetValue(owner, out var places))
            return places;
        places = [];
        parts[owner] = places;
        foreach (var (name, list) in Codecs.For(owner)?.FindParts(owner) ?? [])
        {
            foreach (var (index, part) in list.Index())
                places[part] = (name, index);
        }

        return places;
    }
}
