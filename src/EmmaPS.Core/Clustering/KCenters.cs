namespace EmmaPS;

/// <summary>
/// k-centers by farthest-first traversal (Gonzalez 1985): each new centre is the frame farthest from those so far.
/// The largest distance of a frame to its centre is at most twice the least that is possible.
/// </summary>
internal sealed record KCenters(int ClusterCount)
{
    public ClusterMetric Metric { get; init; }

    /// <summary>Picks the first centre.</summary>
    public int? Seed { get; init; }

    public int Stride { get; init; } = 1;

    public Clustering Fit(IReadOnlyList<Trajectory> trajectories, RunContext run)
    {
        var data = ClusterInput.Of(trajectories, Metric, run);
        var sample = FrameSample.Take(
            data.Frames,
            Stride,
            Seed,
            MetricFrames.BytesPerFrame(Metric, data.Dimension),
            run
        );
        var frames = MetricFrames.Of(Metric, sample.Rows, sample.Count, sample.Dimension, run);
        int firstCenter = new RandomStream(sample.Seed).Next(frames.Count);
        float[] centers = frames.Rows(Traverse(frames, firstCenter, run));
        var fit = sample.Describe(ClusteringMethod.KCenters, new() { [nameof(ClusterCount)] = ClusterCount });
        return data.Voronoi(centers, fit, ClusterCount, run);
    }

    private int[] Traverse(MetricFrames frames, int farthest, RunContext run)
    {
        using var progress = run.Begin("Choosing centres", ClusterCount);
        var search = new FarthestFrames(frames);
        float square = float.PositiveInfinity;
        while (search.Centers.Count < ClusterCount && square > 0)
        {
            (farthest, square) = search.Add(farthest, run);
            progress.Advance();
        }

        run.Note($"No frame of the fit is farther than {Math.Sqrt(square):G4} from its centre.");
        return [.. search.Centers];
    }
}
