using MathNet.Numerics.Distributions;

namespace EmmaPS.Tests;

/// <summary>The error bars of models that were counted from trajectories.</summary>
public class BlockBootstrapTests
{
    private static readonly EstimationOptions Sampled = new() { SampleCount = 400, Seed = 1 };

    [Theory]
    [InlineData(1, CountMode.Sliding)]
    [InlineData(10, CountMode.Sliding)]
    [InlineData(10, CountMode.Sample)]
    [InlineData(10, CountMode.Effective)]
    public void TheSpreadOfARateIsThatOfAPoissonCountInEveryCountMode(int lag, CountMode mode)
    {
        int[] states = Chains.Simulate(Chains.Model([0.998, 0.002], [0.002, 0.998]), 200_000, seed: 1);
        int crossings = states.Zip(states.Skip(1)).Count(pair => pair.First < pair.Second);
        var run = new RunContext();
        var counts = new TransitionCounter([Sample.States(states)]).Count(lag, mode, 0, run);
        var row = Transition
            .Of(MarkovEstimation.Estimate(counts, Sampled, run), 0.95, run)
            .Single(row => row is { From: 0, To: 1 });

        // The interval of n events spans 2 · 1.96 / √n on a logarithmic scale; the margin adds 7%.
        Assert.InRange(Math.Log(row.Upper!.Value / row.Lower!.Value) * Math.Sqrt(crossings) / 3.92, 0.95, 1.2);
        Assert.Empty(run.Warnings);
    }

    [Fact]
    public void AfterTwoCrossingsTheRateHasTheMidPIntervalAndALongerLagDoesNotNarrowIt()
    {
        int[] states = [.. Enumerable.Range(0, 5).SelectMany(stay => Enumerable.Repeat(stay % 2, 5003))];
        Transition Back(int lag) =>
            Transition
                .Of(Chains.Estimate(states, lag, Sampled with { SampleCount = 4000 }), 0.95, new RunContext())
                .Single(row => row is { From: 1, To: 0 });
        double MidP(double? rate) => (Gamma.CDF(2, 10_006, rate!.Value) + Gamma.CDF(3, 10_006, rate.Value)) / 2;
        Assert.InRange(MidP(Back(1).RateLower), 0.01, 0.035);
        Assert.InRange(MidP(Back(1).RateUpper), 0.965, 0.99);
        Assert.InRange(MidP(Back(20).RateLower), 0, 0.035);
        Assert.InRange(MidP(Back(20).RateUpper), 0.965, 1);
    }

    [Fact]
    public void FlickeringWithinBasinsDoesNotNarrowTheInterval()
    {
        // Ten states per basin, drawn afresh at every frame, hold no more information on the slow process than the
        // basins do.
        var random = new RandomStream(1);
        int[] basins = Chains.Simulate(Chains.Model([0.995, 0.005], [0.005, 0.995]), 100_000, seed: 2);
        double Width(int[] states) =>
            ImpliedTimescale
                .Of(Chains.Estimate(states, 20, Sampled), 1, 0.95, new RunContext())
                .Select(row => row.Upper - row.Lower)
                .Single()!
                .Value;
        Expect.Close(Width(basins), Width([.. basins.Select(basin => 10 * basin + random.Next(10))]), relative: 0.25);
    }

    [Fact]
    public void ASetThatIsVisitedOnceKeepsAWideIntervalAtEveryLag()
    {
        var random = new RandomStream(1);
        int[] states =
        [
            .. Enumerable.Range(0, 20_000).Select(t => random.Next(20) + (t is >= 9000 and < 11_000 ? 20 : 0)),
        ];
        foreach (int lag in (int[])[1, 10, 100, 500])
        {
            var model = Chains.Estimate(states, lag, Sampled);
            var (lower, upper) = model.Intervals(0.95, new RunContext(), (chain, _) => [chain.Stationary[20..].Sum()])(
                0
            );

            // One entry and one exit give the odds an F distribution, which spans a factor of over 100.
            Assert.True(upper / (1 - upper) > 100 * lower / (1 - lower), $"Lag {lag}: {lower} to {upper}");
        }
    }

    [Fact]
    public void AWayBackThatWasNeverSeenMayStillBeThere()
    {
        // Forty runs go from state 0 to state 2. Only two flickers, of one frame each, lead back through state 1.
        const int lag = 20;
        int[] leaving = [.. Enumerable.Repeat(0, 200), .. Enumerable.Repeat(2, 70)];
        int[] flickerOut = [.. Enumerable.Repeat(2, lag), 1];
        int[] flickerIn = [1, .. Enumerable.Repeat(0, lag)];
        DiscreteTrajectory[] data =
        [
            .. Enumerable.Repeat(Sample.States(leaving), 40),
            Sample.States(flickerOut),
            Sample.States(flickerIn),
        ];
        var model = MarkovEstimation.Estimate(new TransitionCounter(data), lag, null, 0, Sampled, new RunContext());
        var back = PassageTime.Of(model, [new Reaction([2], [0])], 0.95, new RunContext()).Single();

        // No event in 2,000 frames rules out only mean times below about 2,000 / 3.
        Assert.True(back.Time > 20_000, $"{back.Time}");
        Assert.InRange(back.Lower!.Value, 400, 1100);
    }

    [Fact]
    public void EveryIntervalHoldsItsEstimate()
    {
        // Among the many timescales of noise, those of the samples are all above those of the estimate.
        var random = new RandomStream(1);
        var model = Chains.Estimate(
            [.. Enumerable.Range(0, 3000).Select(_ => random.Next(100))],
            5,
            Sampled with
            {
                SampleCount = 40,
            }
        );
        Assert.All(ImpliedTimescale.Of(model, 8, 0.95, new RunContext()), row =>
            Assert.InRange(row.Timescale, row.Lower!.Value, row.Upper!.Value)
        );
    }

    [Fact]
    public void TheThreadsDoNotChangeTheSamples()
    {
        int[] states = Chains.Simulate(Chains.Model(Chains.Wells(0.01, 3, 3)), 5000, seed: 1);
        double[] Draw(int threads) =>
            [
                .. Chains
                    .Estimate(states, 4, Sampled, new RunContext(threads))
                    .Posterior!.Chains.SelectMany(chain => chain.Matrix.Values),
            ];
        Assert.Equal(Draw(1), Draw(5));
    }

    [Fact]
    public void SlidingCountsWithoutTheirTrajectoriesGiveAWarning()
    {
        var run = new RunContext();
        var matrix = SparseMatrix.FromDense(
            DenseMatrix.FromRows([
                [900, 100],
                [100, 900],
            ])
        );
        var counts = new CountMatrix(StateIndex.Consecutive(2), matrix, 10, Timing.Frames, CountMode.Sliding, []);
        MarkovEstimation.Estimate(counts, Sampled, run);
        Expect.Warning(run, "too narrow");
    }
}
