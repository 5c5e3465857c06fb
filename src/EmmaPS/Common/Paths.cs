using System.Text.RegularExpressions;

namespace EmmaPS.Commands;

/// <summary>Resolves paths through the provider, since PowerShell's location is not the process's directory.</summary>
internal static partial class Paths
{
    /// <summary>The full path of a file that need not exist; no character is a wildcard.</summary>
    public static string FullPath(this PSCmdlet command, string path)
    {
        try
        {
            string full = command.SessionState.Path.GetUnresolvedProviderPathFromPSPath(path, out var provider, out _);
            return provider.Name == "FileSystem"
                ? full
                : throw EmmaException.Argument(
                    "NotAFile",
                    $"'{path}' is on the {provider.Name} provider, not in the file system."
                );
        }
        catch (SessionStateException failure)
        {
            throw EmmaException.NotFound("FileNotFound", $"Cannot find '{path}': {failure.Message}");
        }
    }

    public static string ExistingFile(this PSCmdlet command, string path)
    {
        string full = command.FullPath(path);
        if (Directory.Exists(full))
        {
            throw EmmaException.Argument(
                "PathIsFolder",
                $"'{full}' is a folder. Name the files in it, for example with *.xtc."
            );
        }

        return File.Exists(full)
            ? full
            : throw EmmaException.NotFound("FileNotFound", $"Cannot find the file '{full}'.");
    }

    /// <summary>The full path of an existing file; null if the argument is not a path.</summary>
    public static string? FileNamedBy(this PSCmdlet command, object argument) =>
        argument switch
        {
            FileInfo file => command.ExistingFile(file.FullName),
            string or PathInfo => command.ExistingFile($"{argument}"),
            _ => null,
        };

    /// <summary>
    /// The files that match, in natural order. A file that has exactly this name, brackets and all, is the only match.
    /// Where brackets match nothing as wildcards, those of the folder stand for themselves, and failing that all do.
    /// </summary>
    public static IEnumerable<string> MatchingFiles(this PSCmdlet command, string pattern)
    {
        if (!WildcardPattern.ContainsWildcardCharacters(pattern) || File.Exists(command.FullPath(pattern)))
            return [command.ExistingFile(pattern)];
        int name = pattern.LastIndexOfAny(['/', '\\']) + 1;
        string folder = WithLiteralBrackets(pattern[..name]);
        var files = command.Resolve(pattern);
        if (files.Count == 0)
            files = command.Resolve(folder + pattern[name..]);
        if (files.Count == 0)
        {
            // The provider loses the escapes of a name that also has a wildcard, so the name is matched here.
            var literal = new WildcardPattern(
                WithLiteralBrackets(pattern[name..]),
                WildcardOptions.IgnoreCase | WildcardOptions.CultureInvariant
            );
            files = command.Resolve(folder + "*").FindAll(file => literal.IsMatch(Path.GetFileName(file)));
        }

        if (files.Count > 0)
            return files.Order(NaturalOrder.Instance);
        string hint = Bracket().IsMatch(pattern)
            ? " Brackets are wildcards, and taken literally they match no file either. "
                + "Check the name, or give the files with -LiteralPath."
            : "";
        throw EmmaException.NotFound("FileNotFound", $"No file matches '{command.FullPath(pattern)}'.{hint}");
    }

    private static List<string> Resolve(this PSCmdlet command, string pattern)
    {
        try
        {
            return
            [
                .. command.GetResolvedProviderPathFromPSPath(pattern, out _).Where(match => !Directory.Exists(match)),
            ];
        }
        catch (Exception failure) when (failure is ItemNotFoundException or WildcardPatternException)
        {
            return [];
        }
    }

    private static string WithLiteralBrackets(string pattern) => Bracket().Replace(pattern, "`$0");

    /// <summary>One that no backtick escapes.</summary>
    [GeneratedRegex(@"(?<!`)[\[\]]")]
    private static partial Regex Bracket();
}
