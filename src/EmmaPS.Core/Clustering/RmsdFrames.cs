using System.Runtime.CompilerServices;

namespace EmmaPS;

/// <summary>Structures under the minimal RMSD, each centred once.</summary>
internal sealed class RmsdFrames(float[] rows, int count, int dimension) : MetricFrames(count, dimension)
{
    private readonly double[][] centred =
    [
        .. Enumerable.Range(0, count).Select(frame => MinimalRmsd.Centre(rows.AsSpan(frame * dimension, dimension))),
    ];

    public override ClusterMetric Metric => ClusterMetric.MinRmsd;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void FindNearest(
        ReadOnlySpan<float> centers,
        ReadOnlySpan<int> candidates,
        int first,
        Span<int> labels,
        Span<float> squares
    )
    {
        squares[..labels.Length].Fill(float.PositiveInfinity);
        labels.Clear();
        var center = new double[MinimalRmsd.CentredLength(Dimension / 3)];
        foreach (int candidate in candidates)
        {
            MinimalRmsd.Centre(centers.Slice(candidate * Dimension, Dimension), center);
            for (int i = 0; i < labels.Length; i++)
            {
                double rmsd = MinimalRmsd.Between(centred[first + i], center);
                float square = (float)(rmsd * rmsd);
                if (square < squares[i])
                {
                    labels[i] = candidate;
                    squares[i] = square;
                }
            }
        }
    }

    public override void CopyFrame(int frame, Span<float> destination) =>
        rows.AsSpan(frame * Dimension, Dimension).CopyTo(destination);
}
