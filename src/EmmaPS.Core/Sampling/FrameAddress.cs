namespace EmmaPS;

/// <summary>A row that points to one frame. Its properties are null where the data have no frames.</summary>
public abstract record FrameAddress : ITrajectoryFrame
{
    private readonly DiscreteTrajectory? labels;
    private readonly Trajectory? source;

    private protected FrameAddress(LabelledFrames? frames, ChosenFrame? chosen)
    {
        if (frames is null || chosen is not { } frame)
            return;
        labels = frames.Labels[frame.Trajectory];
        source = frames.Sources[frame.Trajectory];
        TrajectoryIndex = frame.Trajectory;
        Frame = frame.Frame;
        var place = source?.Root.Import?.Locate(frame.Frame);
        Path = place?.Path ?? source?.Path ?? labels.Path;
        FileFrame = place?.Frame;
        var timing = source is null || source.Timing == Timing.Frames ? labels.Timing : source.Timing;
        Time = (source?.Timing == timing ? source.StartTime : 0) + timing.TimeOf(frame.Frame);
        TimeUnit = timing.Unit;
    }

    /// <summary>Its name.</summary>
    public string? Trajectory => source?.Name ?? labels?.Name;

    /// <summary>Its place among the trajectories, from 0.</summary>
    public int? TrajectoryIndex { get; }

    /// <summary>In the trajectory as it was imported, from 0.</summary>
    public int? Frame { get; }

    public double? Time { get; }

    public string? TimeUnit { get; }

    /// <summary>The file that holds the frame.</summary>
    public string? Path { get; }

    /// <summary>
    /// In that file, from 0, before any skip or stride. Null unless coordinates or features were read from it.
    /// </summary>
    public int? FileFrame { get; }

    Trajectory ITrajectoryFrame.Trajectory => source ?? throw NoFrames();

    int ITrajectoryFrame.Frame => Frame ?? throw NoFrames();

    private static EmmaException NoFrames() =>
        EmmaException.Argument(
            "NoTrajectories",
            "These rows come from states with no link to coordinates or features. "
                + "Give those with -Trajectory to the command that made the rows."
        );
}
