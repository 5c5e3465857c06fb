namespace EmmaPS.Calibration;

/// <summary>What one simulated data set gave.</summary>
/// <param name="Populations">One per well.</param>
/// <param name="PassageTimes">From the first well to the last, and back.</param>
internal sealed record IntervalRun(
    int TransitionCount,
    Outcome Timescale,
    Outcome[] Populations,
    Outcome[] PassageTimes
);

/// <summary>
/// Simulates a system and analyses it by hand, with the code behind Invoke-Tica, Invoke-KMeans and New-MarkovModel.
/// </summary>
/// <param name="LagsPerTimescale">t₂ over the lag.</param>
/// <param name="Timescales">The length of the data, in units of t₂.</param>
internal sealed record IntervalTrial(Simulator Simulator, int ClusterCount, int LagsPerTimescale, int Timescales)
{
    public const int SampleCount = 100;

    /// <summary>Centres are fitted on about this many frames each, which saves most of the time.</summary>
    private const int FittedFramesPerCluster = 30;

    /// <summary>In frames. No lag is longer than half of a swarm's run.</summary>
    public int Lag =>
        (int)
            Math.Clamp(
                Math.Round(Simulator.Timescale / LagsPerTimescale),
                1,
                Simulator.System.SwarmLength / 2 ?? int.MaxValue
            );

    /// <summary>The relative error of t₂ that the clusters of one run would leave on endless data.</summary>
    public double LagBias()
    {
        var run = new RunContext(threadCount: 1);
        var exact = new ExactAnswers(Simulator, Cluster(Simulate(0), 0, run), run);
        return exact.TimescaleOfClusters(Lag) / Simulator.Timescale - 1;
    }

    public DataSet Simulate(int seed) => Simulator.Simulate((int)(Timescales * Simulator.Timescale), seed);

    public Clustering Cluster(DataSet data, int seed, RunContext run)
    {
        IReadOnlyList<Trajectory> points = data.Trajectories;
        if (Simulator.System.NoiseColumns > 0)
        {
            var tica = Projection.Fit(
                ProjectionMethod.Tica,
                TrajectorySet.Of(points),
                Lag,
                new ProjectionOptions(),
                run
            );
            points = tica.Trajectories;
        }

        int frames = points.Sum(trajectory => trajectory.FrameCount);
        int stride = Math.Max(1, frames / (FittedFramesPerCluster * Math.Max(100, ClusterCount)));
        return new KMeans(ClusterCount)
        {
            Seed = seed,
            Stride = stride,
            Tolerance = 1e-3,
        }.Fit(points, run);
    }

    public IntervalRun Run(int seed)
    {
        const double confidence = Interval.DefaultConfidence;
        var run = new RunContext(threadCount: 1);
        var data = Simulate(seed);
        var clustering = Cluster(data, seed, run);
        var counter = new TransitionCounter(clustering.DiscreteTrajectories);
        var model = ModelRecipe.Default.WithSamples(SampleCount, seed).Estimate(counter, Lag, run);
        var exact = new ExactAnswers(Simulator, clustering, run);

        var slowest = ImpliedTimescale.Of(model, 1, confidence, run)[0];
        var timescale = new Outcome(Simulator.Timescale, slowest.Timescale, slowest.Lower, slowest.Upper);

        // A well that the model lacks gets no interval, which counts as a miss.
        int[][] wells = exact.ClustersOfWells();
        int[][] positions =
        [
            .. wells.Select(clusters =>
                clusters.Select(model.Index.PositionOf).Where(position => position >= 0).ToArray()
            ),
        ];
        var intervalOf = model.Intervals(confidence, run, (chain, _) => [.. positions.Select(chain.Population)]);
        Outcome PopulationOf(int[] clusters, int well) =>
            positions[well].Length == 0
                ? new(double.NaN, 0, null, null)
                : new(
                    exact.Population(clusters),
                    model.Chain.Population(positions[well]),
                    intervalOf(well).Lower,
                    intervalOf(well).Upper
                );

        Outcome PassageOf(Index from, Index to)
        {
            if (positions[from].Length == 0 || positions[to].Length == 0)
                return new(double.NaN, double.NaN, null, null);
            var row = PassageTime
                .Of(model, [new Reaction(positions[from], positions[to], null, null)], confidence, run)
                .Single();
            return new(exact.PassageTime(wells[from], wells[to], Lag), row.Time, row.Lower, row.Upper);
        }

        return new IntervalRun(
            data.TransitionCount,
            timescale,
            [.. wells.Select(PopulationOf)],
            [PassageOf(0, ^1), PassageOf(^1, 0)]
        );
    }
}
