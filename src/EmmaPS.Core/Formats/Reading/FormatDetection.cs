namespace EmmaPS;

/// <summary>
/// Opens a trajectory file in the format that its content shows. The extension decides only which error a file that
/// shows none gets.
/// </summary>
internal static class FormatDetection
{
    /// <summary>In lower case, and without a final .gz, .bz2, .xz or .zst.</summary>
    public static string Extension(string path) =>
        Path.GetExtension(Compression.IsNamedBy(path) ? Path.GetFileNameWithoutExtension(path) : path)
            .ToLowerInvariant();

    /// <summary>The binary format of a file, or Auto if it has none.</summary>
    public static TrajectoryFormat Of(InputFile file) =>
        file.Head(12) switch
        {
            [] => throw file.Empty("content"),
            var head when XtcFrames.Recognizes(head) => TrajectoryFormat.Xtc,
            var head when TrrFrames.Recognizes(head) => TrajectoryFormat.Trr,
            var head when DcdHeader.Recognizes(head) => TrajectoryFormat.Dcd,
            var head when NetCdfHeader.Recognizes(head) => TrajectoryFormat.NetCdf,
            var head when NpzArchive.Recognizes(head) => TrajectoryFormat.Npz,
            var head when head.StartsWith(NpyHeader.Signature) => TrajectoryFormat.Npy,
            [0x89, (byte)'H', (byte)'D', (byte)'F', ..] => throw file.Unsupported(
                "is HDF5 or NetCDF-4",
                "Convert it to XTC or to Amber's NetCDF-3, for example with mdconvert."
            ),
            _ => Extension(file.Path) switch
            {
                ".xtc" => TrajectoryFormat.Xtc,
                ".trr" => TrajectoryFormat.Trr,
                ".dcd" => TrajectoryFormat.Dcd,
                ".nc" or ".ncdf" or ".netcdf" => TrajectoryFormat.NetCdf,
                ".npy" => TrajectoryFormat.Npy,
                ".npz" => TrajectoryFormat.Npz,
                ".mdcrd" or ".crd" or ".lammpstrj" => throw file.Unsupported(
                    "is an Amber, CHARMM or LAMMPS text trajectory",
                    "Convert it to NetCDF or DCD. If it is a plain table, give -Format Text."
                ),
                _ => TrajectoryFormat.Auto,
            },
        };

    public static IReadOnlyList<TrajectoryFile> Open(InputFile file, ImportRecord options, RunContext run)
    {
        file = Unpacking.Gunzip(file, run);
        var format = options.Format == TrajectoryFormat.Auto ? Of(file) : options.Format;
        if (format is TrajectoryFormat.Auto or TrajectoryFormat.Pdb or TrajectoryFormat.Gro)
            file = Unpacking.AsText(file, run);
        if (format == TrajectoryFormat.Auto)
            format = OfText(file);
        return format switch
        {
            TrajectoryFormat.Xtc => [XtcFrames.Open(file, run)],
            TrajectoryFormat.Trr => [TrrFrames.Open(file, run)],
            TrajectoryFormat.Dcd => [DcdFrames.Open(file, run)],
            TrajectoryFormat.NetCdf => [NetCdfFrames.Open(file, run)],
            TrajectoryFormat.Pdb => [PdbFrames.Open(file, run)],
            TrajectoryFormat.Gro => [GroFrames.Open(file, run)],
            TrajectoryFormat.Npy => [TableFrames.Open(NpyTable.Open(file), options, run)],
            TrajectoryFormat.Npz =>
            [
                .. NpzArchive
                    .Open(file, options.ArrayNames, run)
                    .Select(table => TableFrames.Open(table, options, run)),
            ],
            _ =>
            [
                WordColumns.PassOver(file, options, run, numbers =>
                    TableFrames.Open(
                        TextTable.Open(numbers, options.DecimalSeparator, rowsAreFrames: true, run),
                        options,
                        run
                    )
                ),
            ],
        };
    }

    /// <summary>Gro, Pdb or Text.</summary>
    public static TrajectoryFormat OfText(InputFile file)
    {
        if (GroFrames.Recognizes(file))
            return TrajectoryFormat.Gro;
        if (PdbFrames.Recognizes(file))
            return TrajectoryFormat.Pdb;
        return Extension(file.Path) switch
        {
            ".gro" => TrajectoryFormat.Gro,
            ".pdb" => TrajectoryFormat.Pdb,
            _ => TrajectoryFormat.Text,
        };
    }
}
