namespace EmmaPS.Tests;

public class TimingTests
{
    [Theory]
    [InlineData("100ps", 2)]
    [InlineData("0.5ns", 10)]
    [InlineData("2us", 40_000)]
    [InlineData("1.5 µs", 30_000)]
    [InlineData("7", 7)]
    public void LagsBecomeFrames(string lag, int frames) =>
        Assert.Equal(frames, Timing.Picoseconds(10).Strided(5).ToFrames(TimeValue.Parse(lag)));

    [Theory]
    [InlineData("120ps", "100ps or 150ps")]
    [InlineData("2.5", "whole number")]
    [InlineData("10fs", "50ps")]
    public void PartOfAFrameIsRefused(string lag, string advice) =>
        Expect.Error("LagNotWholeFrames", () => Timing.Picoseconds(50).ToFrames(TimeValue.Parse(lag)), advice);

    [Fact]
    public void ATimeNeedsATimeStep() =>
        Expect.Error("TimeStepUnknown", () => Timing.Frames.ToFrames(TimeValue.Parse("2ps")), "-TimeStep");

    [Theory]
    [InlineData("0")]
    [InlineData("-2ps")]
    [InlineData("2 parsecs")]
    public void BadTimesAreRefused(string text) => Expect.Error("InvalidTime", () => TimeValue.Parse(text));

    [Fact]
    public void StepsMatchAcrossUnits()
    {
        Assert.True(new Timing(0.2, "ns").Matches(Timing.Picoseconds(200)));
        Assert.False(Timing.Unitless(1).Matches(Timing.Frames));
        Assert.Equal(0.3, Timing.Unitless(0.1).TimeOf(3));
    }
}
