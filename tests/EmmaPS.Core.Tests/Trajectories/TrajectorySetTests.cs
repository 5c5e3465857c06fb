namespace EmmaPS.Tests;

public class TrajectorySetTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(64)]
    public void SkipAndStrideHoldAtEveryBlockLength(int blockLength)
    {
        var thinned = Counting(11).Thin(FrameRange.Thinned(11, 2, 3));
        List<float> seen = [];
        TrajectorySet
            .Of([thinned], blockLength)
            .Reduce("", new RunContext(), (_, values) => values.ToArray(), seen.AddRange);
        Assert.Equal([2f, 5f, 8f], seen);
        Assert.Equal(3, thinned.TimeStep);
    }

    [Theory]
    [InlineData(long.MaxValue, 100)]
    [InlineData(10, 200)]
    public void WhatFitsIsComputedOnceAndTheRestStreams(long memoryLimit, int framesComputed)
    {
        var input = Counting(100);
        var doubled = new Doubled(input);
        var (set, run) = (TrajectorySet.Of([input.Derive(doubled, input.Columns)], 7), new RunContext(1, memoryLimit));
        set.Keep(run);
        float sum = 0;
        for (int pass = 0; pass < 2; pass++)
            set.Reduce("", run, (_, values) => values.ToArray().Sum(), part => sum += part);
        Assert.Equal(2 * 9900, sum);
        Assert.Equal(framesComputed, doubled.Computed);
    }

    [Fact]
    public void WideFramesComeOutWholeInEitherShape()
    {
        float[] values = [.. Enumerable.Range(0, 700 * 2000).Select(i => (float)i)];
        var trajectory = Sample.Frames(values, 2000);
        Assert.True(values.SequenceEqual(trajectory.ToArray().SelectMany(row => row)));
        Assert.True(values.SequenceEqual(trajectory.ToMatrix().Cast<float>()));
    }

    [Fact]
    public void MismatchedInputsAreNamed()
    {
        Expect.Error(
            "ColumnMismatch",
            () => TrajectorySet.Of([Sample.Frames([1, 2], 1, "a"), Sample.Frames([1, 2], 2, "b")]),
            "'a'",
            "'b'"
        );
        Expect.Error(
            "TimeStepMismatch",
            () => TrajectorySet.Of([Counting(2), Sample.Frames([1], 1, "b", Timing.Picoseconds(2))]),
            "'b'",
            "2 ps"
        );
    }

    private static Trajectory Counting(int frames) =>
        Sample.Frames([.. Enumerable.Range(0, frames).Select(i => (float)i)]);

    private sealed class Doubled(Trajectory input) : MappedFrames(input)
    {
        public int Computed { get; private set; }

        public override int Dimension => 1;

        protected override void Map(ReadOnlySpan<float> frames, ReadOnlySpan<PeriodicBox> boxes, Span<float> results)
        {
            Computed += frames.Length;
            for (int i = 0; i < frames.Length; i++)
                results[i] = 2 * frames[i];
        }
    }
}
