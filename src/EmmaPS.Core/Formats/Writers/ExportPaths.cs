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
        return
        [
            .. names.Select(name =>
                Path.Combine(folder, taken.Take(DeviceName().Replace(Stem(name), "$1_")) + extension)
            ),
        ];
    }

    /// <summary>
    /// The name without its extension, in letters that every file system takes: run1 for run1.xtc, and all_arr_0 for
    /// all.npz:arr_0.
    /// </summary>
    private static string Stem(string name)
    {
        string[] parts = name.Split(':', 2);
        if (parts[0].LastIndexOf('.') is > 0 and var dot)
            parts[0] = parts[0][..dot];
        return
            string.Concat(
                    string.Join('_', parts)
                        .Select(letter => char.IsControl(letter) || "<>:\"/\\|?*".Contains(letter) ? '_' : letter)
                )
                .TrimStart('.')
                is { Length: > 0 } stem
            ? stem
            : "trajectory";
    }

    /// <summary>Windows takes these names for devices, whatever extension follows.</summary>
    [GeneratedRegex(
        @"^(CON|PRN|AUX|NUL|(?:COM|LPT)[0-9¹²³])(?= *(?:\.|$))",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex DeviceName();
}
