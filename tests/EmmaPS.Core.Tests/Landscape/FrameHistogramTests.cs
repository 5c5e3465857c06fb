namespace EmmaPS.Tests;

public class FrameHistogramTests
{
    [Fact]
    public void StateValuesAreAveragedByFrameWeight()
    {
        var histogram = FrameHistogram.Of(
            [Sample.Frames([0, 0, 0, 0, 1.5f, 3])],
            [
                [0, 0, 1, -1, -1, 1],
            ],
            new SurfaceGrid { BinCount = [3] },
            new RunContext()
        );
        Assert.Equal([4, double.NaN, 10], histogram.Mean([1, 10], null));
        Assert.Equal([7, double.NaN, 10], histogram.Mean([1, 10], [1, 4]));
        Assert.Equal([5, null, 8], histogram.Dominant([5, 8], null));
        Assert.Equal([8, null, 8], histogram.Dominant([5, 8], [1, 4]));
    }

    [Fact]
    public void StreamedBlocksKeepFramesAndStatesInStep()
    {
        int[] states = [.. Enumerable.Range(0, 70_000).Select(frame => frame % 7)];
        var frames = Sample.Frames([.. states.Select(state => (float)state)]);
        var histogram = FrameHistogram.Of(
            [frames],
            [states],
            new SurfaceGrid { BinCount = [7] },
            new RunContext(3, memoryLimit: 0)
        );
        Assert.Equal(Enumerable.Repeat(10_000.0, 7), histogram.Sum(null));
        Assert.Equal([0.0, 1, 2, 3, 4, 5, 6], histogram.Mean([0, 1, 2, 3, 4, 5, 6], null));
    }
}
