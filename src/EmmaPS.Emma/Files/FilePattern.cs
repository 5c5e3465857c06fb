using System.Text.RegularExpressions;

namespace EmmaPS.Emma;

/// <summary>
/// File names in which # stands for one or more digits and * for any characters, in any part of the path.
/// </summary>
internal static class FilePattern
{
    /// <summary>
    /// The manual writes the extension of a discrete trajectory in three ways, and mixes them within its tutorial.
    /// </summary>
    private static readonly string[] StateExtensions = [".disctraj", ".discstraj", ".distrj"];

    /// <summary>The matches, of which there must be some.</summary>
    public static IReadOnlyList<string> Require(Flag flag, string folder, string pattern, RunContext run) =>
        Matches(folder, pattern, run) is { Count: > 0 } files
            ? files
            : throw Missing(flag, Path.Combine(folder, pattern));

    /// <summary>In natural order. A file of exactly this name is the only match.</summary>
    public static IReadOnlyList<string> Matches(string folder, string pattern, RunContext run)
    {
        var files = Expand(folder, pattern);
        string extension = Path.GetExtension(pattern);
        if (files.Count > 0 || !StateExtensions.Contains(extension))
            return files;
        foreach (string spelling in StateExtensions)
        {
            string respelled = Path.ChangeExtension(pattern, spelling);
            files = Expand(folder, respelled);
            if (files.Count == 0)
                continue;
            run.Warn($"No file matches '{pattern}', so '{respelled}' is read.");
            break;
        }

        return files;
    }

    public static EmmaException Missing(Flag flag, string path) =>
        Directory.Exists(path)
            ? EmmaException.Argument("PathIsFolder", $"'{path}' after {flag} is a folder, not a file.")
            : EmmaException.NotFound("FileNotFound", $"No file matches '{path}' after {flag}.");

    private static List<string> Expand(string folder, string pattern)
    {
        string literal = Path.Combine(folder, pattern);
        string root = Path.GetPathRoot(pattern) ?? "";
        if (File.Exists(literal))
            return [literal];
        IEnumerable<string> places = [Path.Combine(folder, root)];
        char[] separators = [Path.DirectorySeparatorChar, '/'];
        foreach (string part in pattern[root.Length..].Split(separators, StringSplitOptions.RemoveEmptyEntries))
            places = places.Where(Directory.Exists).SelectMany(place => Entries(place, part));

        return [.. places.Where(File.Exists).Order(NaturalOrder.Instance)];
    }

    private static IEnumerable<string> Entries(string folder, string pattern)
    {
        string literal = Path.Combine(folder, pattern);
        if (!pattern.AsSpan().ContainsAny('#', '*') || Path.Exists(literal))
            return [literal];
        string expression = Regex
            .Escape(pattern)
            .Replace(@"\#", "[0-9]+", StringComparison.Ordinal)
            .Replace(@"\*", ".*", StringComparison.Ordinal);
        var name = new Regex(
            $"^{expression}$",
            OperatingSystem.IsWindows() ? RegexOptions.IgnoreCase | RegexOptions.CultureInvariant : RegexOptions.None
        );
        // As in a shell, only a pattern that starts with a point matches hidden files.
        bool Fits(string found) => name.IsMatch(found) && (found[0] != '.' || pattern[0] == '.');
        return Directory.EnumerateFileSystemEntries(folder).Where(entry => Fits(Path.GetFileName(entry)));
    }
}
