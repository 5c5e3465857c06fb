using System.Numerics.Tensors;

namespace EmmaPS;

/// <summary>Scores the kept components of a projection on other data, for cross-validation (Wu and Noé 2020).</summary>
internal static class VampScore
{
    /// <summary>A component that keeps less than this of its fitted variance is constant on the test data.</summary>
    private const double SmallestVariance = 1e-10;

    /// <summary>VAMP-2: 1 + |(U C₀₀ Uᵀ)^(−1/2) U C₀₁ Vᵀ (V C₁₁ Vᵀ)^(−1/2)|², with the model's weights and the test data's moments.</summary>
    public static double Of(Projection model, Covariance test, RunContext run)
    {
        model.Covariance.Columns.RequireSame("the data of the projection", test.Columns, "the test data");
        test.RequirePairs(whole: true);
        var (_, _, left, right) = model.Decomposition;
        double smallest = SmallestVariance * (model.Method == ProjectionMethod.Pca ? model.Eigenvalues[0] : 1);
        DenseMatrix Whiten(DenseMatrix all, Moments moments)
        {
            var kept = all.FirstRows(model.Dimension);
            var (values, vectors) = SymmetricEigen.Of(Whitening.Transform(kept, moments.Average(), kept, run), run);
            return DenseMatrix.Create(values.Length, values.Length, (i, j) => values[i] > smallest ? vectors[i, j] / Math.Sqrt(values[i]) : 0).Multiply(kept, run);
        }

        return 1 + TensorPrimitives.SumOfSquares<double>(Whitening.Transform(Whiten(left, test.Starts), test.Pairs.Average(), Whiten(right, test.Ends), run).Values);
    }
}
