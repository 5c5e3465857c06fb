namespace EmmaPS;

/// <summary>
/// With more features than independent frames, TICA and VAMP find slow combinations in noise. Every later stage
/// inherits them, so only frames that the projection was not fitted on can show it.
/// </summary>
/// <param name="IsNoise">
/// Whether the fitted component is no slower than chance makes it among features with no memory at all.
/// </param>
internal sealed record ProjectionOverfit(bool IsOverfitted, bool IsNoise, string Finding)
{
    /// <summary>
    /// With this many slowest timescales per feature, and an eigenvalue far above chance, there is no need to hold
    /// frames out.
    /// </summary>
    private const int AmpleFrames = 10;

    private const double LargestRatio = 2;

    /// <summary>In frames.</summary>
    public static double SlowestTimescale(Projection projection) =>
        projection.Covariance.Lag * SpectralGap.Timescale(projection.Eigenvalues.Max());

    public static bool IsUnderdetermined(Projection projection) =>
        projection.Covariance.PairCount <= 2L * projection.Eigenvalues.Count;

    /// <summary>Null where there is nothing to check, or no data to check it on.</summary>
    public static ProjectionOverfit? Of(Projection? projection, RunContext run)
    {
        if (projection is not { Lag: { } lag, Source.Count: > 0 })
            return null;
        var (pairs, columns) = (projection.Covariance.PairCount, projection.Covariance.Dimension);
        if (IsUnderdetermined(projection))
        {
            return new(
                true,
                false,
                $"{Phrase.Count(columns, "feature")} on only {Phrase.Count(pairs, "pair")} of frames"
            );
        }

        // The eigenvalues of d independent white series over n pairs reach about √(2d / n).
        double byChance = Math.Sqrt(2.0 * columns / pairs),
            slowest = SlowestTimescale(projection);
        if (slowest < SpectralGap.Resolved * lag)
            return null;
        if (pairs / Math.Max(lag, slowest) >= AmpleFrames * columns && projection.Eigenvalues.Max() > 3 * byChance)
            return null;
        if (
            TooLittleData.OrNull(() => Correlations(TrajectorySet.Of(projection.Source), lag, run))
            is not [var fitted, var heldOut]
        )
        {
            return null;
        }

        double kept = SpectralGap.Timescale(heldOut) / SpectralGap.Timescale(fitted);
        bool isNoise = fitted < 1.5 * byChance && SpectralGap.Timescale(heldOut) < SpectralGap.Resolved;
        return new(
            !(kept >= 1 / LargestRatio),
            isNoise,
            $"held-out frames keep {Math.Min(1, kept) * 100:0}% of its timescale"
        );
    }

    /// <summary>
    /// One event, such as a last jump that is never reversed, also gives a component that fails on held-out frames. If
    /// the model's own slowest process is amply sampled for the number of features, overfitting has not made it.
    /// </summary>
    /// <param name="timescale">Of the model, in frames.</param>
    public static bool CannotAffect(Projection projection, MarkovModel model, double timescale) =>
        projection.Covariance.PairCount * model.CountFraction / Math.Max(model.Lag, timescale)
        >= AmpleFrames * projection.Covariance.Dimension;

    /// <summary>
    /// The autocorrelation of the slowest component where it was fitted, and on the folds that were held out.
    /// </summary>
    private static double[] Correlations(TrajectorySet features, int lag, RunContext run)
    {
        var quiet = run.Quiet();
        using var progress = run.Begin("Checking the projection on held-out frames", CrossValidation.DefaultFolds);
        var folds = TimeBlocks
            .Folds(
                [.. features.Trajectories.Select(trajectory => (trajectory.Name, trajectory.FrameCount))],
                lag,
                CrossValidation.DefaultFolds,
                null,
                quiet
            )
            .Select(fold => new CovarianceEstimator(lag, Symmetrized: true).Estimate(features, fold, quiet))
            .ToList();

        // Sums are pooled about the fitted mean: a fold that stays in one basin has no slow variance of its own.
        double fitted = 0,
            lagged = 0,
            variance = 0;
        foreach (var fold in folds)
        {
            var training = Covariance.Merge(folds.FindAll(other => other != fold));
            var components = Decomposition.Of(ProjectionMethod.Tica, training, quiet);
            int slowest = Array.IndexOf(components.Values, components.Values.Max());
            double[] weights = components.Left.Row(slowest).ToArray();
            var test = fold.Combined(DenseMatrix.FromRows([weights]), quiet);
            var ends = test.BothEnds();
            double offset = ends.Mean[0] - VectorMath.Dot(weights, training.Frames.Mean);
            fitted += components.Values[slowest] / folds.Count;
            lagged += test.PairCount * (test.SymmetrizedLagged()[0, 0] + offset * offset);
            variance += test.PairCount * (ends.Average()[0, 0] + offset * offset);
            progress.Advance();
        }

        return [fitted, lagged / variance];
    }
}
