using System.Collections;

namespace EmmaPS.Commands;

/// <summary>The states and names of sets, as the user gave them.</summary>
internal sealed record SetLists(IReadOnlyList<IReadOnlyList<int>> States, SetNames Names)
{
    /// <summary>
    /// From a hashtable of names, metastable sets, rows with States, a list of lists, or one flat list of labels.
    /// </summary>
    public static SetLists Read(object value, string parameter, Action<string> warn)
    {
        if (Inputs.Bare(value) is IDictionary table)
            return FromTable(table, parameter, warn);
        if (Inputs.Bare(value) is ISetsSource { MetastableSets: var sets })
            return new([.. sets.Positions.Select(sets.Model.Index.LabelsAt)], sets.Names);
        object[] items = [.. Inputs.Items(value)];
        if (items.All(item => item is ValueType or string))
            items = [items];
        return new([.. items.Select(item => ModelInputs.States(item, parameter))], NamesOfRows(items));
    }

    public int[][] PositionsIn(MarkovModel model, string parameter) =>
        [.. States.Select(labels => model.PositionsOf(labels, parameter))];

    private static SetLists FromTable(IDictionary table, string parameter, Action<string> warn)
    {
        object[] keys = [.. table.Keys.Cast<object>()];

        // ConvertFrom-Json gives an OrderedHashtable, which is a Hashtable too but newer than the API that is
        // referenced.
        if (table is Hashtable && table.GetType().Name != "OrderedHashtable" && keys.Length > 1)
        {
            keys = [.. keys.OrderBy(key => $"{key}", NaturalOrder.Instance)];
            warn(
                $"The hashtable in {parameter} has no order, so the sets are numbered in the order of their names. "
                    + "Write [ordered]@{ ... } to keep your own."
            );
        }

        var names = SetNames.Of([.. keys.Select(key => $"{key}")]);
        return new([.. keys.Select(key => StatesIn(table[key], $"'{key}' of {parameter}"))], names);
    }

    /// <summary>Labels, or several lists or rows whose states are joined.</summary>
    private static int[] StatesIn(object? value, string place) =>
        [.. Inputs.Items(value).SelectMany(item => ModelInputs.States(item, place))];

    /// <summary>A row whose name is only its old number takes its new one.</summary>
    private static SetNames NamesOfRows(object[] items)
    {
        string?[] names =
        [
            .. items.Select(item => item is MetastableSet row && !SetNames.IsNumber(row.Name) ? row.Name : null),
        ];
        return names.All(name => name is null)
            ? SetNames.None
            : SetNames.Of([.. names.Select((name, set) => name ?? $"{set}")]);
    }
}
