using System.Text.RegularExpressions;

namespace EmmaPS;

internal static partial class ExportPaths
{
    /// <summary>
    /// One path in the folder for each trajectory's name. Names that would collide, as those of a/traj.xtc and
    /// b/traj.xtc do, are numbered.
    /// </summary>
    public static string[] InFolder(string folder, IEnumerable<string> names, string extension)
    {
        var taken = new UniqueNames();
        var stems = names.Select(name => DeviceName().Replace(Stem(name), "$1_"));
        return [.. stems.Select(stem => Path.Combine(folder, taken.Take(stem) + extension))];
    }

    /// <summary>A name for each frame, which sorts as the frames do: run1_00 to run1_24 for run1.xtc.</summary>
    public static IEnumerable<string> NamesOfFrames(Trajectory trajectory)
    {
        int digits = $"{trajectory.FrameCount - 1}".Length;
        string stem = Stem(trajectory.Name).Replace('.', '_');
        return Enumerable.Range(0, trajectory.FrameCount).Select(frame => stem + "_" + $"{frame}".PadLeft(digits, '0'));
    }

    /// <summary>
    /// The name without its extension, in letters that every file system takes: run1 for run1.xtc, and all_arr_0 for
    /// all.npz:arr_0.
    /// </summary>
    private static string Stem(string name)
    {
        string[] parts = name.Split(':', 2);
        int dot = parts[0].LastIndexOf('.');
        if (dot > 0)
            parts[0] = parts[0][..dot];
        var letters = string.Join('_', parts).Select(letter => IsForbidden(letter) ? '_' : letter);
        string stem = string.Concat(letters).TrimStart('.');
        return stem.Length > 0 ? stem : "trajectory";
    }

    private static bool IsForbidden(char letter) => char.IsControl(letter) || "<>:\"/\\|?*".Contains(letter);

    /// <summary>Windows takes these names for devices, whatever extension follows.</summary>
    [GeneratedRegex(
        @"^(CON|PRN|AUX|NUL|(?:COM|LPT)[0-9¹²³])(?= *(?:\.|$))",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex DeviceName();
}
