using System.Diagnostics.CodeAnalysis;
using System.Numerics;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace EmmaPS;

/// <summary>
/// The fields of one saved record. Each getter checks what it returns, and names the place of a fault.
/// </summary>
internal sealed class SavedFields(JsonElement record, string place, AnalysisReader reader) : IFeatureFields
{
    public RunContext Run => reader.Run;

    /// <inheritdoc cref="AnalysisReader.Warn"/>
    public void Warn(string message) => reader.Warn(message);

    /// <summary>Where the analysis file is now.</summary>
    public string Folder => Path.GetDirectoryName(Path.GetFullPath(reader.Archive.Path))!;

    public EmmaException Damaged(string fault) => reader.Archive.Damaged(place, fault);

    public void Require([DoesNotReturnIf(false)] bool condition, string fault)
    {
        if (!condition)
            throw Damaged(fault);
    }

    /// <summary>False for a field that is missing or null.</summary>
    public bool Has(string name) => Field(name).ValueKind is not (JsonValueKind.Undefined or JsonValueKind.Null);

    /// <summary>The fields that the record has, null ones too.</summary>
    public IEnumerable<string> Names() => Record().EnumerateObject().Select(NameOf);

    public JsonNode? Node(string name) =>
        Has(name)
            ? JsonNode.Parse(Field(name).GetRawText(), documentOptions: new() { MaxDepth = AnalysisFile.DeepestJson })
            : null;

    public bool Flag(string name) =>
        Field(name) is { ValueKind: JsonValueKind.True or JsonValueKind.False } flag
            ? flag.GetBoolean()
            : throw Not(name, "true or false");

    public long Long(string name, long least = 0, long most = long.MaxValue) => ToLong(Field(name), name, least, most);

    public int Integer(string name, int least = 0, int most = int.MaxValue) => (int)Long(name, least, most);

    public int? OptionalInteger(string name, int least = int.MinValue, int most = int.MaxValue) =>
        Has(name) ? Integer(name, least, most) : null;

    public int[] Integers(string name, int least = 0, int most = int.MaxValue) =>
        List(name, item => (int)ToLong(item, name, least, most));

    public double Number(string name) => ToNumber(Field(name), name);

    public double? OptionalNumber(string name) => Has(name) ? Number(name) : null;

    public double Positive(string name)
    {
        double value = Number(name);
        return value > 0 && double.IsFinite(value) ? value : throw Not(name, "a number above 0");
    }

    public double[] Numbers(string name) => List(name, item => ToNumber(item, name));

    public string Text(string name) => ToText(Field(name), name);

    public string? OptionalText(string name) => Has(name) ? Text(name) : null;

    public string[] Texts(string name) => List(name, item => ToText(item, name));

    public string[]? OptionalTexts(string name) => Has(name) ? Texts(name) : null;

    /// <summary>The error for a word that a later release may have added.</summary>
    public EmmaException Unknown(string name) => FromLaterRelease($"the {name} '{Text(name)}'");

    public EmmaException FromLaterRelease(string what) => reader.Unknown(what);

    public T Choice<T>(string name)
        where T : struct, Enum =>
        Enum.GetNames<T>().Contains(Text(name)) ? Enum.Parse<T>(Text(name)) : throw Unknown(name);

    public T? OptionalChoice<T>(string name)
        where T : struct, Enum => Has(name) ? Choice<T>(name) : null;

    public Timing Step(string name = "timeStep") => new(Group(name).Positive("step"), Group(name).Text("unit"));

    public SavedFields Group(string name) => new(Field(name), $"{place}, {name}", reader);

    public SavedFields[] Groups(string name) =>
        [
            .. List(name, item => item)
                .Select((item, index) => new SavedFields(item, $"{place}, {name}[{index}]", reader)),
        ];

    public T Link<T>(string name)
        where T : class => ToLink<T>(Field(name), name);

    public T? OptionalLink<T>(string name)
        where T : class => Has(name) ? Link<T>(name) : null;

    public T[] Links<T>(string name)
        where T : class => List(name, item => ToLink<T>(item, name));

    /// <summary>Finite numbers. A null in <paramref name="shape"/> allows any length along that axis.</summary>
    public (T[] Values, int[] Shape) Array<T>(string name, params int?[] shape)
        where T : unmanaged, INumber<T>
    {
        var (values, found) = reader.Archive.Array<T>(Text(name))
            ?? throw Not(name, $"an array of {typeof(T).Name} numbers in the archive");
        if (found.Length != shape.Length || found.Where((length, axis) => length != (shape[axis] ?? length)).Any())
        {
            string foundShape = string.Join(", ", found);
            string wantedShape = string.Join(", ", shape.Select(length => length is null ? "any" : $"{length}"));
            throw Damaged($"'{name}' has the shape ({foundShape}), not ({wantedShape})");
        }

        foreach (var value in values)
        {
            if (!T.IsFinite(value))
                throw Damaged($"'{name}' holds {value}");
        }

        return (values, found);
    }

    public T[] Vector<T>(string name, int? length = null)
        where T : unmanaged, INumber<T> => Array<T>(name, [length]).Values;

    /// <summary>A vector whose values lie from <paramref name="least"/> to <paramref name="most"/>.</summary>
    public T[] Within<T>(string name, T least, T most, int? length = null)
        where T : unmanaged, INumber<T>
    {
        var values = Vector<T>(name, length);
        foreach (var value in values)
        {
            if (value < least || value > most)
                throw Damaged($"'{name}' holds {value}, which is outside {least} to {most}");
        }

        return values;
    }

    /// <summary>At least one index, each above the last and at most <paramref name="most"/>.</summary>
    public int[] Ascending(string name, int most = int.MaxValue)
    {
        int[] values = Within(name, 0, most);
        return values.Length > 0 && Ascends(values) ? values : throw Not(name, "an ascending list");
    }

    public float[] Rows(string name, int width, int? count = null) => Array<float>(name, count, width).Values;

    public DenseMatrix Dense(string name, int? rowCount, int? columnCount)
    {
        var (values, shape) = Array<double>(name, rowCount, columnCount);
        return new DenseMatrix(shape[0], shape[1], values);
    }

    /// <summary>Counts or probabilities, in compressed sparse rows.</summary>
    public SparseMatrix Sparse(string name, int size)
    {
        var saved = Group(name);
        int[] columns = saved.Within("indices", 0, size - 1);
        int[] starts = saved.Within("indptr", 0, columns.Length, size + 1);
        var matrix = new SparseMatrix(starts, columns, saved.Within("data", 0, double.MaxValue, columns.Length));
        bool IsInOrder(int row) => starts[row] <= starts[row + 1] && Ascends(matrix.ColumnsOf(row));
        bool coversColumns = starts[0] == 0 && starts[^1] == columns.Length;
        saved.Require(
            coversColumns && Enumerable.Range(0, size).All(IsInOrder),
            "its rows or columns are out of order"
        );
        return matrix;
    }

    IFeatureFields IFeatureFields.Group(string name) => Group(name);

    IReadOnlyList<IFeatureFields> IFeatureFields.Groups(string name) => Groups(name);

    private static bool Ascends(ReadOnlySpan<int> values)
    {
        for (int i = 1; i < values.Length; i++)
        {
            if (values[i] <= values[i - 1])
                return false;
        }

        return true;
    }

    private JsonElement Record() =>
        record.ValueKind == JsonValueKind.Object ? record : throw Damaged("it is missing, or is not a record");

    private JsonElement Field(string name) => Record().TryGetProperty(name, out var value) ? value : default;

    private string NameOf(JsonProperty property)
    {
        try
        {
            return property.Name;
        }
        catch (InvalidOperationException)
        {
            throw Damaged("the name of a field is not UTF-8");
        }
    }

    private EmmaException Not(string name, string wanted) => Damaged($"'{name}' is not {wanted}");

    private T[] List<T>(string name, Func<JsonElement, T> read) =>
        Field(name) is { ValueKind: JsonValueKind.Array } list
            ? [.. list.EnumerateArray().Select(read)]
            : throw Not(name, "a list");

    private long ToLong(JsonElement item, string name, long least, long most) =>
        item.ValueKind == JsonValueKind.Number && item.TryGetInt64(out long value) && value >= least && value <= most
            ? value
            : throw Not(name, $"a whole number from {least} to {most}");

    private double ToNumber(JsonElement item, string name) =>
        item.ValueKind == JsonValueKind.Number
            ? item.GetDouble()
            : ToText(item, name, "a number") switch
            {
                "NaN" => double.NaN,
                "Infinity" => double.PositiveInfinity,
                "-Infinity" => double.NegativeInfinity,
                _ => throw Not(name, "a number"),
            };

    private string ToText(JsonElement item, string name, string wanted = "text")
    {
        try
        {
            return item.GetString() ?? throw Not(name, wanted);
        }
        catch (InvalidOperationException)
        {
            // Another kind of value, or bytes that are not UTF-8.
            throw Not(name, wanted);
        }
    }

    private T ToLink<T>(JsonElement item, string name)
        where T : class =>
        reader.Follow((int)ToLong(item, name, 0, reader.Objects.Count - 1)) as T
        ?? throw Damaged($"'{name}' links to an object of the wrong type");
}
