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
            var head when Hdf5Frames.Recognizes(head) => TrajectoryFormat.Hdf5,
            var head when TprFile.Recognizes(head) => TrajectoryFormat.Tpr,
            _ => Extension(file.Path) switch
            {
                ".xtc" => TrajectoryFormat.Xtc,
                ".trr" => TrajectoryFormat.Trr,
                ".dcd" => TrajectoryFormat.Dcd,
                ".nc" or ".ncdf" or ".netcdf" => TrajectoryFormat.NetCdf,
                ".npy" => TrajectoryFormat.Npy,
                ".npz" => TrajectoryFormat.Npz,
                ".h5" or ".hdf5" or ".h5md" => TrajectoryFormat.Hdf5,
                ".tpr" => TrajectoryFormat.Tpr,
                _ => TrajectoryFormat.Auto,
            },
        };

    public static IReadOnlyList<TrajectoryFile> Open(InputFile file, ImportRecord options, RunContext run)
    {
        var content = Unpacking.Decompressed(file, run);
        return options.Format == TrajectoryFormat.Auto
            ? ForeignFormats.Explain(content, () => Open(content, Of(content), options, run))
            : Open(content, options.Format, options, run);
    }

    /// <summary>One of the formats that are text.</summary>
    public static TrajectoryFormat OfText(InputFile file, ImportRecord options)
    {
        if (GroFrames.Recognizes(file))
            return TrajectoryFormat.Gro;
        if (MmcifFrames.Recognizes(file))
            return TrajectoryFormat.Mmcif;
        if (PdbFrames.Recognizes(file))
            return TrajectoryFormat.Pdb;
        if (Rst7Frames.Recognizes(file))
            return TrajectoryFormat.Rst7;
        if (MdcrdFrames.Recognizes(file, options))
            return TrajectoryFormat.Mdcrd;
        return Extension(file.Path) switch
        {
            ".gro" => TrajectoryFormat.Gro,
            ".pdb" => TrajectoryFormat.Pdb,
            ".cif" or ".mmcif" or ".pdbx" => TrajectoryFormat.Mmcif,
            ".mdcrd" => TrajectoryFormat.Mdcrd,
            ".rst7" or ".inpcrd" => TrajectoryFormat.Rst7,
            _ => TrajectoryFormat.Text,
        };
    }

    private static bool IsText(TrajectoryFormat format) =>
        format
            is TrajectoryFormat.Auto
                or TrajectoryFormat.Pdb
                or TrajectoryFormat.Gro
                or TrajectoryFormat.Mmcif
                or TrajectoryFormat.Mdcrd
                or TrajectoryFormat.Rst7;

    /// <param name="format">Auto for a file that has no binary format.</param>
    private static IReadOnlyList<TrajectoryFile> Open(
        InputFile file,
        TrajectoryFormat format,
        ImportRecord options,
        RunContext run
    )
    {
        if (IsText(format))
            file = Unpacking.AsText(file, run);
        if (format == TrajectoryFormat.Auto && PrmtopFile.Recognizes(file.Head(12)))
            throw file.NotA("a trajectory", "it is an Amber topology, which has no coordinates");
        if (format == TrajectoryFormat.Auto)
        {
            format = OfText(file, options);
            if (format == TrajectoryFormat.Text)
                ForeignFormats.RefuseLookalikes(file);
        }

        if (format == TrajectoryFormat.NetCdf && Hdf5Frames.Recognizes(file.Head(4)))
            format = TrajectoryFormat.Hdf5;
        return format switch
        {
            TrajectoryFormat.Xtc => [XtcFrames.Open(file, run)],
            TrajectoryFormat.Trr => [TrrFrames.Open(file, run)],
            TrajectoryFormat.Dcd => [DcdFrames.Open(file, run)],
            TrajectoryFormat.NetCdf => [NetCdfFrames.Open(file, run)],
            TrajectoryFormat.Pdb => [PdbFrames.Open(file, run)],
            TrajectoryFormat.Gro => [GroFrames.Open(file, run)],
            TrajectoryFormat.Hdf5 => [Hdf5Frames.Open(file, options.ArrayNames, run)],
            TrajectoryFormat.Mmcif => [MmcifFrames.Open(file, run)],
            TrajectoryFormat.Mdcrd => [MdcrdFrames.Open(file, options, run)],
            TrajectoryFormat.Rst7 => [Rst7Frames.Open(file, options, run)],
            TrajectoryFormat.Tpr => [TprFile.Open(file, run)],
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
}
