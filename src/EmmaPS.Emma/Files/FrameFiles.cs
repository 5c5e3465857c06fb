namespace EmmaPS.Emma;

/// <summary>Continuous trajectories in the unit of length of their own files: nm for XTC, Å for DCD.</summary>
/// <param name="NanometresPerUnit">Null for tables, whose unit is not known.</param>
internal sealed record FrameFiles(IReadOnlyList<Trajectory> Trajectories, double? NanometresPerUnit)
{
    public static Flag InputFlag { get; } =
        Flag.Required("i", "<file>...", "Trajectories. In a name, # stands for digits and * for any characters.");

    /// <summary>The input of the TICA commands.</summary>
    public static Flag TrajectoriesFlag { get; } = InputFlag with { Name = "trajectories" };

    public static Flag FormatFlag { get; } =
        new("iformat", "xtc|dcd|ascii|auto", "Format of the trajectories; by default told from their content.")
        {
            Spellings = ["ifformat"],
        };

    public static Flag TimeColumnFlag { get; } =
        Flag.Switch("timecolumn", "The first column of a text file is time, not data.");

    public static Flag MetricFlag { get; } =
        new("metric", "euclidean|minrmsd", "The distance between frames; euclidean by default.");

    public static TrajectoryFormat Format(Arguments arguments, Flag flag) =>
        arguments.Choice(
            flag,
            ("auto", TrajectoryFormat.Auto),
            ("xtc", TrajectoryFormat.Xtc),
            ("dcd", TrajectoryFormat.Dcd),
            ("ascii", TrajectoryFormat.Text)
        ) ?? TrajectoryFormat.Auto;

    public static ClusterMetric Metric(Arguments arguments) =>
        arguments.Choice(
            MetricFlag,
            ("euclidean", ClusterMetric.Euclidean),
            ("euclidian", ClusterMetric.Euclidean),
            ("auto", ClusterMetric.Euclidean),
            ("default", ClusterMetric.Euclidean),
            ("minrmsd", ClusterMetric.MinRmsd)
        ) ?? ClusterMetric.Euclidean;

    /// <param name="keepsTimes">Otherwise time is counted in frames, whatever the files say.</param>
    public static FrameFiles Read(
        Job job,
        IReadOnlyList<string> paths,
        TrajectoryFormat format = TrajectoryFormat.Auto,
        bool keepsTimes = false
    )
    {
        var options = new ImportRecord
        {
            Format = format,
            TimeColumn = job.Arguments.Has(TimeColumnFlag) ? true : null,
            TimeStep = keepsTimes ? null : Timing.Frames,
        };
        var trajectories = TrajectoryImport.Open(paths, options, job.Run);
        double[] units =
        [
            .. trajectories
                .Select(trajectory => trajectory.Frames)
                .OfType<CoordinateFrames>()
                .Select(frames => frames.NanometresPerUnit)
                .Distinct(),
        ];
        if (units.Length > 1)
            job.Run.Warn("The trajectories differ in their unit of length. All are converted to that of the first.");
        return units is [var unit, ..]
            ? new([.. trajectories.Select(trajectory => InUnit(trajectory, unit))], unit)
            : new(trajectories, null);
    }

    /// <summary>The coordinates of a molecular dynamics file as multiples of a unit; a table as it is.</summary>
    public static Trajectory InUnit(Trajectory trajectory, double nanometresPerUnit) =>
        trajectory.Frames is CoordinateFrames frames
            ? new Trajectory(trajectory.Name, frames.InUnit(nanometresPerUnit), trajectory.Timing, trajectory.Columns)
            {
                Path = trajectory.Path,
                StartTime = trajectory.StartTime,
            }
            : trajectory;

    public static void WriteText(string path, Trajectory trajectory, bool withTime, RunContext run) =>
        TrajectoryWriter.Write(
            trajectory,
            path,
            ExportFormat.Text,
            run,
            new WriterOptions
            {
                NoHeader = true,
                TimeColumn = withTime,
                Separator = ' ',
            }
        );

    /// <summary>In Å if the frames have a known unit, and otherwise as they are.</summary>
    public static void WriteDcd(string path, Trajectory trajectory, double? nanometresPerUnit, RunContext run) =>
        TrajectoryWriter.Write(
            trajectory,
            path,
            ExportFormat.Dcd,
            run,
            new WriterOptions { NanometresPerUnit = (CoordinateFrames.NanometresPerAngstrom / nanometresPerUnit) ?? 1 }
        );

    /// <summary>The trajectories, for a command that names its outputs after their files.</summary>
    public IReadOnlyList<Trajectory> OnePerFile(IReadOnlyList<string> paths)
    {
        if (Trajectories.Count == paths.Count)
            return Trajectories;
        string fullest = Trajectories.CountBy(trajectory => trajectory.Path!).MaxBy(file => file.Value).Key;
        throw EmmaException.Input(
            "SeveralTables",
            $"'{fullest}' holds several arrays. Save each in a file of its own."
        );
    }
}
