namespace EmmaPS;

/// <summary>
/// Regular-time clustering: the centres are frames at equal intervals, counted through the trajectories in order.
/// </summary>
internal sealed record RegularTime
{
    /// <summary>Frames from one centre to the next, counted after the stride.</summary>
    public int? Spacing { get; init; }

    /// <summary>In place of a spacing: this many centres, spread over all frames.</summary>
    public int? ClusterCount { get; init; }

    public ClusterMetric Metric { get; init; }

    public int Stride { get; init; } = 1;

    public Clustering Fit(IReadOnlyList<Trajectory> trajectories, RunContext run)
    {
        var data = ClusterInput.Of(trajectories, Metric, run);
        data.Frames.Keep(run);
        var fitted = FrameSample.Strided(data.Frames, Stride);
        long total = fitted.FrameCount;
        long count = Spacing is { } step ? (total + step - 1) / step : Math.Min(total, ClusterCount!.Value);
        VoronoiPartition.RequireRoom(count, data.Dimension);
        long FrameOf(int center) => Spacing is { } spacing ? center * (long)spacing : center * total / count;
        long[] chosen = [.. Enumerable.Range(0, (int)count).Select(FrameOf)];
        float[] centers = FrameSample.Read(fitted, chosen, run)[..(chosen.Length * data.Dimension)];
        var parameters = new Dictionary<string, double>
        {
            [Spacing is null ? nameof(ClusterCount) : nameof(Spacing)] = Spacing ?? ClusterCount!.Value,
        };
        return data.Voronoi(
            centers,
            new ClusteringFit(ClusteringMethod.RegularTime, parameters) { Stride = Stride, FittedFrameCount = count },
            ClusterCount ?? chosen.Length,
            run
        );
    }
}
