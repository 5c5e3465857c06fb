using MathNet.Numerics.Distributions;

namespace EmmaPS.Tests;

public class PosteriorTests
{
    /// <summary>
    /// Without cycles detailed balance is no constraint, so each probability is beta distributed under either
    /// estimator.
    /// </summary>
    [Theory]
    [InlineData(Estimator.Reversible, 1)]
    [InlineData(Estimator.Reversible, 0.2)]
    [InlineData(Estimator.NonReversible, 1)]
    public void OnALineProbabilitiesAreBetaDistributed(Estimator estimator, double scale)
    {
        const int samples = 4000;
        double[][] counts =
        [
            [20 * scale, 3 * scale, 0],
            [5 * scale, 8 * scale, 2 * scale],
            [0, 4 * scale, 50 * scale],
        ];
        var chains = Chains
            .Estimate(
                counts,
                new()
                {
                    Estimator = estimator,
                    SampleCount = samples,
                    Seed = 1,
                }
            )
            .Posterior!.Chains;
        foreach (var (i, j) in new[] { (0, 1), (1, 0), (1, 2), (2, 1) })
        {
            double distance = chains
                .Select(chain => chain.Matrix[i, j])
                .Order()
                .Select(
                    (p, rank) =>
                        Math.Abs(Beta.CDF(counts[i][j], counts[i].Sum() - counts[i][j], p) - (rank + 0.5) / samples)
                )
                .Max();

            // The Kolmogorov-Smirnov bound at the 0.1% level.
            Assert.InRange(distance, 0, 1.95 / Math.Sqrt(samples));
        }
    }

    [Fact]
    public void WithACycleTheIntervalIsThatOfDeeptime()
    {
        var model = Chains.Estimate(
            [
                [90, 7, 0],
                [5, 40, 6],
                [1, 4, 120],
            ],
            new() { SampleCount = 10_000, Seed = 1 }
        );
        var row = ImpliedTimescale.Of(model, 1, 0.95, new RunContext())[0];
        Expect.Close([9.867, 33.65], [row.Lower!.Value, row.Upper!.Value], relative: 0.05);
    }

    [Fact]
    public void SamplesOfASlowProcessAreUncorrelated()
    {
        // Two wells with a million counts inside for each ten between them.
        double[][] counts =
        [
            [1e6, 1e6, 0, 0],
            [1e6, 1e6, 10, 0],
            [0, 10, 1e6, 1e6],
            [0, 0, 1e6, 1e6],
        ];
        double[] x =
        [
            .. Chains
                .Estimate(counts, new() { SampleCount = 2000, Seed = 2 })
                .Posterior!.Chains.Select(chain => chain.Population([0, 1]) - 0.5),
        ];
        Expect.Close(0, x.Zip(x.Skip(1), (a, b) => a * b).Sum() / x.Sum(a => a * a), 0.1);

        // The population is Beta(10, 10).
        Expect.Close(1.0 / 84, x.Average(a => a * a), relative: 0.1);
    }

    [Theory]
    [InlineData(Estimator.Reversible)]
    [InlineData(Estimator.NonReversible)]
    public void TheSeedAloneFixesTheSamples(Estimator estimator)
    {
        double[] Draw(int seed, int threads) =>
            [
                .. Chains
                    .Estimate(
                        [
                            [9, 3, 4],
                            [5, 9, 6],
                            [3, 4, 12],
                        ],
                        new()
                        {
                            Estimator = estimator,
                            SampleCount = 120,
                            Seed = seed,
                        },
                        new RunContext(threads)
                    )
                    .Posterior!.Chains.SelectMany(chain => chain.Matrix.Values),
            ];
        Assert.Equal(Draw(1, 1), Draw(1, 5));
        Assert.NotEqual(Draw(1, 1), Draw(2, 1));
    }

    [Fact]
    public void TinyCountsAreSampledWithoutUnderflow()
    {
        var counts = DenseMatrix.Create(30, 30, (i, j) => Math.Abs(i - j) <= 1 ? 0.002 : 0);
        var chains = Chains.Estimate(counts.ToRows(), new() { SampleCount = 50, Seed = 1 }).Posterior!.Chains;
        Assert.All(chains, chain => Expect.Close(chain.Stationary, chain.Matrix.LeftMultiply(chain.Stationary), 1e-12));
    }

    [Fact]
    public void SamplesThatMissTheEstimateGiveAWarning()
    {
        var (estimate, run) = (Chains.Model([0.9, 0.1], [0.1, 0.9]).Chain, new RunContext());
        Posterior Around(double middle) =>
            new(
                [
                    .. Enumerable
                        .Range(-20, 41)
                        .Select(k => Chains.Model([0.9, 0.1], [middle + k / 1000.0, 1 - middle - k / 1000.0]).Chain),
                ],
                1
            );
        Around(0.1).WarnIfDisplaced(estimate, run);
        Assert.Empty(run.Warnings);
        Around(0.2).WarnIfDisplaced(estimate, run);
        Expect.Warning(run, "one side");
    }

    [Fact]
    public void StatesWithFewExitsAreNamed()
    {
        var run = new RunContext();
        Chains.Estimate(
            [
                [50, 9, 1],
                [9, 50, 0],
                [1, 0, 30],
            ],
            new() { SampleCount = 5 },
            run,
            labels: [4, 5, 77]
        );
        Expect.Warning(run, "heavy", "77 (1)");
    }
}
