using System.Numerics.Tensors;

namespace EmmaPS;

/// <summary>
/// k-medoids by alternation: each frame goes to its nearest medoid, and each medoid becomes the frame of its cluster
/// with the least sum of distances to the others.
/// </summary>
internal sealed record KMedoids(int ClusterCount)
{
    public const int DefaultMaximumIteration = 300;

    /// <summary>A cluster of up to this many frames is searched in full.</summary>
    private const int FullSearchSize = 128;

    /// <summary>In a larger one, the fewest frames that a candidate is compared with before it is dismissed.</summary>
    private const int FewestReferences = 32;

    public ClusterMetric Metric { get; init; }

    public int? Seed { get; init; }

    public int Stride { get; init; } = 1;

    public int MaximumIteration { get; init; } = DefaultMaximumIteration;

    public Clustering Fit(IReadOnlyList<Trajectory> trajectories, RunContext run)
    {
        var data = ClusterInput.Of(trajectories, Metric, run);

        // The search for a medoid copies its cluster.
        var sample = FrameSample.Take(
            data.Frames,
            Stride,
            Seed,
            2 * MetricFrames.BytesPerFrame(Metric, data.Dimension),
            run
        );
        var frames = MetricFrames.Of(Metric, sample.Rows, sample.Count, sample.Dimension);
        var random = new RandomStream(sample.Seed);
        int[] medoids = PlusPlusSeeding.Choose(frames, ClusterCount, random, run);
        int[] shuffled = [.. Enumerable.Range(0, frames.Count)];
        random.Shuffle(shuffled.AsSpan());
        int[][] members = [.. medoids.Select(_ => Array.Empty<int>())];
        var labels = new int[frames.Count];
        var squares = new float[frames.Count];

        // True if no medoid has changed.
        bool Step()
        {
            frames.FindNearest(frames.Rows(medoids), labels, squares, run);
            var clusters = shuffled.ToLookup(frame => labels[frame]);
            int[] before = [.. medoids];
            run.For(medoids.Length, cluster =>
            {
                int[] now = [.. clusters[cluster]];
                if (now.Length > 0 && !now.SequenceEqual(members[cluster]))
                    medoids[cluster] = Medoid(frames, now, medoids[cluster], run);
                members[cluster] = now;
            });
            return medoids.SequenceEqual(before);
        }

        var setup = sample.Describe(
            ClusteringMethod.KMedoids,
            new() { [nameof(ClusterCount)] = ClusterCount, [nameof(MaximumIteration)] = MaximumIteration }
        );
        var fit = setup.Iterate("k-medoids", MaximumIteration, Step, run);
        return data.Voronoi(frames.Rows(medoids), fit, ClusterCount, run);
    }

    /// <summary>
    /// Ranks all members by their distances to a few of them, keeps the best quarter, and repeats with four times as
    /// many (after Baharav and Tse 2019). The last are compared with the present medoid on the whole cluster, so the
    /// cost never rises.
    /// </summary>
    /// <param name="members">In random order.</param>
    private static int Medoid(MetricFrames frames, int[] members, int present, RunContext run)
    {
        int[] candidates = members;
        long referenceCount = Math.Max(FewestReferences, FullSearchSize * FullSearchSize / members.Length);
        while (referenceCount < members.Length)
        {
            int[] ranked = Ranked(frames, candidates, members.AsSpan(0, (int)referenceCount), run);
            int quarter = (candidates.Length + 3) / 4;
            candidates = ranked[..quarter];
            referenceCount *= 4;
        }

        return Ranked(frames, [present, .. candidates], members, run)[0];
    }

    /// <summary>The candidates by rising sum of distances to the references; equal ones keep their order.</summary>
    private static int[] Ranked(MetricFrames frames, int[] candidates, ReadOnlySpan<int> references, RunContext run)
    {
        var others = frames.Subset(references);
        var point = new float[frames.Dimension];
        var labels = new int[others.Count];
        var distances = new float[others.Count];
        return
        [
            .. candidates.OrderBy(candidate =>
            {
                run.ThrowIfCancelled();
                frames.CopyFrame(candidate, point);
                others.FindNearest(point, [0], 0, labels, distances);
                TensorPrimitives.Sqrt(distances, distances);
                return MetricFrames.Total(distances);
            }),
        ];
    }
}
