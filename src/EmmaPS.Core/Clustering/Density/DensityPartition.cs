namespace EmmaPS;

/// <summary>Each frame gets the label of the nearest frame of the fit, so the borders stay on the barriers.</summary>
/// <param name="fittedLabels">By frame of the tree.</param>
internal sealed class DensityPartition(KdTree tree, int[] fittedLabels, float[] centers, DensityMerge[] mergeTree)
    : IPartition
{
    private readonly NeighborSearch search = new(tree);

    /// <summary>The free-energy minimum of each state.</summary>
    public float[] Centers => centers;

    public ClusterMetric Metric => ClusterMetric.Euclidean;

    /// <summary>By label.</summary>
    public DensityMerge[] MergeTree => mergeTree;

    /// <summary>The frames of the fit, row by row, and their labels.</summary>
    public (float[] Rows, int[] Labels) Fitted() =>
        (tree.Frames.Rows(tree.Places), [.. tree.Places.Select(place => fittedLabels[place])]);

    /// <summary>The partition from what <see cref="Fitted"/> gave.</summary>
    public static DensityPartition Rebuild(
        float[] rows,
        int[] rowLabels,
        float[] centers,
        DensityMerge[] mergeTree,
        RunContext run
    )
    {
        int dimension = rows.Length / rowLabels.Length;
        Array.Resize(ref rows, MetricFrames.PaddedLength(rowLabels.Length, dimension));
        var tree = new KdTree(rows, rowLabels.Length, dimension, run);
        var labels = new int[rowLabels.Length];
        for (int row = 0; row < labels.Length; row++)
            labels[tree.Places[row]] = rowLabels[row];
        return new DensityPartition(tree, labels, centers, mergeTree);
    }

    public void Assign(ReadOnlySpan<float> frames, Span<int> labels, Span<float> squares, RunContext run)
    {
        int dimension = tree.Frames.Dimension;
        for (int i = 0; i < labels.Length; i++)
        {
            run.ThrowIfCancelled();
            var frame = frames.Slice(i * dimension, dimension);
            labels[i] = fittedLabels[search.Nearest(frame, limit: float.PositiveInfinity)];
            squares[i] = NearestCenter.Square(frame, centers.AsSpan(labels[i] * dimension));
        }
    }
}
