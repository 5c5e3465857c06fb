using System.Globalization;

namespace EmmaPS;

/// <summary>The names that the user gave to sets, by set number. A set without a name goes by its number.</summary>
internal sealed class SetNames
{
    private readonly string[] names;

    private SetNames(string[] names) => this.names = names;

    public static SetNames None { get; } = new([]);

    /// <summary>One name per set, or none at all.</summary>
    public IReadOnlyList<string> All => names;

    /// <summary>Null for a set that has only its number.</summary>
    public string? this[int? set] =>
        set is { } number && number >= 0 && number < names.Length && names[number] != Digits(number)
            ? names[number]
            : null;

    /// <summary>Refuses names by which a set could not be asked for.</summary>
    public static SetNames Of(IReadOnlyList<string> names) =>
        Fault(names) is { } fault ? throw EmmaException.Argument("InvalidSetName", fault) : new SetNames([.. names]);

    /// <summary>
    /// The names of the labels in discrete trajectories, which have some if named sets assigned them.
    /// </summary>
    public static SetNames Behind(IReadOnlyList<DiscreteTrajectory>? trajectories) =>
        trajectories is [{ Producer: { } producer }, ..] ? producer.LabelNames : None;

    /// <summary>Why these cannot be the names of sets; null if they can.</summary>
    public static string? Fault(IReadOnlyList<string> names)
    {
        HashSet<string> seen = new(StringComparer.OrdinalIgnoreCase);
        foreach (var (set, name) in names.Index())
        {
            if (string.IsNullOrWhiteSpace(name) || name.Any(char.IsControl))
                return $"The name of set {set} is empty, or holds a control character such as a line break.";
            if (IsNumber(name) && name != Digits(set))
            {
                return $"Set {set} cannot be named '{name}', since a number always means the set at that place, "
                    + $"counted from 0. Use a name such as 'S{name}'.";
            }

            if (!seen.Add(name))
                return $"Two sets are named '{name}'. Names must differ in more than their letter case.";
        }

        return null;
    }

    public static bool IsNumber(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double number)
        && double.IsFinite(number);

    /// <summary>The name, or the number as text.</summary>
    public string Label(int set) => this[set] ?? Digits(set);

    /// <summary>The labels of several sets as one text; null unless one of them has a name.</summary>
    public string? Join(IReadOnlyList<int>? sets, string separator = ", ") =>
        sets is not null && sets.Any(set => this[set] is not null) ? string.Join(separator, sets.Select(Label)) : null;

    /// <summary>The number of a set that the user gave by number or, in any letter case, by name.</summary>
    /// <param name="place">The parameter, such as "-FromSet".</param>
    public int NumberOf(object set, string place)
    {
        if (set is int number)
            return number;
        int found = Array.FindIndex(names, name => name.Equals($"{set}", StringComparison.OrdinalIgnoreCase));
        if (found >= 0)
            return found;
        string advice =
            names.Length > 0
                ? $"The sets are {Phrase.List(names.Select(name => $"'{name}'"))}."
                : "These sets have only numbers; New-MetastableSet gives them names.";
        throw EmmaException.NotFound("SetNotFound", $"There is no set named '{set}' for {place}. {advice}");
    }

    public int[] NumbersOf(IEnumerable<object> sets, string place) => [.. sets.Select(set => NumberOf(set, place))];

    private static string Digits(int set) => set.ToString(CultureInfo.InvariantCulture);
}
