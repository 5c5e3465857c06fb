namespace EmmaPS.Emma;

internal sealed class AssignCommand() : Command("Assigns each frame to its nearest cluster centre.", "mm_assign")
{
    /// <summary>The frames by which the unit of the centres is checked.</summary>
    private const int ProbeFrames = 100;

    private static readonly Flag Centers = Flag.Required("ic", "<file>", "The cluster centres, as from mm_cluster.");

    private static readonly Flag CenterFormat = new(
        "icformat",
        "dcd|ascii|auto",
        "Format of the centres. An -iformat straight after -ic, or a second one, means the same."
    );

    private static readonly Flag Output = Flag.Required(
        "o",
        "<folder>",
        "Gets name.disctraj for each trajectory name.ext."
    );

    public override IReadOnlyList<Flag> Flags =>
        [
            FrameFiles.InputFlag,
            FrameFiles.FormatFlag,
            Centers,
            CenterFormat,
            FrameFiles.MetricFlag,
            FrameFiles.TimeColumnFlag,
            Output,
        ];

    public override Flag Interpret(Flag named, Flag? previous, Arguments earlier) =>
        named == FrameFiles.FormatFlag && (previous == Centers || earlier.Has(named)) ? CenterFormat : named;

    protected override void Run(Job job)
    {
        var arguments = job.Arguments;
        var run = job.Run;
        var metric = FrameFiles.Metric(arguments);
        var format = FrameFiles.Format(arguments, FrameFiles.FormatFlag);
        var centerFormat = FrameFiles.Format(arguments, CenterFormat);

        // Centres are never XTC, so that format was meant for the trajectories wherever it stands.
        if (centerFormat == TrajectoryFormat.Xtc && format == TrajectoryFormat.Auto)
            (format, centerFormat) = (centerFormat, format);
        var paths = job.Inputs(FrameFiles.InputFlag);
        string centerPath = job.Input(Centers);
        string folder = job.FullPath(arguments.Text(Output)!);
        string[] targets =
        [
            .. paths.Select(path => Path.Combine(folder, $"{Path.GetFileNameWithoutExtension(path)}.disctraj")),
        ];
        job.ReserveInFolders(targets);

        var centers = TrajectoryImport.Open(
            [centerPath],
            new ImportRecord
            {
                Format = centerFormat,
                TimeColumn = false,
                TimeStep = Timing.Frames,
            },
            run
        )[0];
        var input = FrameFiles.Read(job, paths, format);
        var trajectories = input.OnePerFile(paths);
        var partition = Partition(centers, input, metric, run);
        foreach (var (trajectory, target) in trajectories.Zip(targets))
        {
            var states = ClusterAssignment.Discretize([trajectory], partition, null, run)[0];
            job.Write(target, path => StateFile.WriteText(path, states.Labels, run));
        }
    }

    /// <summary>
    /// A DCD file of centres holds Å, or else the bare numbers of the trajectories; the frames lie nearer to the right
    /// reading.
    /// </summary>
    private static VoronoiPartition Partition(
        Trajectory centers,
        FrameFiles input,
        ClusterMetric metric,
        RunContext run
    )
    {
        VoronoiPartition In(double unit) =>
            VoronoiPartition.Around(
                FrameFiles.InUnit(centers, unit),
                $"'{centers.Path}'",
                input.Trajectories,
                metric,
                run
            );
        double own = centers.Import!.NanometresPerFileUnit;
        double wanted = input.NanometresPerUnit ?? own;
        if (centers.Frames is not CoordinateFrames || own == wanted)
            return In(own);

        var first = input.Trajectories[0];
        var probe = ClusterInput.Prepare(
            [first.Thin(new FrameRange(0, Math.Min(ProbeFrames, first.FrameCount)))],
            metric,
            run
        );
        double Inertia(VoronoiPartition partition) => ClusterAssignment.Of(probe, partition, run).SquareSums.Sum();
        var converted = In(wanted);
        var bare = In(own);
        if (Inertia(converted) <= Inertia(bare))
            return converted;
        run.Warn(
            $"The centres in '{centers.Path}' fit the trajectories only as bare numbers, "
                + "so they are taken to be in the trajectories' unit of length."
        );
        return bare;
    }
}
