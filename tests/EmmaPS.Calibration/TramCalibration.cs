namespace EmmaPS.Calibration;

/// <summary>
/// How often the 95% intervals of TRAM hold the exact answer. Two states have the populations 3/4 and 1/4, which a bias
/// of −ln 3 on the second makes equal.
/// </summary>
internal static class TramCalibration
{
    private const int SampleCount = 40;
    private const int FrameCount = 500;
    private const double Confidence = 0.95;

    /// <summary>The shortfalls; none if <paramref name="filter"/> leaves this part out.</summary>
    public static List<string> Run(string filter) =>
        "TRAM".Contains(filter, StringComparison.OrdinalIgnoreCase)
            ? EnsembleCoverage.Measure(
                "TRAM",
                [("lag 1", random => Trial(1, random)), ("lag 3", random => Trial(3, random))]
            )
            : [];

    private static IEnumerable<(string, bool)> Trial(int lag, RandomStream random)
    {
        var run = new RunContext(1);
        SampledRun[] runs = [Simulate(up: 0.04, down: 0.12, random), Simulate(up: 0.1, down: 0.1, random)];
        var tram = new Tram
        {
            Lag = new TimeValue(lag),
            SampleCount = SampleCount,
            Seed = random.Next(int.MaxValue),
        };
        var estimate = tram.Estimate(new EnsembleSetup(runs, [1]).Tabulated(), run);

        var biased = estimate.Rows(Confidence, run).Last();
        yield return ("free energy", EnsembleCoverage.Holds(biased.Lower, biased.Upper, -Math.Log(1.5)));

        // The observable is a fifth of the state, plus noise that is correlated in time.
        var equilibrium = estimate.GetEquilibrium(0);
        var frames = LabelledFrames.Of(equilibrium);
        double[] Observed(DiscreteTrajectory states) =>
            [.. states.Labels.Zip(MbarCalibration.Series(0.5, random), (state, noise) => state / 5.0 + noise)];
        double[][] observed = [.. frames.Labels.Select(Observed)];
        var mean = Expectation.Of(equilibrium, [StateObservable.Mean(frames, observed)], Confidence, run).Single();
        yield return ("expectation", EnsembleCoverage.Holds(mean.Lower, mean.Upper, 0.05));

        // The second eigenvalue of two states is the trace less 1.
        var intervalOf = estimate
            .GetModel(0)
            .Intervals(Confidence, run, (chain, _) =>
                [chain.Stationary[1], chain.Matrix.ToDense().Diagonal().Sum() - 1]
            );
        yield return ("population", EnsembleCoverage.Holds(intervalOf(0).Lower, intervalOf(0).Upper, 0.25));
        yield return (
            "timescale",
            EnsembleCoverage.Holds(intervalOf(1).Lower, intervalOf(1).Upper, Math.Pow(0.84, lag))
        );
    }

    /// <summary>Every run starts in the rare state.</summary>
    private static SampledRun Simulate(double up, double down, RandomStream random)
    {
        var states = new int[FrameCount];
        states[0] = 1;
        for (int frame = 1; frame < FrameCount; frame++)
        {
            int before = states[frame - 1];
            bool jumps = random.NextDouble() < (before == 0 ? up : down);
            states[frame] = jumps ? 1 - before : before;
        }

        var biases = DenseMatrix.Create(FrameCount, 2, (frame, ensemble) => -Math.Log(3) * states[frame] * ensemble);
        return new SampledRun(new DiscreteTrajectory("run", states, Timing.Frames), FrameTable.Of("run", biases));
    }
}
