namespace EmmaPS;

/// <summary>
/// One component of a projection. Shares are of the variance for PCA, and of the kinetic variance for TICA and VAMP.
/// </summary>
public sealed record ProjectionComponent(
    string Name,
    double Eigenvalue,
    double? Timescale,
    string? TimeUnit,
    double Share,
    double CumulativeShare,
    bool Kept
)
{
    internal static IEnumerable<ProjectionComponent> Of(Projection model)
    {
        double[] variances = model.Decomposition.Variances();
        double[] cumulative = model.Decomposition.CumulativeShares();
        double total = variances.Sum();
        return model.Eigenvalues.Select(
            (value, i) =>
            {
                // t = −τ / ln |λ|. A singular value of VAMP does not decay exponentially with the lag, so it has no
                // timescale.
                double? timescale =
                    model.Method == ProjectionMethod.Tica ? model.LagTime / Math.Abs(Math.Log(Math.Abs(value))) : null;
                return new ProjectionComponent(
                    model.ComponentName(i),
                    value,
                    timescale,
                    timescale is null ? null : model.TimeUnit,
                    total > 0 ? variances[i] / total : 0,
                    cumulative[i],
                    i < model.Dimension
                );
            }
        );
    }
}
