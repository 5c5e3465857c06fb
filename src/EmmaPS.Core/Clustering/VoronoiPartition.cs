using System.Buffers;

namespace EmmaPS;

/// <summary>Each frame belongs to its nearest centre; a tie goes to the lowest label.</summary>
internal sealed class VoronoiPartition(float[] centers, int dimension, ClusterMetric metric) : IPartition
{
    private readonly int[] all = [.. Enumerable.Range(0, centers.Length / dimension)];

    private readonly Lock layingOut = new();
    private RmsdCenters? structures;

    public float[] Centers => centers;

    public ClusterMetric Metric => metric;

    /// <summary>
    /// The frames of <paramref name="centers"/>, which must have the columns of <paramref name="data"/>.
    /// </summary>
    public static VoronoiPartition Around(
        Trajectory centers,
        string parameter,
        IReadOnlyList<Trajectory> data,
        ClusterMetric metric,
        RunContext run
    )
    {
        foreach (var trajectory in data)
            trajectory.Columns.RequireCorresponding($"'{trajectory.Name}'", centers.Columns, parameter);
        ResidueVariants.Warn([centers.Columns, .. data.Select(trajectory => trajectory.Columns)], run);
        if (centers.FrameCount == 0)
            throw EmmaException.Argument("NoInput", $"{parameter} has no frames.");
        RequireRoom(centers.FrameCount, centers.Dimension);
        float[] rows = HugePages.Allocate<float>(centers.FrameCount * centers.Dimension);
        var prepared = ClusterInput.Prepare([centers], metric, run).Trajectories[0];
        prepared.ReadAll(() => rows, run);
        return new VoronoiPartition(rows, centers.Dimension, metric);
    }

    /// <summary>Refuses more centres than the memory holds.</summary>
    public static void RequireRoom(long count, int dimension)
    {
        double bytes = count * (4.0 * dimension + 64);
        if (bytes > Math.Min(Array.MaxLength, MemoryBudget.Available / 4))
        {
            throw EmmaException.Limit(
                "TooManyClusters",
                $"{Phrase.Count(count, "cluster")} would need {Phrase.Bytes(bytes)}. Ask for fewer."
            );
        }
    }

    public void Prepare(RunContext run) => Structures(run);

    public void Assign(ReadOnlySpan<float> frames, Span<int> labels, Span<float> squares, RunContext run)
    {
        if (Structures(run) is { } laidOut)
        {
            laidOut.FindNearest(frames, labels, squares, run);
            return;
        }

        int length = MetricFrames.PieceLength(all.Length, dimension);
        float[] piece = ArrayPool<float>.Shared.Rent(length * dimension);
        for (int first = 0; first < labels.Length; first += length)
        {
            run.ThrowIfCancelled();
            int count = Math.Min(length, labels.Length - first);
            frames.Slice(first * dimension, count * dimension).CopyTo(piece);
            MetricFrames
                .Of(metric, piece, count, dimension)
                .FindNearest(centers, all, 0, labels.Slice(first, count), squares.Slice(first, count));
        }

        ArrayPool<float>.Shared.Return(piece);
    }

    /// <summary>The partition by some of the centres.</summary>
    public VoronoiPartition Only(IEnumerable<int> kept) =>
        new(
            [.. kept.SelectMany(center => new ArraySegment<float>(centers, center * dimension, dimension))],
            dimension,
            metric
        );

    /// <summary>The centres laid out for the minimal RMSD; null where that does not pay.</summary>
    private RmsdCenters? Structures(RunContext run)
    {
        if (metric != ClusterMetric.MinRmsd || !RmsdCenters.Pays(centers, dimension))
            return null;
        lock (layingOut)
            return structures ??= new RmsdCenters(centers, dimension, Simd.Widest, run);
    }
}
