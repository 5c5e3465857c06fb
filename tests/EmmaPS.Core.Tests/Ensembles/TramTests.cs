using CsCheck;

namespace EmmaPS.Tests;

public class TramTests
{
    [Fact]
    public void OneUnbiasedEnsembleIsTheReversibleModel()
    {
        var (run, random) = (new RunContext(), new RandomStream(1));
        double[] walk = Metropolis(x => 4 * Math.Cos(2 * x), 0, 5000, 0.4, random);
        var sampled = RunOf(walk, 0.05, _ => 0);
        var tram = new Tram { Lag = new TimeValue(3) }.Estimate(new EnsembleSetup([sampled], [1]).Tabulated(), run);
        var reversible = MarkovEstimation.Estimate(
            new TransitionCounter([sampled.States]),
            3,
            null,
            0,
            new EstimationOptions(),
            run
        );
        Assert.Equal((1, 0), (tram.EnsembleCount, tram.UnbiasedEnsemble));
        Assert.Equal(reversible.States, tram.GetModel(0).States);
        Expect.Close(reversible.Chain.Stationary, tram.GetModel(0).Chain.Stationary, relative: 1e-7);
        Expect.Close(
            reversible.ToArray().SelectMany(row => row),
            tram.GetModel(0).ToArray().SelectMany(row => row),
            1e-7
        );
    }

    [Fact]
    public void TheResultIsThatOfThePapersIteration()
    {
        var ensembles = Tempering(new RandomStream(3), 60, 0.5);
        var tram = new Tram().Estimate(ensembles, new RunContext());
        double[][] expected = SelfConsistent(ensembles, tram.Index);
        for (int k = 0; k < ensembles.Length; k++)
            Expect.Close(expected[k], tram.GetEquilibrium(k).Chain.Stationary, relative: 1e-5);
    }

    [Fact]
    public void SparseCountsConvergeInFewStepsToModelsInBalance() =>
        Gen.Select(Gen.Int, Gen.Int[20, 400], Gen.Double[0.02, 0.5], Gen.Int[1, 5])
            .ForAll(
                input =>
                {
                    var tram = new Tram { Lag = new TimeValue(input.Item4) }.Estimate(
                        Tempering(new RandomStream(input.Item1), input.Item2, input.Item3),
                        new RunContext(1)
                    );
                    Assert.True(
                        tram is { Converged: true, IterationCount: < 100 },
                        $"{tram.IterationCount} iterations."
                    );
                    var chain = tram.GetEquilibrium(2).Chain;
                    Expect.Close(chain.Stationary.Select(_ => 1.0), chain.Matrix.RowSums(), 1e-12);
                    Expect.Close(chain.Flows().ToDense().Transpose().Values, chain.Flows().ToDense().Values, 1e-14);
                },
                cases: 30
            );

    [Fact]
    public void NeitherAnEnergyOfMillionsNorTheThreadCountMatters()
    {
        static TramModel Estimate(double offset, int threads) =>
            new Tram().Estimate(Tempering(new RandomStream(1), 2000, 0.2, offset), new RunContext(threads));
        TramModel plain = Estimate(0, 1),
            shifted = Estimate(-3e6, 1);
        Assert.True(shifted.Converged);
        Assert.Equal(plain.Solution.Energies.Values, Estimate(0, 4).Solution.Energies.Values);
        Expect.Close(
            plain.GetEquilibrium(0).Chain.Stationary,
            shifted.GetEquilibrium(0).Chain.Stationary,
            relative: 1e-6
        );
        Expect.Close(plain.Rows().Last().FreeEnergy - 3e6 * (1.0 / 4 - 1), shifted.Rows().Last().FreeEnergy, 1e-6);
    }

    [Fact]
    public void UmbrellasOnACircleRecoverTheProfile()
    {
        static double Profile(double x) => 6 * Math.Cos(2 * x) + 2 * Math.Sin(x);
        var (run, random) = (new RunContext(), new RandomStream(1));
        double[][] centers = [.. Enumerable.Range(0, 16).Select(window => new[] { (window - 8) * Math.PI / 8 })];
        var runs = centers.Select(center =>
            RunOf(Quantiles(x => Profile(x) + 20 * Math.Pow(Wrap(x - center[0]), 2), 4000, random), Math.PI / 10, x =>
                x
            )
        );
        var tram = new Tram().Estimate(
            new EnsembleSetup([.. runs], [2.5]).Umbrellas(
                centers,
                [
                    [100],
                ],
                [2 * Math.PI],
                run
            ),
            run
        );
        Assert.Empty(run.Warnings);
        var exact = VectorMath.ToDistribution(
            Enumerable
                .Range(0, 20)
                .Select(bin =>
                    Enumerable.Range(0, 100).Sum(i => Math.Exp(-Profile((bin + (i + 0.5) / 100 - 10) * Math.PI / 10)))
                )
        );
        Expect.Close(
            exact.Select(p => -Math.Log(p)),
            tram.GetEquilibrium(tram.UnbiasedEnsemble!.Value).Chain.Stationary.Select(p => -Math.Log(p)),
            0.03
        );
        Expect.Error("NoTransitions", () => tram.GetModel(16), "unbiased", "no kinetics");
    }

    [Fact]
    public void ShortRunsFarFromEquilibriumGiveThePopulations()
    {
        // Nine runs in ten start in the state that holds a fifth of the probability.
        var model = new MarkovModel(
            StateIndex.Consecutive(2),
            MarkovChain.FromFlows(SparseMatrix.FromDense(new DenseMatrix(2, 2, [79, 1, 1, 19]))),
            1,
            Timing.Frames
        );
        var runs = ChainSimulation
            .Simulate(
                model,
                [0, .. Enumerable.Repeat(1, 9)],
                new SimulationOptions(10, 20_000, Seed: 1),
                new RunContext()
            )
            .Select(states => new SampledRun(states, FrameTable.Of("energies", new DenseMatrix(10, 1))));
        var tram = new Tram().Estimate(new EnsembleSetup([.. runs], [1]).Temperatures(), new RunContext());
        Expect.Close([0.8, 0.2], tram.GetModel(0).Chain.Stationary, 0.015);
    }

    [Fact]
    public void EnsemblesThatDoNotOverlapAreReported()
    {
        var (run, random) = (new RunContext(), new RandomStream(1));
        SampledRun Window(double center) =>
            RunOf(Metropolis(x => 200 * (x - center) * (x - center), center, 300, 0.05, random), 10, x => x);
        new Tram().Estimate(
            new EnsembleSetup([Window(0), Window(0.05), Window(2)], [1]).Umbrellas(
                [
                    [0],
                    [0.05],
                    [2],
                ],
                [
                    [400],
                ],
                null,
                run
            ),
            run
        );
        Expect.Warning(run, "hardly overlap", "(0, 1), (2)");
    }

    [Fact]
    public void ReplicaExchangeSamplesTheDoubleWellAndSurvivesItsFolder()
    {
        var (run, setup) = (
            new RunContext(),
            new ReplicaExchange
            {
                KT = [2, 3.5, 6],
                ExchangeCount = 4000,
                StateCount = 6,
                Seed = 1,
            }
        );
        var ensembles = setup.Simulate(run);
        var tram = new Tram { Lag = new TimeValue(50) }.Estimate(ensembles, run);
        double[] grid = [.. Enumerable.Range(0, 6000).Select(i => (i + 0.5) / 1000 - 3)];
        double Weight(IEnumerable<double> points, double kt) =>
            points.Sum(x => Math.Exp(-(12 * Math.Pow(x * x - 1, 2) + 1.5 * x) / kt));
        Expect.Close(
            setup.KT.Select(kt => Weight(grid[..3000], kt) / Weight(grid, kt)),
            setup.KT.Select((_, k) => tram.GetModel(k).Chain.Population([0, 1, 2])),
            0.03
        );
        Expect.Close(
            setup.KT.Select(kt => -Math.Log(Weight(grid, kt) / Weight(grid, 2))),
            tram.Rows().Select(row => row.FreeEnergy),
            0.02
        );

        using var folder = new TemporaryFolder();
        var few = (setup with { ExchangeCount = 50 }).Simulate(run);
        EnsembleFolder.Write(folder.Path, few, run, "discrete.distrj", "potential.ascii");
        Assert.Equal(
            new Tram().Estimate(few, run).Solution.Energies.Values,
            new Tram()
                .Estimate(new EnsembleFolder { DiscontinuityInterval = 100 }.Read(folder.Path, run), run)
                .Solution.Energies.Values
        );
    }

    private static double Wrap(double angle) => Math.IEEERemainder(angle, 2 * Math.PI);

    /// <summary>A walk on the circle that samples exp(−energy).</summary>
    private static double[] Metropolis(
        Func<double, double> energy,
        double x,
        int length,
        double step,
        RandomStream random
    ) =>
        [
            .. Enumerable
                .Range(0, length)
                .Select(_ =>
                {
                    double trial = Wrap(x + step * random.NextGaussian());
                    return x = Math.Log(random.NextDouble()) < energy(x) - energy(trial) ? trial : x;
                }),
        ];

    /// <summary>
    /// Evenly spaced quantiles of exp(−energy) on the circle, in random order: a sample with almost no noise.
    /// </summary>
    private static double[] Quantiles(Func<double, double> energy, int count, RandomStream random)
    {
        double[] grid = [.. Enumerable.Range(0, 10_000).Select(i => ((i + 0.5) / 5000 - 1) * Math.PI)];
        double sum = 0;
        double[] cumulative = [.. grid.Select(x => sum += Math.Exp(-energy(x)))];
        double[] points =
        [
            .. Enumerable
                .Range(0, count)
                .Select(i => Array.BinarySearch(cumulative, (i + 0.5) / count * sum))
                .Select(found => grid[found < 0 ? ~found : found]),
        ];
        random.Shuffle<double>(points);
        return points;
    }

    private static SampledRun RunOf(double[] walk, double binWidth, Func<double, double> data) =>
        new(
            Sample.States([.. walk.Select(x => (int)((x + Math.PI) / binWidth))]),
            FrameTable.Of("data", new DenseMatrix(walk.Length, 1, [.. walk.Select(data)]))
        );

    private static ThermodynamicEnsemble[] Tempering(
        RandomStream random,
        int length,
        double binWidth,
        double offset = 0
    )
    {
        static double Energy(double x) => 6 * Math.Pow(x * x - 1, 2) + x;
        double[] kts = [1, 2, 4];
        return new EnsembleSetup(
            [
                .. kts.Select(kt =>
                    RunOf(Metropolis(x => Energy(x) / kt, -1, length, 0.5, random), binWidth, x => Energy(x) + offset)
                ),
            ],
            kts
        ).Temperatures();
    }

    /// <summary>
    /// The fixed-point iteration of Wu, Paul, Wehmeyer and Noé for v and z = exp(−f), with no care for speed or range.
    /// </summary>
    private static double[][] SelfConsistent(ThermodynamicEnsemble[] ensembles, StateIndex index)
    {
        int[] states = [.. Enumerable.Range(0, index.Count)];
        var frames = ensembles
            .SelectMany(
                (ensemble, k) =>
                    index
                        .Encode(ensemble.DiscreteTrajectories[0].Labels)
                        .Zip(ensemble.Stretches[0].Run.Data.Values.Values, (state, energy) =>
                            (
                                State: state,
                                Ensemble: k,
                                Factors: Array.ConvertAll(ensembles, other => Math.Exp(-energy / other.KT))
                            )
                        )
            )
            .ToLookup(frame => frame.State);
        DenseMatrix[] c =
        [
            .. ensembles.Select(ensemble =>
                new TransitionCounter(ensemble.DiscreteTrajectories, index).Pairs(1, 1, new RunContext()).ToDense()
            ),
        ];
        DenseMatrix Table(Func<int, int, double> entry) => DenseMatrix.Create(ensembles.Length, index.Count, entry);
        DenseMatrix v = Table((_, _) => 1),
            z = Table((_, _) => 1);
        double Part(int k, int i, int j) =>
            c[k][i, j] + c[k][j, i] is > 0 and var pair ? pair * v[k, i] / (v[k, i] + v[k, j] * z[k, i] / z[k, j]) : 0;
        for (int iteration = 0; iteration < 3000; iteration++)
        {
            v = Table((k, i) => states.Sum(j => Part(k, i, j)));
            var r = Table(
                (k, i) => states.Sum(j => Part(k, j, i) - c[k][j, i]) + frames[i].Count(frame => frame.Ensemble == k)
            );
            z = Table(
                (k, i) =>
                    frames[i]
                        .Sum(frame =>
                            frame.Factors[k] / frame.Factors.Select((factor, l) => r[l, i] * factor / z[l, i]).Sum()
                        )
            );
        }

        return [.. z.ToRows().Select(VectorMath.ToDistribution)];
    }
}
