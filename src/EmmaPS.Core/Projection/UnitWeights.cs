namespace EmmaPS;

/// <summary>All components of a TICA or PCA, scaled to unit variance.</summary>
/// <param name="Weights">
/// One row per column of the data and one column per component, to apply to mean-free frames.
/// </param>
internal sealed record UnitWeights(double[] Eigenvalues, DenseMatrix Weights)
{
    /// <summary>
    /// Below this share of the largest variance, a principal component is the rounding of float32 frames.
    /// </summary>
    private const double Negligible = 1e-13;

    /// <param name="standardize">
    /// Decomposes the correlations. The weights still apply to the columns as they are.
    /// </param>
    public static UnitWeights Of(ProjectionMethod method, Covariance covariance, bool standardize, RunContext run)
    {
        var decomposed = standardize ? covariance.Standardized() : covariance;
        var (_, values, vectors, _) = Decomposition.Of(method, decomposed, run);
        double[] columnSpreads =
        [
            .. covariance.GetVariance().Select(variance => standardize && variance > 0 ? Math.Sqrt(variance) : 1),
        ];
        double[] spreads =
            method == ProjectionMethod.Pca
                ? [.. values.TakeWhile(value => value > Negligible * values[0]).Select(Math.Sqrt)]
                : [.. values.Select(_ => 1.0)];
        if (spreads.Length < values.Length)
        {
            run.Warn(
                $"{values.Length - spreads.Length:N0} of the {values.Length:N0} principal components have no "
                    + "variance, so they get no weights."
            );
        }

        var weights = DenseMatrix.Create(covariance.Dimension, spreads.Length, (column, k) =>
            vectors[k, column] / spreads[k] / columnSpreads[column]
        );
        return new UnitWeights(values, weights);
    }
}
