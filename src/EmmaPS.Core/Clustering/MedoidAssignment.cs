using System.Buffers;

namespace EmmaPS;

/// <summary>
/// The nearest medoid of each frame while the medoids change; a tie goes to the lowest label. A frame whose own medoid
/// has stayed is compared only with those that have moved, and after the first iterations these are few.
/// </summary>
internal sealed class MedoidAssignment(MetricFrames frames)
{
    /// <summary>The frames of a piece hold about this many numbers, 256 kB.</summary>
    private const int ValuesPerPiece = 1 << 16;

    private readonly float[] squares = new float[frames.Count];
    private int[]? present;

    public int[] Labels { get; } = new int[frames.Count];

    /// <param name="medoids">The frame of each cluster.</param>
    public void Update(int[] medoids, RunContext run)
    {
        bool HasMoved(int cluster) => present is null || medoids[cluster] != present[cluster];
        int[] clusters = [.. Enumerable.Range(0, medoids.Length)];
        List<int> abandoned = [];
        List<int> settled = [];
        for (int frame = 0; frame < Labels.Length; frame++)
        {
            if (HasMoved(Labels[frame]))
            {
                abandoned.Add(frame);
                squares[frame] = float.PositiveInfinity;
            }
            else
            {
                settled.Add(frame);
            }
        }

        Offer([.. abandoned], clusters, medoids, run);
        Offer([.. settled], Array.FindAll(clusters, HasMoved), medoids, run);
        present = [.. medoids];
    }

    /// <summary>Moves each of some frames to the nearest of some clusters, if that is nearer than its own.</summary>
    private void Offer(int[] members, int[] clusters, int[] medoids, RunContext run)
    {
        if (members.Length == 0 || clusters.Length == 0)
            return;
        float[] centers = frames.Rows(Array.ConvertAll(clusters, cluster => medoids[cluster]));
        var partition = new VoronoiPartition(centers, frames.Dimension, frames.Metric);
        int length = Math.Max(NearestCenter.TileLength, ValuesPerPiece / frames.Dimension);
        run.For((members.Length + length - 1) / length, index =>
        {
            var piece = members.AsSpan(index * length, Math.Min(length, members.Length - index * length));
            var nearest = new int[piece.Length];
            var found = new float[piece.Length];
            float[] rows = ArrayPool<float>.Shared.Rent(piece.Length * frames.Dimension);
            frames.CopyFrames(piece, rows);
            partition.Assign(rows.AsSpan(0, piece.Length * frames.Dimension), nearest, found, run);
            ArrayPool<float>.Shared.Return(rows);
            for (int i = 0; i < piece.Length; i++)
                Offer(piece[i], clusters[nearest[i]], found[i]);
        });
    }

    private void Offer(int frame, int cluster, float square)
    {
        if (square < squares[frame] || (square == squares[frame] && cluster < Labels[frame]))
        {
            Labels[frame] = cluster;
            squares[frame] = square;
        }
    }
}
