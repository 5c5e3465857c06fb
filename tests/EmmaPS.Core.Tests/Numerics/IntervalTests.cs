namespace EmmaPS.Tests;

public class IntervalTests
{
    [Fact]
    public void TailsAreEqual()
    {
        var (lower, upper) = Interval.Of(Enumerable.Range(1, 99).Select(value => (double)value).Reverse(), 0.9);
        Expect.Close([5, 95], [lower!.Value, upper!.Value], 1e-9);
    }

    [Fact]
    public void InfiniteSamplesGiveAnInfiniteEnd() =>
        Assert.Equal(new Interval(1, double.PositiveInfinity), Interval.Of([1, 2, double.PositiveInfinity], 0.95));

    [Fact]
    public void AFallingFunctionSwapsTheEnds() =>
        Assert.Equal(new Interval(-2, -1), new Interval(1, 2).Map(value => -value));
}
