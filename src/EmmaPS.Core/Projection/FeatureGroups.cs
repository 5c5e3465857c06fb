namespace EmmaPS;

/// <summary>
/// Groups of columns that move together (Diez, Nagel and Stock 2022). With S the absolute correlations and γ the
/// threshold, they maximize the sum of Sᵢⱼ − γ over the pairs within each group.
/// </summary>
internal static class FeatureGroups
{
    public const double DefaultThreshold = 0.5;

    public static List<GroupedFeature> Of(Covariance covariance, double threshold, RunContext run)
    {
        AngleEmbedding.WarnOfRawAngles(covariance.Columns, ProjectionMethod.Tica, run);
        var similarity = AbsoluteCorrelations(covariance.Frames);
        int count = covariance.Dimension;
        var gains = DenseMatrix.Create(count, count, (i, j) => i == j ? 0 : similarity[i, j] - threshold);
        int[] labels = PottsPartition.Best(gains, run);
        run.Note($"The sum of correlation less threshold within the groups is {PottsPartition.Sum(gains, labels):G6}.");

        var groups = Enumerable.Range(0, count).GroupBy(column => labels[column]).Select(group => group.ToArray());
        List<GroupedFeature> rows = [];
        foreach (var (number, members) in groups.OrderByDescending(group => group.Length).Index())
        {
            foreach (int column in members)
            {
                var others = members.Where(other => other != column);
                double? correlation = others.Average(other => (double?)similarity[column, other]);
                string name = covariance.Columns.NameOf(column);
                rows.Add(new GroupedFeature(number, name, column + 1, members.Length, correlation));
            }
        }

        return rows;
    }

    /// <summary>A column that is constant, but for rounding, correlates with nothing.</summary>
    private static DenseMatrix AbsoluteCorrelations(Moments frames)
    {
        var products = frames.Products;
        var scales = new double[products.RowCount];
        foreach (int column in Whitening.VaryingColumns(frames))
            scales[column] = 1 / Math.Sqrt(products[column, column]);
        double Entry(int i, int j) => Math.Min(1, Math.Abs(products[i, j]) * (scales[i] * scales[j]));
        return DenseMatrix.Create(scales.Length, scales.Length, Entry);
    }
}
