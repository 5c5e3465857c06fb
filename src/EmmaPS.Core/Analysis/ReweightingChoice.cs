namespace EmmaPS;

/// <summary>
/// Decides whether TICA needs Koopman weights: for many short runs whose ends differ clearly from their starts.
/// </summary>
internal static class ReweightingChoice
{
    /// <summary>Fewer runs do not tell a drift from chance.</summary>
    private const int ManyRuns = 30;

    /// <summary>A run of more slowest timescales has forgotten its start for most of its length.</summary>
    private const int TimescalesPerShortRun = 5;

    /// <summary>
    /// In standard errors. Ten components reach it by chance in fewer than one of a thousand data sets.
    /// </summary>
    private const double ClearDrift = 5;

    /// <summary>Weights that keep more of the frames are so even that they change nothing.</summary>
    private const double MostKeptShare = 0.9;

    /// <summary>Weights that keep less extrapolate far beyond what was sampled.</summary>
    private const double LeastKeptShare = 0.02;

    public static AnalysisChoice Chosen { get; } =
        AnalysisChoice.Chosen(
            "Reweighting",
            "Koopman weights",
            "The runs are many and short, and their ends differ clearly from their starts, "
                + "so they are not in equilibrium."
        );

    /// <summary>The reweighted projection; null if the runs do not call for it, or do not determine it.</summary>
    public static Projection? For(
        Projection plain,
        TrajectorySet features,
        ProjectionOptions wanted,
        DataExtent extent,
        RunContext run
    )
    {
        if (plain.Source.Count < ManyRuns || ProjectionOverfit.IsUnderdetermined(plain))
            return null;
        bool areShort = extent.TypicalLength < TimescalesPerShortRun * ProjectionOverfit.SlowestTimescale(plain);
        if (!areShort || !Drifts(plain, run))
            return null;
        var reweighted = TooLittleData.OrNull(() =>
            Projection.FitReweighted(features, plain.Covariance.Lag, wanted, run.Quiet())
        );
        if (reweighted is null || !KoopmanWeights.IsSound(reweighted))
            return null;

        // A state that the runs only leave gets no weight, and its component would be lost.
        bool keepsRank = reweighted.Eigenvalues.Count == plain.Eigenvalues.Count;
        double keptShare = reweighted.Covariance.Pairs.EffectiveCount / reweighted.Covariance.PairCount;
        return keepsRank && keptShare is > LeastKeptShare and < MostKeptShare ? reweighted : null;
    }

    /// <summary>A paired t-test of each run's last frame against its first, along each component.</summary>
    private static bool Drifts(Projection plain, RunContext run)
    {
        double[] ChangeIn(Trajectory one) =>
            [.. one.GetFrame(one.FrameCount - 1).Zip(one.GetFrame(0), (last, first) => (double)last - first)];
        var runs = plain.Trajectories.Where(one => one.FrameCount > 1).ToList();
        double[][] changes = run.Map("Comparing the ends of the runs", runs.Count, index => ChangeIn(runs[index]));
        bool IsClear(int component)
        {
            double mean = changes.Average(change => change[component]);
            double variance = changes.Average(change => Math.Pow(change[component] - mean, 2));
            return Math.Abs(mean) > ClearDrift * Math.Sqrt(variance / (runs.Count - 1));
        }

        return runs.Count >= ManyRuns && Enumerable.Range(0, plain.Dimension).Any(IsClear);
    }
}
