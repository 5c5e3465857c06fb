using System.Runtime.CompilerServices;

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
    public static DenseMatrix Of(
        Moments moments,
        ColumnSet columns,
        long pairCount,
        RunContext run,
        SpareMatrices? spares = null
    )
    {
        spares ??= new SpareMatrices(run);
        int[] varying = VaryingColumns(moments);
        double[] scales = Array.ConvertAll(varying, column => 1 / Math.Sqrt(moments.Products[column, column]));
        double[] noise = Array.ConvertAll(varying, column => NoiseShare(moments, column));
        DenseMatrix Correlations()
        {
            var correlations = spares.Take(varying.Length, varying.Length);
            correlations.ForEachRow(run, row => FillRow(moments.Products, varying, scales, correlations, row));
            return correlations;
        }

        // A Cholesky factor whitens at a tenth of the cost of the eigenvectors, but cannot leave a direction out.
        var white = ByCholesky(Correlations, noise, spares, run) ?? AlongSignals(Correlations(), noise, spares, run);
        WarnOfRank(columns, varying, white.RowCount, pairCount, run);

        var weights = spares.Take(white.RowCount, columns.Count);
        VectorMath.Scale(scales, Math.Sqrt(moments.Weight));
        weights.ForEachRow(run, row => Scatter(white.Row(row), scales, varying, weights.Row(row)));
        spares.Give(white);
        return weights;
    }

    /// <summary>One row of the lower triangle of the correlation matrix.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void FillRow(DenseMatrix products, int[] varying, double[] scales, DenseMatrix correlations, int row)
    {
        var source = products.Row(varying[row]);
        var target = correlations.Row(row);
        for (int i = 0; i <= row; i++)
            target[i] = source[varying[i]] * scales[row] * scales[i];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Scatter(ReadOnlySpan<double> values, double[] scales, int[] columns, Span<double> target)
    {
        for (int i = 0; i < values.Length; i++)
            target[columns[i]] = scales[i] * values[i];
    }

    /// <summary>
    /// L⁻¹ for the correlations L Lᵀ, but only if <see cref="AlongSignals"/> would keep every direction. It would if
    /// the matrix stays positive definite when both of its thresholds are taken from the diagonal.
    /// </summary>
    private static DenseMatrix? ByCholesky(
        Func<DenseMatrix> newCorrelations,
        double[] noise,
        SpareMatrices spares,
        RunContext run
    )
    {
        var correlations = newCorrelations();
        double[] thresholds = Thresholds(correlations, noise);
        var white = Cholesky.InverseFactor(correlations, spares, run);
        spares.Give(correlations);
        if (white is null)
            return null;

        // Whitened, the correlations have the eigenvalues 1, and the thresholds have none above their trace.
        if (WhitenedTrace(white, thresholds) < 1)
            return white;
        var lowered = newCorrelations();
        for (int i = 0; i < thresholds.Length; i++)
            lowered[i, i] -= thresholds[i];
        bool isAllSignal = Cholesky.TryFactor(lowered, run);
        spares.Give(lowered);
        if (isAllSignal)
            return white;
        spares.Give(white);
        return null;
    }

    /// <summary>For each column, the variance that the rounding of its values and of the sums could explain.</summary>
    private static double[] Thresholds(DenseMatrix correlations, double[] noise)
    {
        // No eigenvalue exceeds the root of the sum of all squared entries.
        double squares = noise.Length;
        for (int row = 0; row < noise.Length; row++)
            squares += 2 * VectorMath.Dot(correlations.Row(row)[..row], correlations.Row(row)[..row]);
        return Array.ConvertAll(noise, share => SmallestShare * Math.Sqrt(squares) + share);
    }

    /// <summary>The trace of W diag(d) Wᵀ, for a lower triangular W.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double WhitenedTrace(DenseMatrix white, double[] diagonal)
    {
        double trace = 0;
        for (int row = 0; row < diagonal.Length; row++)
        {
            var weights = white.Row(row);
            for (int i = 0; i <= row; i++)
                trace += weights[i] * weights[i] * diagonal[i];
        }

        return trace;
    }

    /// <summary>The eigenvectors whose variance is more than rounding, each divided by its spread.</summary>
    private static DenseMatrix AlongSignals(
        DenseMatrix correlations,
        double[] noise,
        SpareMatrices spares,
        RunContext run
    )
    {
        var (values, vectors) = SymmetricEigen.Consuming(correlations, spares, run);
        double largestNoise = noise.Max();
        double NoiseAlong(int direction) =>
            noise.Select((share, i) => share * vectors[direction, i] * vectors[direction, i]).Sum();
        bool IsSignal(int direction) =>
            values[direction] > SmallestShare * values[0]
            && (values[direction] > largestNoise || values[direction] > NoiseAlong(direction));
        int[] kept = [.. Enumerable.Range(0, values.Length).Where(IsSignal)];
        var white = spares.Take(kept.Length, values.Length);
        for (int row = 0; row < kept.Length; row++)
            VectorMath.AddScaled(white.Row(row), 1 / Math.Sqrt(values[kept[row]]), vectors.Row(kept[row]));
        return white;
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
        left.Multiply(matrix, run).Multiply(right.Transposed, run);

    /// <summary>The variance that rounding could explain, as a share of the column's variance.</summary>
    private static double NoiseShare(Moments moments, int column)
    {
        double variance = moments.Products[column, column] / moments.Weight;
        double mean = moments.Mean[column];
        return variance > 0 ? Rounding * Rounding * (1 + mean * mean / variance) : double.PositiveInfinity;
    }
}
