namespace EmmaPS.Emma;

/// <summary>One flag of a command.</summary>
/// <param name="Values">
/// As the usage shows them, one word each: an optional one is in brackets, and "..." allows any number more.
/// </param>
internal sealed record Flag(string Name, string Values, string Help)
{
    public bool IsRequired { get; init; }

    /// <summary>Its value is a file that the command writes.</summary>
    public bool IsOutput { get; init; }

    /// <summary>The other names that the manual uses for it.</summary>
    public string[] Spellings { get; init; } = [];

    /// <summary>The flag with its values, as the usage shows it.</summary>
    public string Form => $"{this} {Values}".TrimEnd();

    public int LeastValues => Words.Count(word => word[0] != '[');

    public int MostValues => Values.Contains("...", StringComparison.Ordinal) ? int.MaxValue : Words.Length;

    private string[] Words => Values.Split(' ', StringSplitOptions.RemoveEmptyEntries);

    public static Flag Required(string name, string values, string help) =>
        new(name, values, help) { IsRequired = true };

    public static Flag Switch(string name, string help) => new(name, "", help);

    public static Flag Output(string name, string help) => new(name, "<file>", help) { IsOutput = true };

    /// <summary>Without a file, the output goes to the screen.</summary>
    public static Flag OutputOrScreen(string name, string help) => new(name, "[<file>]", help) { IsOutput = true };

    public bool IsCalled(string name) => Spellings.Prepend(Name).Contains(name, StringComparer.OrdinalIgnoreCase);

    public override string ToString() => $"-{Name}";
}
