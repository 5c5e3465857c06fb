namespace EmmaPS;

/// <summary>
/// What a set of features shows of processes that happen within runs. TICA is fitted on four folds, and its components
/// are followed through the fifth about the mean of each run. Overfitted noise then has no memory, and nor has a
/// difference between runs.
/// </summary>
/// <param name="Timescales">Of the slowest processes that stand out from chance, in frames, falling.</param>
internal sealed record FeatureEvidence(double[] Timescales)
{
    /// <summary>Components that only tell runs apart come first, so more are followed than are counted.</summary>
    private const int FollowedComponents = 10;

    private const int CountedProcesses = 3;

    /// <summary>Enough to rank a few sets of features. More frames are thinned.</summary>
    private const int MostFrames = 50_000;

    /// <summary>Thinning leaves a typical run at least this many frames.</summary>
    private const int ShortestRun = 50;

    /// <summary>The sum of the timescales: 0 where no process shows.</summary>
    public double Score => Timescales.Sum();

    public double Slowest => Timescales.FirstOrDefault();

    /// <summary>The frames that features are judged on, in memory if they fit.</summary>
    public static TrajectorySet Sample(IReadOnlyList<Trajectory> features, DataExtent extent, RunContext run)
    {
        int stride = Stride(extent);
        Trajectory Thin(Trajectory whole) => whole.Thin(FrameRange.Thinned(whole.FrameCount, 0, stride));
        var sample = TrajectorySet.Of(stride == 1 ? features : [.. features.Select(Thin)]);
        sample.Keep(run.Quiet());
        return sample;
    }

    /// <param name="sample">From <see cref="Sample"/>.</param>
    public static FeatureEvidence Of(TrajectorySet sample, DataExtent extent, RunContext run)
    {
        var sums = TooLittleData.OrNull(() => HeldOutSums(sample, run.Quiet())) ?? [];
        var slow = sums.Where(sum => sum.IsSlow).Select(sum => Stride(extent) * SpectralGap.Timescale(sum.Correlation));
        var timescales = slow.Select(timescale => Math.Min(timescale, extent.FrameCount));
        return new FeatureEvidence([.. timescales.OrderDescending().Take(CountedProcesses)]);
    }

    private static int Stride(DataExtent extent)
    {
        long wanted = (extent.FrameCount + MostFrames - 1) / MostFrames;
        return (int)Math.Max(1, Math.Min(wanted, extent.TypicalLength / ShortestRun));
    }

    private static MemorySums[] HeldOutSums(TrajectorySet sample, RunContext run)
    {
        var lengths = sample.Trajectories.Select(trajectory => (trajectory.Name, trajectory.FrameCount)).ToList();
        var folds = TimeBlocks.Folds(lengths, lag: 1, CrossValidation.DefaultFolds, seed: null, run);
        var estimator = new CovarianceEstimator(Lag: 1, Symmetrized: true);
        var moments = folds.Select(fold => estimator.Estimate(sample, fold, run)).ToList();
        var sums = new MemorySums[FollowedComponents];
        foreach (var (index, fold) in folds.Index())
        {
            var training = Covariance.Merge(moments.FindAll(part => part != moments[index]));
            var options = new ProjectionOptions(FollowedComponents, Scaling: ProjectionScaling.None);
            var projection = Projection.Fit(ProjectionMethod.Tica, training, options, run);
            foreach (var blocks in fold.GroupBy(block => block.Trajectory, block => block.Range))
            {
                var components = projection.Apply(sample.Trajectories[blocks.Key]);
                foreach (var (component, series) in RunSeries.Read(components, stride: 1, run).Index())
                {
                    double mean = RunSeries.Mean(series);
                    foreach (var block in blocks)
                        sums[component] += MemorySums.Of(series.AsSpan(block.Start, block.Count), mean);
                }
            }
        }

        return sums;
    }
}
