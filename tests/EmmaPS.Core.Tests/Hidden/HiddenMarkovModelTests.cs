namespace EmmaPS.Tests;

public class HiddenMarkovModelTests
{
    /// <summary>t₂ = −1 / ln 0.97 = 32.8 steps.</summary>
    private static readonly MarkovModel Truth = Chains.Model([0.99, 0.01], [0.02, 0.98]);

    [Theory]
    [InlineData(1)]
    [InlineData(5)]
    public void TheHiddenTimescaleIsRecoveredWhereThePlainOneIsFarOff(int lag)
    {
        var (hidden, observed) = Simulate(100_000);
        var run = new RunContext();
        var model = Fit(observed, lag, run);
        Assert.True(model.Converged);
        Assert.Empty(run.Warnings);
        Assert.InRange(Chains.Timescales(model.ObservedModel, 1)[0], 0, 0.8 * 32.8);
        Expect.Close(32.8, Chains.Timescales(model.Model, 1)[0], relative: 0.07);
        Expect.Close([0.7, 0.2, 0.1, 0.1, 0.2, 0.7], model.EmissionRows().Select(row => row.Probability), 0.015);
        Assert.Equal([10, 20, 30], model.EmissionRows().Take(3).Select(row => row.State));
        Assert.InRange(
            hidden.Zip(model.DiscreteTrajectories[0].Labels).Count(pair => pair.First == pair.Second),
            lag == 1 ? 93_000 : 84_000,
            100_000
        );

        bool Passes(HiddenMarkovModel? predictor) =>
            ChapmanKolmogorov
                .Test(model.ObservedModel, [.. model.ObservedSets()], null, null, 0.99, run, predictor)
                .All(point => point.WithinError);
        Assert.True(Passes(model));
        Assert.False(Passes(null));
    }

    [Fact]
    public void TheFitIsTheSameOnAnyNumberOfThreadsAndKeepsGaps()
    {
        int[] observed = Simulate(140_000).Observed;
        observed[7] = -1;
        HiddenMarkovModel one = Fit(observed, 4, new RunContext(1), iterations: 3),
            many = Fit(observed, 4, new RunContext(4), iterations: 3);
        Assert.Equal(one.Model.ToArray(), many.Model.ToArray());
        Assert.False(one.Converged);
        Assert.Equal(
            [7],
            one.DiscreteTrajectories[0].Labels.Index().Where(frame => frame.Item < 0).Select(frame => frame.Index)
        );
    }

    private static HiddenMarkovModel Fit(
        int[] observed,
        int lag,
        RunContext run,
        int iterations = BaumWelch.DefaultIterations
    ) =>
        new BaumWelch(Chains.Estimate(observed, lag), run).Fit(
            2,
            reversible: true,
            iterations,
            BaumWelch.DefaultTolerance
        );

    private static (int[] Hidden, int[] Observed) Simulate(int frames)
    {
        var (hidden, random) = (Chains.Simulate(Truth, frames, 1), new RandomStream(2));
        return (
            hidden,
            [
                .. hidden.Select(state =>
                    random.NextDouble() switch
                    {
                        < 0.7 => 10 + 20 * state,
                        < 0.9 => 20,
                        _ => 30 - 20 * state,
                    }
                ),
            ]
        );
    }
}
