using System.Text.Json.Nodes;
using static EmmaPS.AnalysisWriter;

namespace EmmaPS;

/// <summary>Saves an option of Get-Feature by the type of its value, so that a new option needs nothing here.</summary>
internal static class FeatureOptionFields
{
    public static JsonNode? Write(object? value, AnalysisWriter writer) =>
        value switch
        {
            null => null,
            bool flag => flag,
            int integer => integer,
            double number => Number(number),
            string text => text,
            int[] integers => List(integers),
            string[] texts => List(texts),
            string[][] groups => List(groups, group => new JsonObject { ["atoms"] = List(group) }),
            ReferenceStructure reference => WriteReference(reference, writer),
            _ => throw UnknownType(value.GetType()),
        };

    /// <summary>Whole numbers are counts and indices, so none is negative.</summary>
    public static object? Read(FeatureOption option, SavedFields saved)
    {
        string name = option.Field;
        var type = option.Type;
        if (option.InOlderFiles is { } older && !saved.Names().Contains(name))
            return older.Value;
        if (type == typeof(bool))
            return saved.Flag(name);
        if (!saved.Has(name))
            return null;
        if (type == typeof(int))
            return saved.Integer(name);
        if (type == typeof(double))
            return saved.Number(name);
        if (type == typeof(string))
            return saved.Text(name);
        if (type == typeof(int[]))
            return saved.Integers(name);
        if (type == typeof(string[]))
            return saved.Texts(name);
        if (type == typeof(string[][]))
            return saved.Groups(name).Select(group => group.Texts("atoms")).ToArray();
        if (type == typeof(ReferenceStructure))
            return ReadReference(saved.Group(name));
        throw UnknownType(type);
    }

    private static NotSupportedException UnknownType(Type type) => new($"An option of type {type} cannot be saved.");

    private static JsonObject WriteReference(ReferenceStructure reference, AnalysisWriter writer) =>
        new()
        {
            ["name"] = reference.Name,
            ["files"] = List(reference.Files, file => new JsonObject
            {
                ["path"] = file,
                ["place"] = writer.Place(file),
            }),
            ["atoms"] = reference.Atoms is null ? null : TopologyCodec.WriteAtoms(reference.Atoms, writer),
            ["positions"] = writer.Rows(reference.Positions, 3),
            ["box"] = writer.Rows(reference.Box, reference.Box.Length),
        };

    private static ReferenceStructure ReadReference(SavedFields saved)
    {
        var atoms = saved.Has("atoms") ? TopologyCodec.ReadAtoms(saved.Group("atoms")) : null;
        float[] positions = saved.Rows("positions", 3, atoms?.Length);
        float[] box = saved.Boxes("box", 1)[0].ToArray();
        var files = saved.Has("files") ? saved.Groups("files") : [];
        return new ReferenceStructure(saved.Text("name"), atoms, positions, box)
        {
            Files = [.. files.Select(file => file.Follow(file.Text("path")))],
        };
    }
}
