namespace EmmaPS.Emma;

internal sealed class ClusterCommand()
    : Command("Finds cluster centres in trajectories. Lengths are in the unit of the files.", "mm_cluster")
{
    private static readonly Flag Stride = new(
        "istepwidth",
        "<int>",
        "Use every so many frames of each trajectory; 1 by default."
    );

    private static readonly Flag Algorithm = new(
        "algorithm",
        "kmeans|kcenters|regularspatial|regulartemporal",
        "By default the first that fits the other flags."
    );

    private static readonly Flag ClusterCount = new(
        "clustercenters",
        "<int>",
        "kmeans, kcenters: the number of clusters."
    );

    private static readonly Flag Iterations = new(
        "maxiterations",
        "<int>",
        "kmeans: the most iterations; 0, the default, runs until nothing changes."
    );

    private static readonly Flag Distance = new(
        "dmin",
        "<number>",
        "regularspatial: the distance that a new centre must exceed."
    );

    private static readonly Flag Spacing = new(
        "spacing",
        "<int>",
        "regulartemporal: the frames from one centre to the next, counted after -istepwidth."
    );

    private static readonly Flag Output = Flag.Output(
        "o",
        "The centres, one per line, or as DCD if the name ends in .dcd; by default on the screen."
    );

    private static readonly Flag Seed = CountingFlags.Seed;

    public override IReadOnlyList<Flag> Flags =>
        [
            FrameFiles.InputFlag,
            FrameFiles.FormatFlag,
            Stride,
            Algorithm,
            ClusterCount,
            Iterations,
            Distance,
            Spacing,
            FrameFiles.MetricFlag,
            FrameFiles.TimeColumnFlag,
            Seed,
            Output,
        ];

    protected override void Run(Job job)
    {
        var fit = Method(job);
        int stride = job.Arguments.Integer(Stride) ?? 1;
        var input = FrameFiles.Read(
            job,
            job.Inputs(FrameFiles.InputFlag),
            FrameFiles.Format(job.Arguments, FrameFiles.FormatFlag)
        );
        Trajectory Thinned(Trajectory trajectory) =>
            stride == 1 ? trajectory : trajectory.Thin(FrameRange.Thinned(trajectory.FrameCount, 0, stride));
        var centers = fit([.. input.Trajectories.Select(Thinned)], job.Run).Centers;
        bool asDcd = job.Arguments.Text(Output)?.EndsWith(".dcd", StringComparison.OrdinalIgnoreCase) ?? false;
        job.WriteOrPrint(Output, path =>
        {
            if (asDcd)
                FrameFiles.WriteDcd(path, centers, input.NanometresPerUnit, job.Run);
            else
                FrameFiles.WriteText(path, centers, withTime: false, job.Run);
        });
    }

    private static ClusteringMethod ImpliedMethod(Arguments arguments)
    {
        if (arguments.Has(Distance))
            return ClusteringMethod.RegularSpace;
        return arguments.Has(Spacing) ? ClusteringMethod.RegularTime : ClusteringMethod.KMeans;
    }

    private static Func<IReadOnlyList<Trajectory>, RunContext, Clustering> Method(Job job)
    {
        var arguments = job.Arguments;
        var metric = FrameFiles.Metric(arguments);
        var method = arguments.Choice(
            Algorithm,
            ("kmeans", ClusteringMethod.KMeans),
            ("kcenters", ClusteringMethod.KCenters),
            ("regularspatial", ClusteringMethod.RegularSpace),
            ("regulartemporal", ClusteringMethod.RegularTime)
        ) ?? ImpliedMethod(arguments);
        switch (method)
        {
            case ClusteringMethod.RegularSpace:
                Takes(Distance);
                return new RegularSpace(arguments.Positive(Distance)!.Value)
                {
                    Metric = metric,
                    MaximumClusterCount = int.MaxValue,
                }.Fit;
            case ClusteringMethod.RegularTime:
                Takes(Spacing);
                return new RegularTime { Spacing = arguments.Integer(Spacing), Metric = metric }.Fit;
            case ClusteringMethod.KCenters:
                Takes(ClusterCount, Seed);
                return new KCenters(arguments.Integer(ClusterCount)!.Value)
                {
                    Metric = metric,
                    Seed = job.Seed(Seed),
                }.Fit;
            default:
                Takes(ClusterCount, Seed, Iterations);
                if (metric != ClusterMetric.Euclidean)
                    throw Arguments.Misuse("kmeans takes only -metric euclidean.");
                int limit = arguments.Integer(Iterations, least: 0) ?? 0;
                return new KMeans(arguments.Integer(ClusterCount))
                {
                    Seed = job.Seed(Seed),
                    MaximumIteration = limit > 0 ? limit : int.MaxValue,
                    Tolerance = 0,
                }.Fit;
        }

        void Takes(Flag required, params Flag[] optional)
        {
            arguments.Refuse(
                "does not apply to this -algorithm",
                new[] { ClusterCount, Iterations, Distance, Spacing, Seed }.Except([required, .. optional])
            );
            arguments.Require(required);
        }
    }
}
