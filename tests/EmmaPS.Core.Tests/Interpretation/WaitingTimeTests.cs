namespace EmmaPS.Tests;

public class WaitingTimeTests
{
    [Fact]
    public void AWaitRunsFromTheFirstEntryToTheNextArrival()
    {
        var first = Sample.States([1, 0, 1, 0, -1, 2, 2, 0, 2, 0], timing: new Timing(0.2, "ns"));
        var second = Sample.States([2, 1], timing: new Timing(0.2, "ns"));

        var rows = ObservedWaits.Rows([first, second], [0], [2], new RunContext());

        Assert.Equal([(1, 5, 0.8), (7, 8, 0.2)], rows.Select(row => (row.StartFrame, row.EndFrame, row.Time)));
    }

    [Fact]
    public void AnUnfinishedWaitCountsForAsLongAsItWasWatched()
    {
        // Waits of 1 and 3, and unfinished ones of 2 and 4: 3/4 outlast the first, and half of those the second.
        DiscreteTrajectory[] runs = [Sample.States([0, 1, 0, 0, 0]), Sample.States([0, 0, 0, 1, 0, 0, 0, 0, 0])];
        var run = new RunContext();

        ObservedWaits.Rows(runs, [0], [1], run);

        Assert.Equal([(1, 0.25), (3, 0.625)], new ObservedWaits(runs, [0], [1]).Distribution());
        Assert.Contains("60% of the waiting", Assert.Single(run.Warnings), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(0.1)]
    [InlineData(1e-7)]
    public void BetweenTwoStatesTheWaitIsGeometric(double leaving)
    {
        var model = Chains.Model([1 - leaving, leaving], [0.2, 0.8]);

        WaitingTimePoint[] points = [.. Points(model, [0], [1])];

        Assert.All(points, point => Assert.Equal(1 - Math.Pow(1 - leaving, point.Step), point.Probability, 1e-7));
        Assert.Equal(1, points[0].MeanTime * leaving, 8);
        Assert.InRange(points[^1].Probability, 0.999, 1);
    }

    /// <summary>
    /// Waits start at the edge of the first three states, and so are much shorter than from their equilibrium.
    /// </summary>
    [Fact]
    public void TheModelPredictsTheWaitsOfItsOwnChain()
    {
        var exact = Chains.Model(Chains.Line(5, link => link < 2 ? 0.03 : 0.2));
        var model = Chains.Estimate(Chains.Simulate(exact, 400_000, 1));
        var events = ObservedWaits.Rows(model.DiscreteTrajectories, [0, 1, 2], [4], new RunContext());

        WaitingTimePoint[] points = [.. Points(model, [0, 1, 2], [4])];

        Assert.Equal(1, points[0].MeanTime / events.Average(row => row.Time), 0.03);
        Assert.All(points, point => Assert.Equal(point.Probability, point.Observed!.Value, 0.02));
    }

    private static IEnumerable<WaitingTimePoint> Points(MarkovModel model, int[] from, int[] to) =>
        PredictedWaits.Of(model, Reaction.BetweenStates(model, from, to), null, 0.95, new RunContext());
}
