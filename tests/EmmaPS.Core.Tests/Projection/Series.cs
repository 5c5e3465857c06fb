namespace EmmaPS.Tests;

/// <summary>Time series with known statistics, and the plain sums that the fast code is compared with.</summary>
internal static class Series
{
    /// <summary>Independent AR(1) columns of variance 1: column j has autocorrelation memory[j]^lag.</summary>
    public static double[][] Autoregressive(int frameCount, double[] memory, int seed = 1)
    {
        var random = new RandomStream(seed);
        double[] state = [.. memory.Select(_ => random.NextGaussian())];
        return
        [
            .. Enumerable
                .Range(0, frameCount)
                .Select(_ =>
                    state = [.. state.Zip(memory, (x, a) => a * x + Math.Sqrt(1 - a * a) * random.NextGaussian())]
                ),
        ];
    }

    public static Trajectory Noise(int frameCount, int dimension, int seed = 1) =>
        Autoregressive(frameCount, [.. Enumerable.Repeat(0.5, dimension)], seed).AsTrajectory();

    public static Trajectory AsTrajectory(
        this IEnumerable<double[]> rows,
        ColumnSet? columns = null,
        Timing? timing = null
    )
    {
        double[][] all = [.. rows];
        return new Trajectory(
            "series",
            new MemoryFrames([.. all.SelectMany(row => row).Select(value => (float)value)], all[0].Length),
            timing ?? Timing.Frames,
            columns
        );
    }

    public static double[][] Rows(this Trajectory trajectory) =>
        [.. trajectory.ToArray().Select(frame => frame.Select(value => (double)value).ToArray())];

    public static double[] Mean(double[][] rows) =>
        [.. Enumerable.Range(0, rows[0].Length).Select(j => rows.Average(row => row[j]))];

    /// <summary>The average of (a − ā)(b − b̄)ᵀ.</summary>
    public static DenseMatrix Covariance(double[][] left, double[][] right)
    {
        double[] a = Mean(left),
            b = Mean(right);
        return DenseMatrix.Create(a.Length, b.Length, (i, j) =>
            left.Zip(right, (x, y) => (x[i] - a[i]) * (y[j] - b[j])).Average()
        );
    }

    public static Projection Fit(
        this Trajectory trajectory,
        ProjectionMethod method,
        int lag = 1,
        ProjectionOptions? options = null,
        RunContext? run = null
    ) =>
        Projection.Fit(
            method,
            TrajectorySet.Of([trajectory]),
            method == ProjectionMethod.Pca ? 0 : lag,
            options ?? new ProjectionOptions(VarianceCutoff: 1),
            run ?? new RunContext()
        );

    public static Covariance Sum(this CovarianceEstimator estimator, params Trajectory[] trajectories) =>
        estimator.Estimate(TrajectorySet.Of(trajectories), new RunContext());
}
