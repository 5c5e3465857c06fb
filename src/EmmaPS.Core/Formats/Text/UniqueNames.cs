namespace EmmaPS;

/// <summary>Hands out names that differ in more than letter case, as properties and files on Windows must.</summary>
internal sealed class UniqueNames(params IEnumerable<string> reserved)
{
    private readonly Dictionary<string, int> uses = reserved.ToDictionary(name => name, _ => 1, StringComparer.OrdinalIgnoreCase);

    /// <summary>The name itself the first time, and then name_2, name_3 and so on.</summary>
    public string Take(string name)
    {
        string unique = name;
        while (!uses.TryAdd(unique, 1)) unique = $"{name}_{++uses[name]}";
        return unique;
    }
}
