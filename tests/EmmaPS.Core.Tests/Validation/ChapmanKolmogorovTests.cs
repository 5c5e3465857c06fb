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
    public void ABareMatrixNeedsData() => Expect.Error("NoTrajectories", () => Test(TwoStates), "-DiscreteTrajectory");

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
