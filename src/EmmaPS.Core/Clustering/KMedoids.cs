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
        var frames = MetricFrames.Of(Metric, sample.Rows, sample.Count, sample.Dimension, run);
        var random = new RandomStream(sample.Seed);
        int[] medoids = PlusPlusSeeding.Choose(frames, ClusterCount, random, run);
        int[] shuffled = [.. Enumerable.Range(0, frames.Count)];
        random.Shuffle(shuffled.AsSpan());
        int[][] members = [.. medoids.Select(_ => Array.Empty<int>())];
        var assignment = new MedoidAssignment(frames);

        // True if no medoid has changed.
        bool Step()
        {
            assignment.Update(medoids, run);
            var clusters = shuffled.ToLookup(frame => assignment.Labels[frame]);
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
            int quarter = (candidates.Length + 3) / 4;
            candidates = Best(quarter, frames, candidates, members[..(int)referenceCount], run);
            referenceCount *= 4;
        }

        return Best(1, frames, [present, .. candidates], members, run)[0];
    }

    /// <summary>Those with the least sums of distances to the references; equal ones keep their order.</summary>
    private static int[] Best(int count, MetricFrames frames, int[] candidates, int[] references, RunContext run)
    {
        double[] sums = frames.DistanceSums(candidates, references, run);
        var ranked = Enumerable.Range(0, sums.Length).OrderBy(position => sums[position]);
        return [.. ranked.Take(count).Select(position => candidates[position])];
    }
}
