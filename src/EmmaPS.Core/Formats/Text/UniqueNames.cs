namespace EmmaPS;

/// <summary>Hands out names that differ in more than letter case, as properties and files on Windows must.</summary>
internal sealed class UniqueNames(params IEnumerable<string> reserved)
{
    private readonly Dictionary<string, int> uses = reserved.ToDictionary(
        name => name,
        _ => 1,
        StringComparer.OrdinalIgnoreCase
    );

    /// <summary>
    /// Adds a suffix to each repeated name, with a warning. A lookup prefers the exact spelling, so r and R both stay.
    /// </summary>
    /// <param name="place">Where the names stand, for the warning.</param>
    public static string[] OfColumns(IReadOnlyList<string> names, string place, RunContext run)
    {
        var taken = new UniqueNames(names.Distinct(StringComparer.OrdinalIgnoreCase));
        var seen = new HashSet<string>();
        string[] unique = [.. names.Select(name => seen.Add(name) ? name : taken.Take(name))];
        if (seen.Count < names.Count)
        {
            var renamed = unique.Where(name => !seen.Contains(name)).Select(name => $"'{name}'");
            run.Warn(
                $"Column names are repeated in {place}. The first keeps its name, "
                    + $"and the later ones are called {Phrase.List(renamed)}."
            );
        }

        return unique;
    }

    /// <summary>The name itself the first time, and then name_2, name_3 and so on.</summary>
    public string Take(string name)
    {
        string unique = name;
        while (!uses.TryAdd(unique, 1))
        {
            uses[name]++;
            unique = $"{name}_{uses[name]}";
        }

        return unique;
    }
}
