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

    /// <summary>Held-out frames must keep this share of the fitted timescale.</summary>
    private const double LeastKept = 0.5;

    /// <summary>In frames.</summary>
    /// <param name="skipped">How many of the slowest components are left out, as differences between runs.</param>
    public static double SlowestTimescale(Projection projection, int skipped = 0) =>
        projection.Covariance.Lag * SpectralGap.Timescale(projection.Eigenvalues.Skip(skipped).Max());

    public static bool IsUnderdetermined(Projection projection) =>
        projection.Covariance.PairCount <= 2L * projection.Eigenvalues.Count;

    /// <summary>Null where there is nothing to check, or no data to check it on.</summary>
    /// <param name="skipped">As for <see cref="SlowestTimescale"/>.</param>
    public static ProjectionOverfit? Of(Projection? projection, RunContext run, int skipped = 0)
    {
        if (projection is not { Lag: { } lag, Source.Count: > 0 })
            return null;
        long pairs = projection.Covariance.PairCount;
        int columns = projection.Covariance.Dimension;
        if (IsUnderdetermined(projection))
        {
            string counts = $"{Phrase.Count(columns, "feature")} on only {Phrase.Count(pairs, "pair")} of frames";
            return new ProjectionOverfit(IsOverfitted: true, IsNoise: false, counts);
        }

        double slowest = SlowestTimescale(projection, skipped);
        if (slowest < SpectralGap.Resolved * lag)
            return null;

        // The eigenvalues of d independent white series over n pairs reach about √(2d / n).
        double byChance = Math.Sqrt(2.0 * columns / pairs);
        bool isAmple = pairs / Math.Max(lag, slowest) >= AmpleFrames * columns;
        if (isAmple && projection.Eigenvalues.Skip(skipped).Max() > 3 * byChance)
            return null;
        var memory = TooLittleData.OrNull(() => Correlations(TrajectorySet.Of(projection.Source), lag, skipped, run));
        if (memory is null)
            return null;

        double heldOut = SpectralGap.Timescale(memory.HeldOut);
        double kept = heldOut / SpectralGap.Timescale(memory.Fitted);
        bool isNoise = memory.Fitted < 1.5 * byChance && heldOut < SpectralGap.Resolved;
        double percent = 100 * Math.Min(1, kept);

        // The share is not a number if both timescales are 0 or infinite, and that does not pass.
        bool passes = kept >= LeastKept;
        return new ProjectionOverfit(!passes, isNoise, $"held-out frames keep {percent:0}% of its timescale");
    }

    /// <summary>
    /// One event, such as a last jump that is never reversed, also gives a component that fails on held-out frames. If
    /// the model's own slowest process is amply sampled for the number of features, overfitting has not made it.
    /// </summary>
    /// <param name="timescale">Of the model, in frames.</param>
    public static bool CannotAffect(Projection projection, MarkovModel model, double timescale) =>
        projection.Covariance.PairCount * model.CountFraction / Math.Max(model.Lag, timescale)
        >= AmpleFrames * projection.Covariance.Dimension;

    private static Memory Correlations(TrajectorySet features, int lag, int skipped, RunContext run)
    {
        var quiet = run.Quiet();
        using var progress = run.Begin("Checking the projection on held-out frames", CrossValidation.DefaultFolds);
        var lengths = features.Trajectories.Select(trajectory => (trajectory.Name, trajectory.FrameCount)).ToList();
        var blocks = TimeBlocks.Folds(lengths, lag, CrossValidation.DefaultFolds, seed: null, quiet);
        var estimator = new CovarianceEstimator(lag, Symmetrized: true);
        var folds = blocks.Select(fold => estimator.Estimate(features, fold, quiet)).ToList();

        // Sums are pooled about the fitted mean: a fold that stays in one basin has no slow variance of its own.
        double fitted = 0;
        double lagged = 0;
        double variance = 0;
        foreach (var fold in folds)
        {
            var training = Covariance.Merge(folds.FindAll(other => other != fold));
            var components = Decomposition.Of(ProjectionMethod.Tica, training, quiet);
            int first = Math.Min(skipped, components.Values.Length - 1);
            int slowest = Array.IndexOf(components.Values, components.Values[first..].Max(), first);
            double[] weights = components.Left.Row(slowest).ToArray();
            var test = fold.Combined(DenseMatrix.FromRows([weights]), quiet);
            var ends = test.BothEnds();
            double offset = ends.Mean[0] - VectorMath.Dot(weights, training.Frames.Mean);
            fitted += components.Values[slowest] / folds.Count;
            lagged += test.PairCount * (test.SymmetrizedLagged()[0, 0] + offset * offset);
            variance += test.PairCount * (ends.Average()[0, 0] + offset * offset);
            progress.Advance();
        }

        return new Memory(fitted, lagged / variance);
    }

    /// <summary>The autocorrelation of the slowest component where it was fitted, and on held-out folds.</summary>
    private sealed record Memory(double Fitted, double HeldOut);
}
