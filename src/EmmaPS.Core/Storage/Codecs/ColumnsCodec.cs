using System.Text.Json.Nodes;
using static EmmaPS.AnalysisWriter;

namespace EmmaPS;

internal sealed class ColumnsCodec() : Codec<ColumnSet>("columns")
{
    public override bool MergesEqual => true;

    protected override JsonObject Write(ColumnSet value, AnalysisWriter writer)
    {
        if (value == ColumnSet.Numbered(value.Count))
            return new() { ["numbered"] = value.Count };
        if (value == ColumnSet.Coordinates(value.Count / 3))
            return new() { ["atoms"] = value.Count / 3 };
        return new()
        {
            ["names"] = List(value.Names),
            ["units"] = List(Enumerable.Range(0, value.Count).Select(value.UnitOf)),
            ["isNamed"] = value.IsNamed,
        };
    }

    protected override ColumnSet Read(SavedFields saved)
    {
        if (saved.OptionalInteger("numbered", 1, ReadLimits.Columns) is { } count)
            return ColumnSet.Numbered(count);
        if (saved.OptionalInteger("atoms", 1, ReadLimits.Atoms) is { } atoms)
            return ColumnSet.Coordinates(atoms);
        string[] names = saved.Texts("names");
        string[] units = saved.Texts("units");
        saved.Require(names.Length > 0 && units.Length == names.Length, "it does not have one unit for each name");
        return new ColumnSet(names.Length, column => names[column], column => units[column], saved.Flag("isNamed"));
    }
}
