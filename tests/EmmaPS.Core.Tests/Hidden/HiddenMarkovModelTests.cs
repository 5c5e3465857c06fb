namespace EmmaPS.Tests;

public class HiddenMarkovModelTests
{
    private static readonly HiddenParameters Small = new(
        [0.3, 0.7],
        DenseMatrix.FromRows([
            [0.8, 0.2],
            [0.35, 0.65],
        ]),
        DenseMatrix.FromRows([
            [0.6, 0.1],
            [0.3, 0.2],
            [0.1, 0.7],
        ])
    );

    /// <summary>t₂ = −1 / ln 0.97 = 32.8 steps.</summary>
    private static readonly MarkovModel Truth = Chains.Model([0.99, 0.01], [0.02, 0.98]);

    [Fact]
    public void InferenceAgreesWithASumOverAllPaths()
    {
        int[] observed = [0, 2, 2, -1, 1, 0, 2];
        var paths = Enumerable
            .Range(0, 1 << observed.Length)
            .Select(bits => observed.Select((_, t) => (bits >> t) & 1).ToArray())
            .Select(path =>
                (
                    Path: path,
                    Weight: path.Select(
                            (state, t) =>
                                (t == 0 ? Small.Start[state] : Small.Transitions[path[t - 1], state])
                                * (observed[t] < 0 ? 1 : Small.Emissions[observed[t], state])
                        )
                        .Aggregate((a, b) => a * b)
                )
            )
            .ToList();
        double total = paths.Sum(path => path.Weight);
        double Mean(Func<int[], int> count) => paths.Sum(path => path.Weight * count(path.Path)) / total;

        var (counts, inference) = (Small.Zeros(), new HiddenInference(Small, new RunContext()));
        Expect.Close(Math.Log(total), inference.AddExpectedCounts(observed, counts), 1e-12);
        Expect.Close(Mean(path => path[0]), counts.Start[1], 1e-12);
        Expect.Close(
            Mean(path => path.Zip(path.Skip(1)).Count(pair => pair == (0, 1))),
            counts.Transitions[0, 1],
            1e-12
        );
        Expect.Close(Mean(path => path.Where((_, t) => observed[t] == 2).Sum()), counts.Emissions[2, 1], 1e-12);
        Assert.Equal(paths.MaxBy(path => path.Weight).Path, inference.Viterbi(observed));
    }

    [Fact]
    public void MillionsOfFramesDoNotUnderflow()
    {
        // With equal emissions the likelihood is their product.
        var blind = Small with
        {
            Emissions = DenseMatrix.FromRows([
                [0.25, 0.25],
                [0.75, 0.75],
            ]),
        };
        var counts = blind.Zeros();
        Expect.Close(
            3e6 * Math.Log(0.25),
            new HiddenInference(blind, new RunContext()).AddExpectedCounts(new int[3_000_000], counts),
            relative: 1e-10
        );
        Expect.Close(3e6 - 1, counts.Transitions.Values.Sum(), relative: 1e-9);
    }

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
