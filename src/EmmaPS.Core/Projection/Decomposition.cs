using System.Numerics.Tensors;

namespace EmmaPS;

/// <summary>
/// All components of a method, by falling magnitude of <paramref name="Values"/>. Row i of <paramref name="Left"/>
/// holds the unscaled weights of component i. <paramref name="Right"/> differs from it only for VAMP.
/// </summary>
internal sealed record Decomposition(ProjectionMethod Method, double[] Values, DenseMatrix Left, DenseMatrix Right)
{
    /// <summary>Below this singular value, rounding decides which right function belongs to a left one.</summary>
    private const double SmallestSingularValue = 1e-7;

    public static Decomposition Of(ProjectionMethod method, Covariance covariance, RunContext run)
    {
        using var progress = run.Begin("Solving the eigenproblem", 1);
        if (method != ProjectionMethod.Pca)
            covariance.RequirePairs(whole: method == ProjectionMethod.Vamp);
        var result = method switch
        {
            ProjectionMethod.Tica => Tica(covariance, run),
            ProjectionMethod.Pca => Pca(covariance, run),
            _ => Vamp(covariance, run),
        };
        for (int i = 0; i < result.Values.Length; i++)
        {
            if (SignRule.Of(result.Left.Row(i)) > 0)
                continue;
            TensorPrimitives.Negate<double>(result.Left.Row(i), result.Left.Row(i));
            if (result.Right != result.Left)
                TensorPrimitives.Negate<double>(result.Right.Row(i), result.Right.Row(i));
        }

        return result;
    }

    /// <summary>The variance that each component stands for: λ for PCA, otherwise the kinetic variance λ².</summary>
    public double[] Variances() =>
        Method == ProjectionMethod.Pca ? [.. Values] : [.. Values.Select(value => value * value)];

    /// <summary>The share of the variance in the first 1, 2, … components. The last is exactly 1.</summary>
    public double[] CumulativeShares()
    {
        double[] sums = Variances();
        for (int i = 1; i < sums.Length; i++)
            sums[i] += sums[i - 1];
        return [.. sums.Select(sum => sums[^1] > 0 ? sum / sums[^1] : 1)];
    }

    /// <summary>C w = λ w.</summary>
    private static Decomposition Pca(Covariance covariance, RunContext run)
    {
        _ = Whitening.VaryingColumns(covariance.Frames);
        var (values, vectors) = SymmetricEigen.Of(covariance.Frames.Average(lostDegrees: 1), run);
        return new Decomposition(
            ProjectionMethod.Pca,
            [.. values.Select(value => Math.Max(value, 0))],
            vectors,
            vectors
        );
    }

    /// <summary>
    /// C(τ) w = λ C(0) w. Both matrices come from the same symmetrized pairs, so only rounding can take |λ| past 1.
    /// </summary>
    private static Decomposition Tica(Covariance covariance, RunContext run)
    {
        var white = Whitening.Of(covariance.BothEnds(), covariance.Columns, covariance.PairCount, run);
        var lagged = Whitening.Transform(white, covariance.SymmetrizedLagged(), white, run);
        var (values, vectors) = SymmetricEigen.Of(lagged, run);
        int[] order = [.. Enumerable.Range(0, values.Length).OrderByDescending(i => Math.Abs(values[i]))];
        var sortedVectors = DenseMatrix.Create(order.Length, order.Length, (i, j) => vectors[order[i], j]);
        var weights = sortedVectors.Multiply(white, run);
        double[] eigenvalues = [.. order.Select(i => Math.Clamp(values[i], -1, 1))];
        return new Decomposition(ProjectionMethod.Tica, eigenvalues, weights, weights);
    }

    /// <summary>
    /// The singular values of K = C₀₀^(−1/2) C₀₁ C₁₁^(−1/2) (Wu and Noé 2020): u from K Kᵀ, then σ v = Kᵀ u.
    /// </summary>
    private static Decomposition Vamp(Covariance covariance, RunContext run)
    {
        var whiteStarts = Whitening.Of(covariance.Starts, covariance.Columns, covariance.PairCount, run);
        var whiteEnds = Whitening.Of(covariance.Ends, covariance.Columns, covariance.PairCount, run);
        var koopman = Whitening.Transform(whiteStarts, covariance.Pairs.Average(), whiteEnds, run);
        int count = Math.Min(koopman.RowCount, koopman.ColumnCount);
        var squared = koopman.Multiply(koopman.Transpose(), run);
        var left = SymmetricEigen.Of(squared, run).Vectors.FirstRows(count);
        var right = left.Multiply(koopman, run);
        var values = new double[count];
        for (int i = 0; i < count; i++)
        {
            double length = TensorPrimitives.Norm<double>(right.Row(i));
            double ceiling = i == 0 ? 1 : values[i - 1];
            values[i] = Math.Min(length, ceiling);
            double factor = length > SmallestSingularValue ? 1 / length : 0;
            TensorPrimitives.Multiply(right.Row(i), factor, right.Row(i));
        }

        return new Decomposition(
            ProjectionMethod.Vamp,
            values,
            left.Multiply(whiteStarts, run),
            right.Multiply(whiteEnds, run)
        );
    }
}
