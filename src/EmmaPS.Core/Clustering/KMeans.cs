namespace EmmaPS;

/// <summary>
/// k-means: centres that minimize the inertia, the sum of squared distances of the frames to their centres.
/// </summary>
/// <param name="ClusterCount">May be left out if <see cref="InitialCenters"/> are given.</param>
internal sealed record KMeans(int? ClusterCount)
{
    public const int DefaultMaximumIteration = 1000;
    public const double DefaultTolerance = 1e-5;

    public int? Seed { get; init; }

    public int Stride { get; init; } = 1;

    public int MaximumIteration { get; init; } = DefaultMaximumIteration;

    /// <summary>The share of the inertia that an iteration must gain for another to follow.</summary>
    public double Tolerance { get; init; } = DefaultTolerance;

    public Trajectory? InitialCenters { get; init; }

    public Clustering Fit(IReadOnlyList<Trajectory> trajectories, RunContext run)
    {
        var data = ClusterInput.Of(trajectories, ClusterMetric.Euclidean, run);
        int wanted = ClusterCount
            ?? InitialCenters?.FrameCount
            ?? throw EmmaException.Argument(
                "MissingParameter",
                "Give the number of clusters with -ClusterCount, or their first centres with -InitialCenter."
            );
        if (InitialCenters is not null && InitialCenters.FrameCount != wanted)
        {
            throw EmmaException.Argument(
                "ConflictingParameters",
                $"-ClusterCount is {wanted:N0}, but -InitialCenter has "
                    + $"{Phrase.Count(InitialCenters.FrameCount, "frame")}. Leave out -ClusterCount."
            );
        }

        float[]? start = InitialCenters is null
            ? null
            : VoronoiPartition.Around(InitialCenters, "-InitialCenter", trajectories, data.Metric, run).Centers;

        var sample = FrameSample.Take(
            data.Frames,
            Stride,
            Seed,
            MetricFrames.BytesPerFrame(data.Metric, data.Dimension),
            run
        );
        var frames = new FrameTiles(sample.Rows, sample.Count, sample.Dimension);
        float[] centers = start
            ?? frames.Rows(PlusPlusSeeding.Choose(frames, wanted, new RandomStream(sample.Seed), run));
        var lloyd = new LloydIteration(frames, centers, run);
        var setup = sample.Describe(
            ClusteringMethod.KMeans,
            new()
            {
                [nameof(ClusterCount)] = wanted,
                [nameof(MaximumIteration)] = MaximumIteration,
                [nameof(Tolerance)] = Tolerance,
            },
            drawsRandomNumbers: start is null
        );
        var fit = setup.Iterate("k-means", MaximumIteration, () => lloyd.Step(Tolerance), run);
        return data.Voronoi(lloyd.Centers, fit, wanted, run);
    }
}
