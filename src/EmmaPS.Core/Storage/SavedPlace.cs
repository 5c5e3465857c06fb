using System.Diagnostics.CodeAnalysis;
using System.Text.Json.Nodes;

namespace EmmaPS;

/// <summary>
/// Follows a file whose content is saved, such as a topology, when it moves with the analysis file, so that no output
/// replaces it.
/// </summary>
internal static class SavedPlace
{
    /// <summary>The record that stands beside the file's path.</summary>
    public static JsonObject? Place(this AnalysisWriter writer, string? path) =>
        path is not null && Path.IsPathFullyQualified(path)
            ? new JsonObject
            {
                ["relativePath"] = writer.RelativePath(path),
                ["length"] = Math.Max(0, FileVersion.Of(path).Length),
            }
            : null;

    /// <summary>
    /// Where the file that was saved as <paramref name="path"/> is now, by the record in the field
    /// <paramref name="name"/>.
    /// </summary>
    [return: NotNullIfNotNull(nameof(path))]
    public static string? Follow(this SavedFields saved, string? path, string name = "place")
    {
        saved.Require(path?.Contains('\0', StringComparison.Ordinal) != true, "it has no valid path");
        if (string.IsNullOrEmpty(path) || !saved.Has(name))
            return path;
        var place = saved.Group(name);
        return SourceFile.Locate(new FileStamp(path, place.Long("length", 0), 0), null, place.MovedPath()).Stamp.Path;
    }

    /// <summary>Where a record's relative path leads from the analysis file's present folder.</summary>
    public static string MovedPath(this SavedFields saved)
    {
        string relative = saved.Text("relativePath");
        saved.Require(!relative.Contains('\0', StringComparison.Ordinal), "it has no valid path");
        return Path.GetFullPath(relative, saved.Folder);
    }
}
