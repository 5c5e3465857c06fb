using System.Numerics.Tensors;

namespace EmmaPS;

/// <summary>Scores the kept components of a projection on other data, for cross-validation (Wu and Noé 2020).</summary>
internal static class VampScore
{
    /// <summary>A component that keeps less than this of its fitted variance is constant on the test data.</summary>
    private const double SmallestVariance = 1e-10;

    /// <summary>
    /// VAMP-2: 1 + |(U C₀₀ Uᵀ)^(−1/2) U C₀₁ Vᵀ (V C₁₁ Vᵀ)^(−1/2)|², with the model's weights and the test data's
    /// moments.
    /// </summary>
    public static double Of(Projection model, Covariance test, RunContext run)
    {
        model.Covariance.Columns.RequireCorresponding("the data of the projection", test.Columns, "the test data");
        ResidueVariants.Warn([model.Covariance.Columns, test.Columns], run);
        test.RequirePairs(whole: true);
        var left = model.Decomposition.Left.FirstRows(model.Dimension);
        var right = model.Decomposition.Right.FirstRows(model.Dimension);
        double smallest = SmallestVariance * (model.Method == ProjectionMethod.Pca ? model.Eigenvalues[0] : 1);
        var starts = Whitening.Transform(left, test.Starts.Average(), left, run);
        var pairs = Whitening.Transform(left, test.Pairs.Average(), right, run);
        var ends = Whitening.Transform(right, test.Ends.Average(), right, run);
        return 1 + Of(starts, pairs, ends, run, smallest);
    }

    /// <summary>
    /// The sum of squared canonical correlations between functions of x(t) and of x(t + lag), from their moments.
    /// </summary>
    public static double Of(
        DenseMatrix starts,
        DenseMatrix pairs,
        DenseMatrix ends,
        RunContext run,
        double smallest = SmallestVariance
    )
    {
        DenseMatrix Whiten(DenseMatrix moments)
        {
            var (values, vectors) = SymmetricEigen.Of(moments, run);
            return DenseMatrix.Create(values.Length, values.Length, (i, j) =>
                values[i] > smallest ? vectors[i, j] / Math.Sqrt(values[i]) : 0
            );
        }

        var koopman = Whitening.Transform(Whiten(starts), pairs, Whiten(ends), run);
        return TensorPrimitives.SumOfSquares<double>(koopman.Values);
    }
}
