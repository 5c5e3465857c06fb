namespace EmmaPS;

/// <summary>What the extension of an output path promises, beyond the <see cref="ExportFormats"/>.</summary>
internal static class DataExtensions
{
    private static readonly string[] Tables = [".disctraj", ".dtraj", ".xvg", ".colvar", ".matrix", ".out"];

    private static readonly string[] Others =
    [
        ".npz",
        ".gz",
        ".bz2",
        ".xz",
        ".zst",
        ".zip",
        ".tar",
        ".tgz",
        ".emma",
        ".h5",
        ".hdf5",
        ".h5md",
        ".mat",
        ".mtx",
        ".pkl",
        ".pickle",
        ".parquet",
        ".json",
        ".xml",
        ".xls",
        ".xlsx",
        ".ods",
        ".trr",
        ".tng",
        ".mdcrd",
        ".crd",
        ".cif",
        ".lammpstrj",
    ];

    /// <summary>Whether the path has the extension of a data file, which no new folder should get.</summary>
    public static bool NamesFile(string path) =>
        ExportFormats.Of(path) != ExportFormat.Auto || Tables.Contains(Of(path)) || Others.Contains(Of(path));

    /// <summary>Refuses a name that promises something other than a table of numbers or an .npy array.</summary>
    /// <param name="content">In the plural, such as "Labels".</param>
    public static void RequireTable(string path, string content)
    {
        if (ExportFormats.Of(path).HoldsAtoms() || Others.Contains(Of(path)))
        {
            throw EmmaException.Argument(
                "UnsupportedFormat",
                $"{content} are written as plain text or .npy, not as {Of(path)}."
            );
        }
    }

    /// <summary>What stands between the numbers of a row.</summary>
    public static char Separator(string path) =>
        Of(path) switch
        {
            ".csv" => ',',
            ".tsv" => '\t',
            _ => ' ',
        };

    private static string Of(string path) => Path.GetExtension(path).ToLowerInvariant();
}
