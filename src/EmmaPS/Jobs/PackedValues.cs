using System.Collections;
using System.Collections.Specialized;
using System.Text.Json.Nodes;

namespace EmmaPS.Commands;

/// <summary>
/// Carries PowerShell values between processes. Models become the items of an analysis file, and what holds them
/// becomes JSON: a list of a tag and its content. The same values always give the same JSON.
/// </summary>
internal sealed class PackedValues(List<object> items)
{
    /// <summary>Deeper than real data go, so a value that contains itself is caught.</summary>
    private const int MostLevels = 32;

    public JsonNode? Pack(object? value, int level = 0)
    {
        if (level > MostLevels)
        {
            throw EmmaException.Argument(
                "WrongInput",
                $"A value for or from a job is nested more than {MostLevels} levels deep, or contains itself."
            );
        }

        JsonArray Tagged(string tag, IEnumerable<object?> content) =>
            new([tag, .. content.Select(part => Pack(part, level + 1))]);
        switch (Inputs.Bare(value))
        {
            case null:
                return null;
            case string text:
                return text;
            case int number:
                return number;
            case bool flag:
                return flag;
            case SwitchParameter flag:
                return flag.IsPresent;
            case double number:
                return new JsonArray("double", BitConverter.DoubleToInt64Bits(number));
            case float number:
                return new JsonArray("float", BitConverter.SingleToInt32Bits(number));
            case Enum choice:
                return $"{choice}";
            case TimeValue time:
                return FormattableString.Invariant($"{time.Value:R}{time.Unit}");
            // PowerShell reads 2us and 2s as numbers with a type suffix, but keeps their text.
            case ushort or short when value is PSObject typed && $"{typed}".EndsWith('s'):
                return $"{typed}";
            case FileInfo file:
                return new JsonArray("file", file.FullName);
            case DirectoryInfo folder:
                return new JsonArray("folder", folder.FullName);
            case PathInfo path:
                return path.ProviderPath;
            case ScriptBlock block:
                return new JsonArray("script", $"{block}");
            case StateList states:
                return Tagged("states", states.Cast<object?>());
            case var model when Codecs.IsItem(model):
                items.Add(model);
                return new JsonArray("item", items.Count - 1);
            case OrderedDictionary table:
                return Tagged("ordered", table.Keys.Cast<object>().SelectMany(key => new[] { key, table[key] }));
            case IDictionary table:
                return Tagged(
                    "table",
                    table
                        .Keys.Cast<object>()
                        .OrderBy(key => $"{key}", StringComparer.Ordinal)
                        .SelectMany(key => new[] { key, table[key] })
                );
            case Array { Rank: 2 } grid:
                return Tagged("list", grid.Cast<object?>().Chunk(Math.Max(1, grid.GetLength(1))));
            case IEnumerable list:
                return Tagged("list", list.Cast<object?>());
            case var row when row is PSCustomObject || IsRow(row.GetType()):
                var properties = PSObject.AsPSObject(value);
                return Tagged(
                    "object",
                    [
                        properties.TypeNames[0],
                        .. properties.Properties.SelectMany(property => new[] { property.Name, property.Value }),
                    ]
                );
            case var other when other.GetType().Assembly == typeof(Trajectory).Assembly:
                throw EmmaException.Argument(
                    "WrongInput",
                    $"An object of type {other.GetType().Name} cannot go to or from a job. "
                        + "Pass its numbers or its file."
                );
            case var other:
                return new JsonArray("xml", PSSerializer.Serialize(other, 2));
        }
    }

    public object? Unpack(JsonNode? node)
    {
        if (node is not JsonArray tagged)
            return Plain(node as JsonValue);

        object?[] Content() => [.. tagged.Skip(1).Select(Unpack)];
        return (string?)tagged[0] switch
        {
            "double" => BitConverter.Int64BitsToDouble((long)tagged[1]!),
            "float" => BitConverter.Int32BitsToSingle((int)tagged[1]!),
            "file" => new FileInfo((string)tagged[1]!),
            "folder" => new DirectoryInfo((string)tagged[1]!),
            "script" => ScriptBlock.Create((string)tagged[1]!),
            "states" => new StateList(Content().Cast<int>()),
            "item" => items[(int)tagged[1]!],
            "ordered" => Fill(new OrderedDictionary(StringComparer.OrdinalIgnoreCase), Content()),
            "table" => Fill(new Hashtable(StringComparer.OrdinalIgnoreCase), Content()),
            "object" => Row(Content()),
            "xml" => PSSerializer.Deserialize((string)tagged[1]!),
            _ => Content(),
        };
    }

    private static object? Plain(JsonValue? value)
    {
        if (value is null)
            return null;
        if (value.TryGetValue(out int number))
            return number;
        if (value.TryGetValue(out bool flag))
            return flag;
        return (string?)value;
    }

    /// <summary>Rows are the records among the core's types.</summary>
    private static bool IsRow(Type type) =>
        type.Assembly == typeof(Trajectory).Assembly
        && typeof(IEquatable<>).MakeGenericType(type).IsAssignableFrom(type);

    private static IDictionary Fill(IDictionary table, object?[] keysAndValues)
    {
        foreach (object?[] entry in keysAndValues.Chunk(2))
            table.Add(entry[0]!, entry[1]);
        return table;
    }

    /// <summary>The type's name comes back too, since it chooses the table view.</summary>
    private static PSObject Row(object?[] content)
    {
        var row = new PSObject();
        if (content[0] is string type && type != row.TypeNames[0])
            row.TypeNames.Insert(0, type);
        foreach (object?[] property in content.Skip(1).Chunk(2))
            row.Properties.Add(new PSNoteProperty((string)property[0]!, property[1]));
        return row;
    }
}
