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
        result.Left.ForEachRow(run, i =>
        {
            if (SignRule.Of(result.Left.Row(i)) > 0)
                return;
            VectorMath.Scale(result.Left.Row(i), -1);
            if (result.Right != result.Left)
                VectorMath.Scale(result.Right.Row(i), -1);
        });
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
        var (values, vectors) = SymmetricEigen.Consuming(
            covariance.Frames.Average(lostDegrees: 1),
            new SpareMatrices(run),
            run
        );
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
        var spares = new SpareMatrices(run);
        var bothEnds = covariance.BothEnds(run);
        var white = Whitening.Of(bothEnds, covariance.Columns, covariance.PairCount, run, spares);
        spares.Give(bothEnds.Products);
        int rank = white.RowCount;

        var lagged = covariance.SymmetrizedLagged(run, spares);
        var halfway = spares.Take(rank, covariance.Dimension);
        BlockProduct.Add(halfway, 1, white, lagged, run);
        spares.Give(lagged);
        var whitened = spares.Take(rank, rank);
        BlockProduct.Add(whitened, 1, halfway, white.Transposed, run, lowerOnly: true);
        spares.Give(halfway);

        var (values, vectors) = SymmetricEigen.Consuming(whitened, spares, run);
        int[] order = [.. Enumerable.Range(0, rank).OrderByDescending(i => Math.Abs(values[i]))];
        var sortedVectors = spares.Take(rank, rank);
        sortedVectors.ForEachRow(run, i => vectors.Row(order[i]).CopyTo(sortedVectors.Row(i)));
        var weights = spares.Take(rank, covariance.Dimension);
        BlockProduct.Add(weights, 1, sortedVectors, white, run);
        double[] eigenvalues = [.. order.Select(i => Math.Clamp(values[i], -1, 1))];
        return new Decomposition(ProjectionMethod.Tica, eigenvalues, weights, weights);
    }

    /// <summary>
    /// The singular values of K = C₀₀^(−1/2) C₀₁ C₁₁^(−1/2) (Wu and Noé 2020): u from K Kᵀ, then σ v = Kᵀ u.
    /// </summary>
    private static Decomposition Vamp(Covariance covariance, RunContext run)
    {
        var spares = new SpareMatrices(run);
        var whiteStarts = Whitening.Of(covariance.Starts, covariance.Columns, covariance.PairCount, run, spares);
        var whiteEnds = Whitening.Of(covariance.Ends, covariance.Columns, covariance.PairCount, run, spares);
        var koopman = Whitening.Transform(whiteStarts, covariance.Pairs.Average(), whiteEnds, run);
        int count = Math.Min(koopman.RowCount, koopman.ColumnCount);
        var squared = spares.Take(koopman.RowCount, koopman.RowCount);
        BlockProduct.Add(squared, 1, koopman, koopman.Transposed, run, lowerOnly: true);
        var left = SymmetricEigen.Consuming(squared, spares, run).Vectors.FirstRows(count);
        var right = left.Multiply(koopman, run);
        var values = new double[count];
        for (int i = 0; i < count; i++)
        {
            double length = VectorMath.Norm(right.Row(i));
            double ceiling = i == 0 ? 1 : values[i - 1];
            values[i] = Math.Min(length, ceiling);
            double factor = length > SmallestSingularValue ? 1 / length : 0;
            VectorMath.Scale(right.Row(i), factor);
        }

        return new Decomposition(
            ProjectionMethod.Vamp,
            values,
            left.Multiply(whiteStarts, run),
            right.Multiply(whiteEnds, run)
        );
    }
}
