namespace EmmaPS;

/// <summary>A file as it was at the import. A running simulation may have made it longer since.</summary>
/// <param name="Checksum">Of the last bytes within <paramref name="Length"/>.</param>
internal readonly record struct FileStamp(string Path, long Length, uint Checksum);

/// <summary>
/// How a trajectory is imported, as plain data. On an imported trajectory it is enough to import it again.
/// </summary>
internal sealed record ImportRecord
{
    /// <summary>One file, or the parts of a continued run.</summary>
    public IReadOnlyList<FileStamp> Files { get; init; } = [];

    /// <summary>
    /// For a continued run: the number of its frames, before the skip and the stride, up to the end of each file.
    /// </summary>
    public IReadOnlyList<int>? FileEnds { get; init; }

    public TrajectoryFormat Format { get; init; }

    public DecimalSeparator DecimalSeparator { get; init; }

    /// <summary>
    /// The arrays to take from an .npz file, or the group of particles of an H5MD file; null for all.
    /// </summary>
    public IReadOnlyList<string>? ArrayNames { get; init; }

    public string? TopologyPath { get; init; }

    /// <summary>The atoms of the topology's file that the trajectory's file holds; null for all.</summary>
    public IReadOnlyList<int>? TopologyAtoms { get; init; }

    /// <summary>The topology's number of atoms, for an Amber text trajectory, which does not state it.</summary>
    public int? FileAtomCount { get; init; }

    /// <summary>
    /// α, β and γ of the topology's box in degrees, for Amber's text files, which may have only lengths.
    /// </summary>
    public IReadOnlyList<double>? BoxAngles { get; init; }

    /// <summary>A GROMACS index file for the topology.</summary>
    public string? IndexPath { get; init; }

    public string? Selection { get; init; }

    /// <summary>The columns to keep, by name or by number from 1; null for all.</summary>
    public IReadOnlyList<string>? Columns { get; init; }

    /// <summary>The atoms of the trajectory's file that <see cref="Selection"/> picked.</summary>
    public int[]? KeptAtoms { get; init; }

    /// <summary>The positions that <see cref="Columns"/> stood for.</summary>
    public int[]? KeptColumns { get; init; }

    public int Skip { get; init; }

    public int Stride { get; init; } = 1;

    /// <summary>The frames left after the skip and the stride; null for all that there are.</summary>
    public int? FrameCount { get; init; }

    /// <summary>The time between the file's frames, where the user gave it.</summary>
    public Timing? TimeStep { get; init; }

    /// <summary>Whether a table's first column is time; null leaves that to the file's header.</summary>
    public bool? TimeColumn { get; init; }

    /// <summary>The file's own unit of length, which its coordinates were multiplied by: 0.1 for Å.</summary>
    public double NanometresPerFileUnit { get; init; } = 1;

    /// <summary>
    /// The file that holds a frame of the trajectory, and the frame's number in it; null where arrays of archives were
    /// joined.
    /// </summary>
    public (string Path, int Frame)? Locate(int frame)
    {
        if (Files.Count != (FileEnds?.Count ?? 1))
            return null;
        int number = Skip + Stride * frame;
        int file = FileEnds?.Count(end => end <= number) ?? 0;
        int fileStart = file == 0 ? 0 : FileEnds![file - 1];
        return (Files[file].Path, number - fileStart);
    }

    public ImportRecord Thin(FrameRange range)
    {
        var kept = new FrameRange(Skip, 0, Stride).Pick(range);
        return this with { Skip = kept.Start, Stride = Stride * range.Stride, FrameCount = kept.Count };
    }
}
