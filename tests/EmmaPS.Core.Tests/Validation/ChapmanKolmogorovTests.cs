namespace EmmaPS.Tests;

public class ChapmanKolmogorovTests
{
    private static readonly MarkovModel TwoStates = Chains.Model([0.95, 0.05], [0.1, 0.9]);

    [Fact]
    public void ThePredictionRelaxesExponentially() =>
        Expect.Close(
            new[] { 0, 1, 7 }.Select(step => 2.0 / 3 + Math.Pow(0.85, step) / 3),
            Test(TwoStates, [7, 0, 1], Chains.Simulate(TwoStates, 1000, 1)).Select(point => point.Predicted),
            1e-12
        );

    [Fact]
    public void TheEstimateAndItsErrorFollowPrinz()
    {
        int[] states = Chains.Simulate(TwoStates, 5000, 1);
        var point = Assert.Single(Test(Chains.Estimate(states, 4), [3]));
        var pairs = states.Zip(states.Skip(12)).Where(pair => pair.First == 0).ToList();
        double p = pairs.Count(pair => pair.Second == 0) / (double)pairs.Count;
        Expect.Close(
            [12, p, Math.Sqrt(3 * p * (1 - p) / (pairs.Count / 4.0))],
            [point.Time, point.Estimated, point.StandardError],
            1e-12
        );
    }

    [Fact]
    public void MarkovChainsPassAndALumpedOneFails()
    {
        int passed = Enumerable
            .Range(0, 40)
            .Count(seed =>
                Test(Chains.Estimate(Chains.Simulate(TwoStates, 10_000, seed))).All(point => point.WithinError)
            );
        Assert.InRange(passed, 36, 40);
        int[] lumped =
        [
            .. Chains.Simulate(Chains.Model(Chains.Line(10, _ => 0.3)), 50_000, 1).Select(state => state / 5),
        ];
        Assert.Contains(Test(Chains.Estimate(lumped)), point => !point.WithinError);
    }

    [Fact]
    public void DefaultStepsStopWhereTheDataEnd()
    {
        var model = Chains.Estimate([0, 0, 0, 1, 1, 0, 0, 1], 2);
        Assert.Equal([1, 2, 3], Test(model).Select(point => point.Step));
        Expect.Error("LagTooLong", () => Test(model, [4]), "Step 4", "8");
    }

    [Fact]
    public void AStepBeyondTheDataIsLeftOutWithAWarning()
    {
        var run = new RunContext();
        var model = Chains.Estimate([0, 0, 0, 1, 1, 0, 0, 1], 2);
        var points = ChapmanKolmogorov.Test(model, [(0, [0])], [2, 9], null, 0.95, run);
        Assert.Equal(2, Assert.Single(points).Step);
        Expect.Warning(run, "Step 9 is left out");
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void AHiddenModelPassesOnShortRunsThatAllStartInItsRareState(int lag)
    {
        var truth = Chains.Model([0.95, 0.05], [0.005, 0.995]);
        var random = new RandomStream(2);
        int Emit(int hidden) =>
            random.NextDouble() switch
            {
                < 0.7 => 2 * hidden,
                < 0.9 => 1,
                _ => 2 - 2 * hidden,
            };
        var runs = Enumerable.Range(0, 1500).Select(seed => Chains.Simulate(truth, 40, seed).Select(Emit).ToArray());
        var observed = Estimate(runs, lag);
        var run = new RunContext();
        var hidden = new BaumWelch(observed, run).Fit(2, true, BaumWelch.DefaultIterations, BaumWelch.DefaultTolerance);

        var points = ChapmanKolmogorov.Test(observed, [.. hidden.ObservedSets()], null, null, 0.95, run, hidden);
        Assert.Equal(20, points.Count);
        Assert.All(points, point => Assert.True(point.WithinError));
        Assert.All(points, point => Expect.Close(point.Estimated, point.Predicted, 0.015));
    }

    [Fact]
    public void APlainModelPassesOnShortRunsOutOfEquilibrium()
    {
        // The runs start in state 0, so at the last steps no pair starts in state 1, which holds most of the set.
        var truth = Chains.Model([0.9, 0.02, 0.08], [0.002, 0.99, 0.008], [0.01, 0.01, 0.98]);
        int passed = 0;
        for (int trial = 0; trial < 20; trial++)
        {
            var runs = Enumerable.Range(1500 * trial, 1500).Select(seed => Chains.Simulate(truth, 11, seed));
            var points = ChapmanKolmogorov.Test(Estimate(runs, 1), [(0, [0, 1])], null, null, 0.95, new RunContext());
            if (points.All(point => point.WithinError))
                passed++;
        }

        Assert.InRange(passed, 18, 20);
    }

    [Fact]
    public void ABareMatrixNeedsData() => Expect.Error("NoTrajectories", () => Test(TwoStates), "-DiscreteTrajectory");

    private static MarkovModel Estimate(IEnumerable<int[]> runs, int lag)
    {
        var counter = new TransitionCounter([.. runs.Select(states => Sample.States(states))]);
        return ModelRecipe.Default.Estimate(counter, lag, new RunContext());
    }

    private static List<ChapmanKolmogorovPoint> Test(MarkovModel model, int[]? steps = null, int[]? states = null) =>
        ChapmanKolmogorov.Test(
            model,
            [(0, [0])],
            steps,
            states is null ? null : [Sample.States(states)],
            0.95,
            new RunContext()
        );
}
