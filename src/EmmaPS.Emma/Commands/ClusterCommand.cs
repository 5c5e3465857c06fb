namespace EmmaPS.Emma;

internal sealed class ClusterCommand()
    : Command("Finds cluster centres in trajectories. Lengths are in the unit of the files.", "mm_cluster")
{
    private static readonly Flag Stride =
            new("istepwidth", "<int>", "Use every so many frames of each trajectory; 1 by default."),
        Algorithm =
            new(
                "algorithm",
                "kmeans|kcenters|regularspatial|regulartemporal",
                "By default the first that fits the other flags."
            ),
        ClusterCount = new("clustercenters", "<int>", "kmeans, kcenters: the number of clusters."),
        Iterations =
            new("maxiterations", "<int>", "kmeans: the most iterations; 0, the default, runs until nothing changes."),
        Distance = new("dmin", "<number>", "regularspatial: the distance that a new centre must exceed."),
        Spacing =
            new(
                "spacing",
                "<int>",
                "regulartemporal: the frames from one centre to the next, counted after -istepwidth."
            ),
        Output = Flag.Output(
            "o",
            "The centres, one per line, or as DCD if the name ends in .dcd; by default on the screen."
        ),
        Seed = CountingFlags.Seed;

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
        var centers = fit(
            [
                .. input.Trajectories.Select(trajectory =>
                    stride == 1 ? trajectory : trajectory.Thin(FrameRange.Thinned(trajectory.FrameCount, 0, stride))
                ),
            ],
            job.Run
        ).Centers;
        bool asDcd = job.Arguments.Text(Output)?.EndsWith(".dcd", StringComparison.OrdinalIgnoreCase) ?? false;
        job.WriteOrPrint(Output, path =>
        {
            if (asDcd)
                FrameFiles.WriteDcd(path, centers, input.NanometresPerUnit, job.Run);
            else
                FrameFiles.WriteText(path, centers, withTime: false, job.Run);
        });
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
        )
            ?? (
                arguments.Has(Distance) ? ClusteringMethod.RegularSpace
                : arguments.Has(Spacing) ? ClusteringMethod.RegularTime
                : ClusteringMethod.KMeans
            );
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
                int most = arguments.Integer(Iterations, least: 0) is > 0 and var limit ? limit : int.MaxValue;
                return new KMeans(arguments.Integer(ClusterCount))
                {
                    Seed = job.Seed(Seed),
                    MaximumIteration = most,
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
