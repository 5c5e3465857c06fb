using System.Collections;
using System.Globalization;

namespace EmmaPS.Commands;

/// <summary>Names the numbers in a script block's output, so that they can be matched between resamples.</summary>
internal sealed class StatisticReader(string[]? properties, string[]? keys)
{
    /// <summary>The properties that tell this module's rows apart.</summary>
    private static readonly string[] KnownKeys =
    [
        "Name",
        "Ensemble",
        "Lag",
        "Process",
        "HiddenState",
        "State",
        "Set",
        "Index",
        "From",
        "To",
        "Step",
    ];

    public OrderedDictionary<(string Name, string Property), double> Read(IEnumerable<PSObject?> output)
    {
        var rows = output.OfType<PSObject>().ToList();
        OrderedDictionary<(string, string), double> numbers = [];
        foreach (var (position, item) in rows.Index())
        {
            var row = item.BaseObject is IDictionary table ? AsObject(table) : item;
            string name = NameOf(row) ?? (rows.Count == 1 ? "" : position.ToString(CultureInfo.InvariantCulture));
            foreach (var (property, value) in NumbersOf(row))
            {
                if (!numbers.TryAdd((name, property), value))
                {
                    throw EmmaException.Argument(
                        "AmbiguousRows",
                        $"The script block returns more than one row for '{name}'. "
                            + "Name the properties that tell them apart with -Key."
                    );
                }
            }
        }

        return numbers;
    }

    /// <summary>A hashtable has no fixed order, so its entries are sorted.</summary>
    private static PSObject AsObject(IDictionary table)
    {
        var row = new PSObject();
        foreach (object key in table.Keys.Cast<object>().OrderBy(key => $"{key}", NaturalOrder.Instance))
            row.Properties.Add(new PSNoteProperty($"{key}", table[key]));
        return row;
    }

    private static bool IsNumber(object? value) =>
        Inputs.Bare(value) is double or float or decimal or int or long or bool;

    private static double ToNumber(object? value) =>
        IsNumber(value) ? Convert.ToDouble(Inputs.Bare(value), CultureInfo.InvariantCulture) : double.NaN;

    private static PSPropertyInfo PropertyOf(PSObject row, string name) =>
        row.Properties[name]
        ?? throw EmmaException.NotFound(
            "ColumnNotFound",
            $"The script block's output has no property '{name}'. "
                + $"It has {Phrase.List(row.Properties.Select(property => property.Name), 20)}."
        );

    /// <summary>The Name of a set that was given none only repeats its Index.</summary>
    private static string[] KeysOf(object row) =>
        row switch
        {
            MetastableSet set when SetNames.IsNumber(set.Name) => ["Index"],
            Expectation { Set: null } => [],
            Expectation { Column: not null } => ["Set", "Column"],
            _ => KnownKeys,
        };

    private string? NameOf(PSObject row)
    {
        var found = keys?.Select(key => PropertyOf(row, key))
            ?? KeysOf(row.BaseObject)
                .Select(key => row.Properties[key])
                .Where(property => property is { Value: not (double or float) });
        return string.Join(", ", found.Select(property => $"{property.Name} {property.Value}")) is { Length: > 0 } name
            ? name
            : null;
    }

    private IEnumerable<(string Property, double Value)> NumbersOf(PSObject row)
    {
        if (IsNumber(row))
            return [("", ToNumber(row))];
        var all = row.Properties.ToList();

        // In this module's rows, Lower follows the value that it belongs to.
        int lower = all.FindIndex(property => property.Name == "Lower");
        var chosen = properties?.Select(name => PropertyOf(row, name))
            ?? (
                lower > 0 && row.BaseObject is not PSCustomObject
                    ? [all[lower - 1]]
                    : all.Where(property =>
                        IsNumber(property.Value)
                        && !(keys ?? KnownKeys).Contains(property.Name, StringComparer.OrdinalIgnoreCase)
                    )
            );
        return chosen.Select(property => (property.Name, ToNumber(property.Value)));
    }
}
