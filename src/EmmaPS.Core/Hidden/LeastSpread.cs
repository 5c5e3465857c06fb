namespace EmmaPS;

/// <summary>
/// A visit that lies within one block is weighted as a whole, so resampling cannot vary its length or what it showed.
/// Yet no probability is known better than it would be if the hidden states were seen: n of N counts fix it to a
/// relative variance of 1/n − 1/N. Where the samples vary less, a gamma variate on the count makes up the difference.
/// </summary>
internal sealed class LeastSpread
{
    /// <summary>The variance of the factor on each count, with one row for each hidden state.</summary>
    private readonly DenseMatrix ofTransitions;
    private readonly DenseMatrix ofEmissions;

    /// <param name="estimate">Expected counts, divided by the lag, as are the samples.</param>
    public LeastSpread(HiddenParameters estimate, HiddenParameters[] samples, int lag)
    {
        ofTransitions = MissingVariances(estimate.Transitions, [.. samples.Select(sample => sample.Transitions)], 1);

        // The interleaved sequences share their crossings, but each has its own observations.
        DenseMatrix[] emitted = [.. samples.Select(sample => sample.Emissions.Transpose())];
        ofEmissions = MissingVariances(estimate.Emissions.Transpose(), emitted, lag).Transpose();
    }

    public HiddenParameters Widen(HiddenParameters sample, RandomStream random) =>
        sample with
        {
            Transitions = Widen(sample.Transitions, ofTransitions, random),
            Emissions = Widen(sample.Emissions, ofEmissions, random),
        };

    private static DenseMatrix Widen(DenseMatrix counts, DenseMatrix variances, RandomStream random) =>
        DenseMatrix.Create(counts.RowCount, counts.ColumnCount, (row, column) =>
        {
            double variance = variances[row, column];
            return counts[row, column] * (variance > 0 ? variance * random.NextGamma(1 / variance) : 1);
        });

    /// <param name="eventsPerCount">The most independent events that one count can stand for.</param>
    private static DenseMatrix MissingVariances(DenseMatrix counts, DenseMatrix[] samples, int eventsPerCount)
    {
        var missing = new DenseMatrix(counts.RowCount, counts.ColumnCount);
        for (int row = 0; row < counts.RowCount; row++)
        {
            double total = eventsPerCount * counts.Row(row).ToArray().Sum();
            double[][] shares = [.. samples.Select(sample => VectorMath.ToDistribution(sample.Row(row).ToArray()))];
            for (int column = 0; column < counts.ColumnCount; column++)
            {
                double events = eventsPerCount * counts[row, column];
                double least = 1 / events - 1 / total;
                double missingShare = 1 - VarianceBelow(events / total, shares, column) / least;
                missing[row, column] = missingShare > 0 ? missingShare / events : 0;
            }
        }

        return missing;
    }

    /// <summary>
    /// The relative variance, judged from the samples below the estimate: added crossings give the others a long tail,
    /// which would hide that no sample has a long stay. The square root makes a count's distribution symmetric.
    /// </summary>
    private static double VarianceBelow(double estimate, double[][] samples, int column)
    {
        double squares = 0;
        foreach (double[] sample in samples)
        {
            double deviation = 2 * Math.Min(0, Math.Sqrt(sample[column] / estimate) - 1);
            squares += deviation * deviation;
        }

        return 2 * squares / samples.Length;
    }
}
