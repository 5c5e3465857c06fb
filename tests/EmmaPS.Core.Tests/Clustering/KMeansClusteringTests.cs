using CsCheck;
using static EmmaPS.Tests.ClusterData;

namespace EmmaPS.Tests;

public class KMeansClusteringTests
{
    [Fact]
    public void TheKernelGivesTheScalarAnswerAtEveryWidth() =>
        Gen.Select(
                Gen.Int[1, 100],
                Gen.Int[0, 5].Select(i => new[] { 1, 2, 3, 10, 33, 2000 }[i]),
                Gen.Int[1, 11],
                Gen.Bool
            )
            .ForAll(shape =>
            {
                var (count, dimension, centerCount, withTies) = shape;
                float[] values = Wells(count + centerCount, dimension, 3, count, mean: 1e4);
                float[][] rows =
                [
                    .. (withTies ? values.Select(value => MathF.Round(value / 2)) : values).Chunk(dimension),
                ];
                float[][] frames = rows[..count],
                    centers = rows[count..];
                var tiles = MetricFrames.Allocate(count, dimension);
                frames.SelectMany(frame => frame).ToArray().CopyTo(tiles, 0);
                _ = new FrameTiles(tiles, count, dimension);
                foreach (var width in Enum.GetValues<SimdWidth>())
                {
                    var (labels, squares) = (new int[count], new float[count]);
                    NearestCenter.Find(
                        tiles,
                        dimension,
                        [.. centers.SelectMany(center => center)],
                        [.. Enumerable.Range(0, centerCount)],
                        labels,
                        squares,
                        width
                    );
                    Assert.Equal(frames.Select(frame => Nearest(frame, centers)), labels.Zip(squares));
                }
            });

    [Theory]
    [InlineData(1, 0)]
    [InlineData(2, 1e4)]
    [InlineData(10, 0)]
    public void PruningFollowsPlainLloydExactly(int dimension, double mean)
    {
        float[] values = Wells(4000, dimension, 6, 1, mean: mean);
        float[][] frames = [.. values.Chunk(dimension)],
            centers = frames[..20];
        var run = new RunContext();
        var clustering = new KMeans(null)
        {
            InitialCenters = Sample.Frames(values[..(20 * dimension)], dimension),
            MaximumIteration = 8,
            Tolerance = 0,
        }.Fit([Sample.Frames(values, dimension)], run);
        for (int iteration = 0; iteration < 8; iteration++)
        {
            centers =
            [
                .. frames
                    .GroupBy(frame => Nearest(frame, centers).Label)
                    .OrderBy(group => group.Key)
                    .Select(group =>
                        Enumerable
                            .Range(0, dimension)
                            .Select(column => (float)group.Average(frame => (double)frame[column]))
                            .ToArray()
                    ),
            ];
        }

        Assert.Equal(centers, clustering.Centers.ToArray());
        Assert.Equal(frames.Select(frame => Nearest(frame, centers).Label), clustering.Labels());
        Expect.Close(frames.Sum(frame => (double)Nearest(frame, centers).Square), clustering.Inertia, relative: 1e-12);
        Assert.False(clustering.Converged);
        Expect.Warning(run, "did not converge in 8 iterations");
    }

    [Fact]
    public void TheResultDependsOnTheSeedAndNotOnTheThreads()
    {
        var data = Sample.Frames(Wells(30_000, 3, 5, 2), 3);
        Clustering Fit(int seed, int threads) => new KMeans(40) { Seed = seed }.Fit([data], new RunContext(threads));
        var first = Fit(1, 1);
        Assert.True(first.Converged);
        Assert.Equal(first.Partition.Centers, Fit(1, 5).Partition.Centers);
        Assert.NotEqual(first.Partition.Centers, Fit(2, 1).Partition.Centers);
    }

    [Fact]
    public void SeparateWellsGetOneCentreEach()
    {
        var data = Sample.Frames(Wells(2400, 8, 12, 3, scatter: 20), 8);
        for (int seed = 0; seed < 5; seed++)
        {
            Assert.All(
                new KMeans(12) { Seed = seed }
                    .Fit([data], new RunContext())
                    .Rows(),
                row => Assert.Equal(200, row.FrameCount)
            );
        }
    }

    [Fact]
    public void NoClusterIsEmptyWhateverTheDuplicates() =>
        Gen.Select(Gen.Int[0, 9].Array[1, 80], Gen.Int[1, 12], Gen.Bool)
            .ForAll(
                example =>
                {
                    var (points, wanted, badStart) = example;
                    var run = new RunContext();
                    var clustering = new KMeans(wanted)
                    {
                        Seed = 1,
                        InitialCenters = badStart ? Sample.Frames([.. Enumerable.Repeat(100f, wanted)]) : null,
                    }.Fit([Sample.Frames([.. points.Select(point => point * 0.1f)])], run);
                    Assert.Equal(Math.Min(wanted, points.Distinct().Count()), clustering.ClusterCount);
                    Assert.Equal(Enumerable.Range(0, clustering.ClusterCount), clustering.Labels().Distinct().Order());
                    Assert.Equal(clustering.ClusterCount < wanted ? 1 : 0, run.Warnings.Count);
                },
                200
            );

    [Fact]
    public void DataBeyondTheMemoryLimitAreSubsampledAndAllAssigned()
    {
        float[] values = Wells(20_000, 2, 4, 4, scatter: 50);
        Trajectory[] data = [Sample.Frames(values[..6000], 2), Sample.Frames([], 2), Sample.Frames(values[6000..], 2)];
        var run = new RunContext(memoryLimit: 40_000);
        var clustering = new KMeans(4) { Seed = 7 }.Fit(data, run);
        Expect.Warning(run, "20,000 frames", "subsample of 500", "seed 7");
        Assert.Equal((true, 500), (clustering.IsSubsampled, clustering.FittedFrameCount));
        Assert.All(clustering.Rows(), row => Assert.Equal(5000, row.FrameCount));
        Assert.Equal(
            clustering.Partition.Centers,
            new KMeans(4) { Seed = 7 }
                .Fit(data, new RunContext(1, 40_000))
                .Partition.Centers
        );
    }
}
