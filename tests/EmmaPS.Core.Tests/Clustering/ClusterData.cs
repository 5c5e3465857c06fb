namespace EmmaPS.Tests;

/// <summary>Points to cluster, and plain versions of the algorithms to compare with.</summary>
internal static class ClusterData
{
    /// <summary>Unit Gaussians around wells that are themselves scattered by <paramref name="scatter"/>.</summary>
    public static float[] Wells(int count, int dimension, int wellCount, int seed, double scatter = 3, double mean = 0)
    {
        var random = new RandomStream(seed);
        double[] wells =
        [
            .. Enumerable.Range(0, wellCount * dimension).Select(_ => mean + scatter * random.NextGaussian()),
        ];
        return
        [
            .. Enumerable
                .Range(0, count)
                .SelectMany(frame =>
                    Enumerable
                        .Range(0, dimension)
                        .Select(column =>
                            (float)(wells[frame % wellCount * dimension + column] + random.NextGaussian())
                        )
                ),
        ];
    }

    public static float Square(float[] a, float[] b)
    {
        float sum = 0;
        for (int i = 0; i < a.Length; i++)
            sum = MathF.FusedMultiplyAdd(a[i] - b[i], a[i] - b[i], sum);
        return sum;
    }

    public static (int Label, float Square) Nearest(float[] frame, float[][] centers) =>
        centers.Select((center, label) => (Label: label, Square: Square(frame, center))).MinBy(entry => entry.Square);

    public static int[] Labels(this Clustering clustering) =>
        [.. clustering.DiscreteTrajectories.SelectMany(trajectory => trajectory.Labels)];
}
