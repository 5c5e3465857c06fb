namespace EmmaPS;

internal static class ExportPaths
{
    /// <summary>
    /// One path in the folder for each trajectory, named after it. Where names would collide, as those of a/traj.xtc
    /// and b/traj.xtc do, all take their position in the list.
    /// </summary>
    public static string[] InFolder(string folder, IReadOnlyList<Trajectory> trajectories, ExportFormat format)
    {
        string[] stems = [.. trajectories.Select(StemOf)];
        bool collide = stems.Distinct(StringComparer.OrdinalIgnoreCase).Count() < stems.Length;
        return [.. stems.Select((stem, index) => Path.Combine(folder, $"{stem}{(collide ? $"-{index + 1}" : "")}{format.Extension()}"))];
    }

    /// <summary>A name is the user's text, and must not lead out of the folder on any platform.</summary>
    private static string StemOf(Trajectory trajectory)
    {
        string name = trajectory.Name, extension = Path.GetExtension(trajectory.Path) ?? "";
        if (name.EndsWith(extension, StringComparison.Ordinal)) name = name[..^extension.Length];
        string stem = string.Concat(name.Select(letter => char.IsControl(letter) || "/\\:*?\"<>|".Contains(letter) ? '_' : letter)).Trim('.', ' ');
        return stem.Length > 0 ? stem : "frames";
    }
}
