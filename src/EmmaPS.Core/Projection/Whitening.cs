namespace EmmaPS;

/// <summary>
/// Finds the directions in which data really vary. The decision is made on the correlation matrix and against the
/// rounding of each column's own values, so it does not depend on the columns' units.
/// </summary>
internal static class Whitening
{
    /// <summary>
    /// A spread below this share of the values is float32 rounding: two to four units in the last place.
    /// </summary>
    private const double Rounding = 1.0 / (1 << 22);

    /// <summary>
    /// Below this share of the largest eigenvalue, the rounding of the float64 sums would show in the result.
    /// </summary>
    private const double SmallestShare = 1e-11;

    /// <summary>The columns that vary by more than rounding; an error if there is none.</summary>
    public static int[] VaryingColumns(Moments moments)
    {
        int[] varying = [.. Enumerable.Range(0, moments.Mean.Length).Where(column => NoiseShare(moments, column) < 1)];
        return varying.Length > 0
            ? varying
            : throw EmmaException.Input(
                "ConstantInput",
                "The input is constant: no column varies by more than float32 rounding, "
                    + "so there is nothing to project on. Check the features, and that there is more than one "
                    + "frame."
            );
    }

    /// <summary>
    /// Rows of weights that turn the centred columns into uncorrelated variables of variance 1, as many as the rank.
    /// It warns of what is left out, and of a rank that so few pairs cannot support.
    /// </summary>
    public static DenseMatrix Of(Moments moments, ColumnSet columns, long pairCount, RunContext run)
    {
        int[] varying = VaryingColumns(moments);
        var products = moments.Products;
        double[] scales = [.. varying.Select(column => 1 / Math.Sqrt(products[column, column]))];
        double[] noise = [.. varying.Select(column => NoiseShare(moments, column))];
        var correlations = DenseMatrix.Create(varying.Length, varying.Length, (i, j) =>
            products[varying[i], varying[j]] * scales[i] * scales[j]
        );
        var (values, vectors) = SymmetricEigen.Of(correlations, run);
        double NoiseAlong(int direction) =>
            noise.Select((share, i) => share * vectors[direction, i] * vectors[direction, i]).Sum();
        bool IsSignal(int direction) => values[direction] > Math.Max(SmallestShare * values[0], NoiseAlong(direction));
        int[] kept = [.. Enumerable.Range(0, values.Length).Where(IsSignal)];

        var weights = new DenseMatrix(kept.Length, columns.Count);
        foreach (var (row, direction) in kept.Index())
        {
            double factor = Math.Sqrt(moments.Weight / values[direction]);
            for (int i = 0; i < varying.Length; i++)
                weights[row, varying[i]] = factor * scales[i] * vectors[direction, i];
        }

        WarnOfRank(columns, varying, kept.Length, pairCount, run);
        return weights;
    }

    private static void WarnOfRank(ColumnSet columns, int[] varying, int rank, long pairCount, RunContext run)
    {
        if (varying.Length < columns.Count)
        {
            var constant = Enumerable.Range(0, columns.Count).Except(varying);
            var names = constant.Select(column => $"'{columns.NameOf(column)}'");
            run.Warn($"Constant, and not used: {Phrase.List(names)}.");
        }

        if (pairCount <= 2L * rank)
        {
            run.Warn(
                $"There are only {Phrase.Count(pairCount, "pair")} of frames for "
                    + $"{Phrase.Count(varying.Length, "column")} of rank {rank:N0}, "
                    + "so eigenvalues of magnitude near 1 arise by chance. Use more frames or fewer features."
            );
        }
        else if (rank < varying.Length)
        {
            run.Warn(
                $"The {varying.Length:N0} varying columns have rank {rank:N0}, "
                    + "because some are linear combinations of others. "
                    + "The other directions hold only rounding noise and are not used."
            );
        }
    }

    /// <summary>
    /// left × matrix × rightᵀ: a matrix of moments in the variables that the rows of the two factors define.
    /// </summary>
    public static DenseMatrix Transform(DenseMatrix left, DenseMatrix matrix, DenseMatrix right, RunContext run) =>
        left.Multiply(matrix, run).Multiply(right.Transpose(), run);

    /// <summary>The variance that rounding could explain, as a share of the column's variance.</summary>
    private static double NoiseShare(Moments moments, int column)
    {
        double variance = moments.Products[column, column] / moments.Weight;
        double mean = moments.Mean[column];
        return variance > 0 ? Rounding * Rounding * (1 + mean * mean / variance) : double.PositiveInfinity;
    }
}
