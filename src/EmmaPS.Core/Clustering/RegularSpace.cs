namespace EmmaPS;

/// <summary>
/// Regular-space clustering: in the order of the data, a frame becomes a centre if it is farther than the minimum
/// distance from every centre so far. It takes one pass, so the frames need not fit in memory.
/// </summary>
internal sealed record RegularSpace(double MinimumDistance)
{
    public const int DefaultMaximumClusterCount = 10_000;

    public ClusterMetric Metric { get; init; }

    public int Stride { get; init; } = 1;

    public int MaximumClusterCount { get; init; } = DefaultMaximumClusterCount;

    public Clustering Fit(IReadOnlyList<Trajectory> trajectories, RunContext run)
    {
        ClusterInput.RequirePositive(MinimumDistance, nameof(MinimumDistance));
        var data = ClusterInput.Of(trajectories, Metric, run);
        data.Frames.Keep(run);
        var fitted = FrameSample.Strided(data.Frames, Stride);
        var found = new VoronoiPartition([], data.Dimension, Metric);

        // All threads drop the frames that earlier centres cover; the few others are then taken one by one.
        fitted.Reduce(
            "Choosing centres",
            run,
            (_, values) => Uncovered(values.ToArray(), found, data.Dimension, run),
            rows =>
            {
                if (rows.Length > 0)
                    found = Extend(found, Uncovered(rows, found, data.Dimension, run), data.Dimension, run);
            }
        );
        var fit = new ClusteringFit(
            ClusteringMethod.RegularSpace,
            new() { [nameof(MinimumDistance)] = MinimumDistance }
        )
        {
            Stride = Stride,
            FittedFrameCount = fitted.FrameCount,
        };
        return data.Voronoi(found.Centers, fit, found.Centers.Length / data.Dimension, run);
    }

    private bool IsFar(float square) => MathF.Sqrt(square) > (float)MinimumDistance;

    private float[] Uncovered(float[] rows, VoronoiPartition centers, int dimension, RunContext run)
    {
        var squares = new float[rows.Length / dimension];
        centers.Assign(rows, new int[squares.Length], squares, run);
        List<float> uncovered = [];
        for (int frame = 0; frame < squares.Length; frame++)
        {
            if (IsFar(squares[frame]))
                uncovered.AddRange(rows.AsSpan(frame * dimension, dimension));
        }

        return [.. uncovered];
    }

    private VoronoiPartition Extend(VoronoiPartition found, float[] rows, int dimension, RunContext run)
    {
        var frames = MetricFrames.Copy(Metric, rows, dimension);
        var squares = new float[frames.Count];
        Array.Fill(squares, float.PositiveInfinity);
        List<float> centers = [.. found.Centers];
        for (int frame = 0; frame < squares.Length; frame++)
        {
            if (!IsFar(squares[frame]))
                continue;
            run.ThrowIfCancelled();
            if (centers.Count / dimension == MaximumClusterCount)
            {
                throw EmmaException.Limit(
                    "TooManyClusters",
                    $"The minimum distance {MinimumDistance:G6} gives more than "
                        + $"{Phrase.Count(MaximumClusterCount, "cluster")}. "
                        + Advice.Of(
                            $"Use a larger distance, or raise {Option.MaximumClusterCount}.",
                            $"Use a larger distance."
                        )
                );
            }

            centers.AddRange(rows.AsSpan(frame * dimension, dimension));
            int first = frame - frame % NearestCenter.TileLength;
            frames.Approach(rows, [frame], first, squares.AsSpan(first));
        }

        return new VoronoiPartition([.. centers], dimension, Metric);
    }
}
