namespace EmmaPS.Calibration;

/// <summary>
/// How often the 95% intervals of MBAR hold the exact answer. The runs are autoregressive series in the well
/// U = x² / 2, so every ensemble is a Gaussian with a known free energy.
/// </summary>
internal static class MbarCalibration
{
    private const int SampleCount = 60;
    private const int FrameCount = 500;
    private const double Confidence = 0.95;

    /// <summary>Of each window, in kT. The windows stand at 0, 1.2 and 2.4.</summary>
    private const double ForceConstant = 3;

    private const double Spacing = 1.2;

    /// <summary>The shortfalls; none if <paramref name="filter"/> leaves this part out.</summary>
    public static List<string> Run(string filter)
    {
        if (!"MBAR".Contains(filter, StringComparison.OrdinalIgnoreCase))
            return [];
        (string Name, Func<RandomStream, IEnumerable<(string, bool)>> Trial)[] systems =
        [
            ("umbrellas, 170 correlation times", random => Umbrellas(memory: 0.5, random)),
            ("umbrellas, 26 correlation times", random => Umbrellas(memory: 0.9, random)),
            ("exchanging temperatures", Temperatures),
        ];
        return EnsembleCoverage.Measure("MBAR", systems);
    }

    /// <summary>A window at c has the mean k c / (1 + k), the variance 1 / (1 + k) and f = k c² / (2 + 2k).</summary>
    private static IEnumerable<(string, bool)> Umbrellas(double memory, RandomStream random)
    {
        const double Stiffness = 1 + ForceConstant;
        double[] centres = [0, Spacing, 2 * Spacing];
        SampledRun Window(double centre) =>
            RunOf(
                Series(memory, random)
                    .Select(noise => ForceConstant * centre / Stiffness + noise / Math.Sqrt(Stiffness))
            );
        SampledRun[] runs = [.. centres.Select(Window)];
        var run = new RunContext(1);
        var ensembles = new EnsembleSetup(runs, [1]).Umbrellas(
            [.. centres.Select(centre => new[] { centre })],
            [
                [ForceConstant],
            ],
            [0],
            run
        );
        var model = new Mbar { SampleCount = SampleCount, Seed = random.Next(int.MaxValue) }.Estimate(ensembles, run);

        var last = model.Rows(Confidence, run).ElementAt(2);
        yield return (
            "free energy",
            EnsembleCoverage.Holds(last.Lower, last.Upper, ForceConstant * centres[2] * centres[2] / (2 * Stiffness))
        );

        // The upper bin holds x from 1.5 to 3. Its free energy is measured from the estimate of the lower one.
        const double UpperProbability = 0.0654573;
        var grid = new SurfaceGrid
        {
            BinCount = [2],
            Minimum = [0],
            Maximum = [3],
        };
        FreeEnergyBin[] bins =
        [
            .. MbarQueries.Surface(model, model.Choose(null), null, grid, default, Confidence, run),
        ];
        yield return (
            "profile",
            EnsembleCoverage.Holds(bins[1].Lower, bins[1].Upper, Math.Log(bins[0].Probability / UpperProbability))
        );

        var mean = MbarQueries.Expectations(model, 1, [.. runs.Select(one => one.Data)], Confidence, run).Single();
        yield return (
            "expectation",
            EnsembleCoverage.Holds(mean.Lower, mean.Upper, ForceConstant * Spacing / Stiffness)
        );
    }

    /// <summary>
    /// Two replicas that trade temperatures every ten frames. At kT, f = −ln(kT) / 2 and ⟨U⟩ = kT / 2.
    /// </summary>
    private static IEnumerable<(string, bool)> Temperatures(RandomStream random)
    {
        const int Interval = 10;
        double[] kts = [1, 2];
        double[][] replicas = [Series(0.9, random), Series(0.9, random)];
        double EnergyAt(int ensemble, int frame) =>
            kts[ensemble] * Math.Pow(replicas[(ensemble + frame / Interval) % 2][frame], 2) / 2;
        SampledRun RunAt(int ensemble) =>
            RunOf(Enumerable.Range(0, FrameCount).Select(frame => EnergyAt(ensemble, frame)));
        SampledRun[] runs = [RunAt(0), RunAt(1)];
        var run = new RunContext(1);
        var ensembles = new EnsembleSetup(runs, kts, DiscontinuityInterval: Interval).Temperatures();
        var model = new Mbar { SampleCount = SampleCount, Seed = random.Next(int.MaxValue) }.Estimate(ensembles, run);

        var hot = model.Rows(Confidence, run).Last();
        yield return ("free energy", EnsembleCoverage.Holds(hot.Lower, hot.Upper, -Math.Log(2) / 2));
        var mean = MbarQueries.Expectations(model, 0, [.. runs.Select(one => one.Data)], Confidence, run).Single();
        yield return ("expectation", EnsembleCoverage.Holds(mean.Lower, mean.Upper, 0.5));
    }

    /// <summary>Stationary, with variance 1 and autocorrelation memoryᵗ.</summary>
    public static double[] Series(double memory, RandomStream random)
    {
        var series = new double[FrameCount];
        series[0] = random.NextGaussian();
        for (int frame = 1; frame < FrameCount; frame++)
            series[frame] = memory * series[frame - 1] + Math.Sqrt(1 - memory * memory) * random.NextGaussian();
        return series;
    }

    private static SampledRun RunOf(IEnumerable<double> values) =>
        new(
            new DiscreteTrajectory("run", new int[FrameCount], Timing.Frames),
            FrameTable.Of("run", new DenseMatrix(FrameCount, 1, [.. values]))
        );
}
