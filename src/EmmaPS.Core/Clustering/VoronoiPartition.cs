using System.Buffers;

namespace EmmaPS;

/// <summary>Each frame belongs to its nearest centre; a tie goes to the lowest label.</summary>
internal sealed class VoronoiPartition(float[] centers, int dimension, ClusterMetric metric) : IPartition
{
    private readonly int[] all = [.. Enumerable.Range(0, centers.Length / dimension)];

    public float[] Centers => centers;

    public ClusterMetric Metric => metric;

    /// <summary>The frames of <paramref name="centers"/>, which must have the columns of <paramref name="data"/>.</summary>
    public static VoronoiPartition Around(Trajectory centers, string parameter, IReadOnlyList<Trajectory> data, ClusterMetric metric, RunContext run)
    {
        foreach (var trajectory in data) trajectory.Columns.RequireSame($"'{trajectory.Name}'", centers.Columns, parameter);
        if (centers.FrameCount == 0) throw EmmaException.Argument("NoInput", $"{parameter} has no frames.");
        return AtFrames(TrajectorySet.Of([centers]), metric, run);
    }

    /// <summary>Every frame of the set is a centre.</summary>
    public static VoronoiPartition AtFrames(TrajectorySet centers, ClusterMetric metric, RunContext run)
    {
        long length = centers.FrameCount * centers.Dimension;
        if (length > Math.Min(Array.MaxLength, MemoryBudget.Available / 4) / 2)
            throw EmmaException.Limit("TooLarge", $"{Phrase.Count(centers.FrameCount, "centre")} would need {Phrase.Bytes(4.0 * length)}. Use fewer centres.");
        return new VoronoiPartition(FrameSample.Read(centers, null, run)[..(int)length], centers.Dimension, metric);
    }

    public void Assign(ReadOnlySpan<float> frames, Span<int> labels, Span<float> squares, RunContext run)
    {
        int length = MetricFrames.PieceLength(all.Length, dimension);
        float[] piece = ArrayPool<float>.Shared.Rent(length * dimension);
        for (int first = 0; first < labels.Length; first += length)
        {
            run.ThrowIfCancelled();
            int count = Math.Min(length, labels.Length - first);
            frames.Slice(first * dimension, count * dimension).CopyTo(piece);
            MetricFrames.Of(metric, piece, count, dimension).FindNearest(centers, all, 0, labels.Slice(first, count), squares.Slice(first, count));
        }

        ArrayPool<float>.Shared.Return(piece);
    }

    /// <summary>The partition by some of the centres.</summary>
    public VoronoiPartition Only(IEnumerable<int> kept) =>
        new([.. kept.SelectMany(center => new ArraySegment<float>(centers, center * dimension, dimension))], dimension, metric);
}
