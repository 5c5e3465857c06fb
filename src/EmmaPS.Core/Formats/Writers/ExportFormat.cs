namespace EmmaPS;

/// <summary>The file formats that trajectories are written in.</summary>
public enum ExportFormat
{
    /// <summary>Told from the file's extension.</summary>
    Auto,
    Pdb,
    Xtc,
    Dcd,
    Text,
    Csv,
    Npy,
    Gro,

    /// <summary>An Amber trajectory.</summary>
    NetCdf,

    /// <summary>One frame, from which Amber starts a run.</summary>
    NetCdfRestart,
}

internal static class ExportFormats
{
    /// <summary><see cref="ExportFormat.Auto"/> if the extension is not that of a format that can be written.</summary>
    public static ExportFormat Of(string? path) =>
        Path.GetExtension(path)?.ToLowerInvariant() switch
        {
            ".pdb" => ExportFormat.Pdb,
            ".xtc" => ExportFormat.Xtc,
            ".dcd" => ExportFormat.Dcd,
            ".gro" => ExportFormat.Gro,
            ".nc" or ".ncdf" or ".netcdf" => ExportFormat.NetCdf,
            ".ncrst" => ExportFormat.NetCdfRestart,
            ".txt" or ".dat" or ".tsv" or ".ascii" => ExportFormat.Text,
            ".csv" => ExportFormat.Csv,
            ".npy" => ExportFormat.Npy,
            _ => ExportFormat.Auto,
        };

    /// <summary>The format itself, or for Auto that of the path's extension.</summary>
    public static ExportFormat For(this ExportFormat format, string path)
    {
        var known = format == ExportFormat.Auto ? Of(path) : format;
        if (known != ExportFormat.Auto)
            return known;
        throw EmmaException.Argument(
            "UnknownFormat",
            $"Cannot tell which format to write '{path}' in. "
                + "Use the extension .pdb, .gro, .xtc, .dcd, .nc, .ncrst, .txt, .csv or .npy, or give -Format."
        );
    }

    public static string Extension(this ExportFormat format) =>
        format switch
        {
            ExportFormat.Text => ".txt",
            ExportFormat.NetCdf => ".nc",
            ExportFormat.NetCdfRestart => ".ncrst",
            _ => $".{format.ToString().ToLowerInvariant()}",
        };

    public static bool HoldsAtoms(this ExportFormat format) =>
        format is not (ExportFormat.Auto or ExportFormat.Text or ExportFormat.Csv or ExportFormat.Npy);
}
