namespace EmmaPS;

/// <summary>All frames of one file or array, with what the file says about them.</summary>
internal sealed record TrajectoryFile(FrameSource Frames)
{
    /// <summary>Null where the file does not name its columns.</summary>
    public ColumnSet? Columns { get; init; }

    public FrameTimes? Times { get; init; }

    /// <summary>Null unless the file names its atoms.</summary>
    public Topology? Topology { get; init; }

    /// <summary>The array's name in an .npz file.</summary>
    public string? ArrayName { get; init; }
}
