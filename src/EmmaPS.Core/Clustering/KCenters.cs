using System.Numerics.Tensors;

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
        var frames = MetricFrames.Of(Metric, sample.Rows, sample.Count, sample.Dimension);
        int firstCenter = new RandomStream(sample.Seed).Next(frames.Count);
        float[] centers = frames.Rows(Traverse(frames, firstCenter, run));
        var fit = sample.Describe(ClusteringMethod.KCenters, new() { [nameof(ClusterCount)] = ClusterCount });
        return data.Voronoi(centers, fit, ClusterCount, run);
    }

    private int[] Traverse(MetricFrames frames, int farthest, RunContext run)
    {
        using var progress = run.Begin("Choosing centres", ClusterCount);
        var squares = new float[frames.Count];
        Array.Fill(squares, float.PositiveInfinity);
        List<int> chosen = [];
        while (chosen.Count < ClusterCount && squares[farthest] > 0)
        {
            chosen.Add(farthest);
            float[] center = frames.Rows([farthest]);
            frames.ForEachPiece(1, run, (first, length) =>
                frames.Approach(center, [0], first, squares.AsSpan(first, length))
            );
            farthest = Array.IndexOf(squares, TensorPrimitives.Max(squares));
            progress.Advance();
        }

        run.Note($"No frame of the fit is farther than {Math.Sqrt(squares[farthest]):G4} from its centre.");
        return [.. chosen];
    }
}
