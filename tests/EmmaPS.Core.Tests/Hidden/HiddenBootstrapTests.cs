using EmmaPS.Calibration;

namespace EmmaPS.Tests;

public class HiddenBootstrapTests
{
    private const double Confidence = Interval.DefaultConfidence;

    /// <summary>
    /// The hidden states are far less certain than their expected counts, and the lag repeats every crossing.
    /// </summary>
    [Theory]
    [InlineData(1, 2.5)]
    [InlineData(6, 1.5)]
    public void IntervalsHoldTheExactAnswersAndAreNoWiderThanTheyMustBe(int lag, double spread)
    {
        var trial = new HiddenChainTrial("overlapping", lag, [0.7, 0.3], [0.006], spread)
        {
            RunLength = 1500,
            SampleCount = 40,
        };
        var runs = new RunContext().Map("", 60, trial.Run);
        Func<HiddenRun, Outcome>[] quantities =
        [
            run => run.Timescale,
            run => run.Populations[1],
            run => run.PassageTimes[0],
            run => run.Emissions[1],
        ];
        foreach (var quantity in quantities)
        {
            Assert.InRange(Outcome.Coverage(runs.Select(quantity)), 0.85, 1);
            Assert.InRange(Outcome.RelativeWidth(runs.Select(quantity)), 0.7, 1.7);
            Assert.All(runs.Select(quantity), one => Assert.InRange(one.Estimate, one.Lower!.Value, one.Upper!.Value));
        }
    }

    [Fact]
    public void StatesOfEqualPopulationKeepTheirIdentity()
    {
        var trial = new HiddenChainTrial("equal", 1, [0.5, 0.5], [0.005], 1) { RunLength = 3000 };
        var hidden = Fit(trial.Simulate(1).Data, 1, new RunContext());
        var samples = hidden.Samples!.Tables;
        Assert.Contains(samples, sample => sample.Chain.Stationary[0] < sample.Chain.Stationary[1]);
        Assert.All(samples, sample => Expect.Close(hidden.Tables.Emissions.Values, sample.Emissions.Values, 0.06));
    }

    /// <summary>One stay of 30 frames allows lifetimes from 30 / 3.7 to 30 / 0.025 frames.</summary>
    [Theory]
    [InlineData(1)]
    [InlineData(5)]
    public void OneBriefVisitLeavesItsLifetimeWideOpen(int lag)
    {
        var random = new RandomStream(1);
        int[] labels = [.. Enumerable.Range(0, 20_000).Select(t => random.Next(2) + (t is >= 9050 and < 9080 ? 2 : 0))];
        var run = new RunContext();
        var hidden = Fit([new DiscreteTrajectory("run", labels, Timing.Frames)], lag, run);
        var rare = ((ISetsSource)hidden).MetastableSets.Rows(Confidence, run).Last();
        Assert.InRange(rare.LifetimeLower!.Value, 3, 13);
        Assert.True(rare.LifetimeUpper > 200);

        // Thirty frames without label 0 allow it a probability of up to 1 − 0.05^(1/30).
        var unseen = EmissionProbability.Of(hidden, Confidence, run).Single(row => row is { HiddenState: 1, State: 0 });
        Assert.InRange(unseen.Upper!.Value, 0.09, 0.15);
    }

    [Fact]
    public void SamplesAreTheSameOnAnyNumberOfThreadsAndLeaveTheEstimateAlone()
    {
        var data = new HiddenChainTrial("long", 3, [0.6, 0.4], [0.005], 1.5) { RunLength = 40_000 }
            .Simulate(1)
            .Data;
        double[] Values(HiddenTables tables) => [.. tables.Chain.Matrix.Values, .. tables.Emissions.Values];
        var one = Fit(data, 3, new RunContext(1), sampleCount: 5);
        var many = Fit(data, 3, new RunContext(3), sampleCount: 5);
        Assert.Equal(one.Samples!.Tables.SelectMany(Values), many.Samples!.Tables.SelectMany(Values));
        Assert.Equal(Values(Fit(data, 3, new RunContext(), sampleCount: 0).Tables), Values(one.Tables));
    }

    private static HiddenMarkovModel Fit(DiscreteTrajectory[] data, int lag, RunContext run, int sampleCount = 200)
    {
        var observed = ModelRecipe.Default.Estimate(new TransitionCounter(data), lag, run);
        var baumWelch = new BaumWelch(observed, run) { SampleCount = sampleCount, Seed = 1 };
        return baumWelch.Fit(2, reversible: true, BaumWelch.DefaultIterations, BaumWelch.DefaultTolerance);
    }
}
