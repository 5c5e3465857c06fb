using CsCheck;
using static EmmaPS.Tests.ClusterData;

namespace EmmaPS.Tests;

public class DensityClusteringTests
{
    [Fact]
    public void TheTreeFindsWhatAFullSearchFinds() =>
        Gen.Select(Gen.Int[1, 400], Gen.Int[1, 6], Gen.Int[0, 12], Gen.Bool)
            .ForAll(
                shape =>
                {
                    var (count, dimension, radiusSquare, onLattice) = shape;
                    float[] values =
                    [
                        .. Wells(count, dimension, 3, count, mean: 1e4)
                            .Select(value => onLattice ? MathF.Round(value) : value),
                    ];
                    float[][] frames = [.. values.Chunk(dimension)];
                    Array.Resize(ref values, MetricFrames.PaddedLength(count, dimension));
                    var tree = new KdTree(values, count, dimension, new RunContext());
                    int[] expected =
                    [
                        .. frames.Select(frame => frames.Count(other => Square(frame, other) <= radiusSquare)),
                    ];
                    foreach (var width in Enum.GetValues<SimdWidth>())
                    {
                        int[] populations = NeighborCount.Of(tree, radiusSquare, width, new RunContext());
                        Assert.Equal(expected, tree.Places.Select(place => populations[place]));
                    }

                    var search = new NeighborSearch(tree);
                    foreach (float[] point in Wells(5, dimension, 5, 0, mean: 1e4).Chunk(dimension))
                    {
                        float[] squares = [.. frames.Select(frame => Square(frame, point)).Order()];
                        Assert.Equal(squares[0], Square(point, tree.Frames.Rows([search.Nearest(point)])));
                        Assert.Equal(squares[count / 3], search.SquareHolding(point, count / 3 + 1));
                    }
                },
                25
            );

    /// <summary>The screening as its authors describe it: lump the frames below each threshold anew.</summary>
    [Theory]
    [InlineData(1, 0.2f)]
    [InlineData(2, 0.6f)]
    [InlineData(3, 1f)]
    public void TheMergeTreeHasAsManyBranchesAtEachLevelAsThereAreLumps(int dimension, float radius)
    {
        float[] values = Wells(400, dimension, 4, dimension, scatter: 2);
        float[][] frames = [.. values.Chunk(dimension)];
        var near = frames
            .Select(frame =>
                Enumerable
                    .Range(0, frames.Length)
                    .Where(other => Square(frame, frames[other]) <= radius * radius)
                    .ToArray()
            )
            .ToArray();
        var rows = new DensityClustering
        {
            Radius = radius,
            MinimumPopulation = 1,
            MinimumBarrier = 0,
        }
            .Fit([Sample.Frames(values, dimension)], new RunContext())
            .MergeTree();
        int largest = near.Max(neighbors => neighbors.Length);
        for (int least = 1; least <= largest; least++)
        {
            var left = Enumerable.Range(0, frames.Length).Where(frame => near[frame].Length >= least).ToHashSet();
            void Remove(int frame) => Array.ForEach(left.Remove(frame) ? near[frame] : [], Remove);
            int lumps = 0;
            for (; left.Count > 0; lumps++)
                Remove(left.First());
            double threshold = Math.Log(largest / (least - 0.5));
            Assert.Equal(lumps, rows.Count(row => row.FreeEnergy < threshold && !(row.MergeLevel < threshold)));
        }
    }

    [Theory]
    [InlineData(1, 0)]
    [InlineData(2, 0)]
    [InlineData(2, 0.95)]
    [InlineData(5, 0)]
    public void NoiseMakesNoStatesInOneWell(int dimension, double memory)
    {
        float[] values = Wells(10_000, dimension, 1, 1, scatter: 0);
        for (int i = dimension; i < values.Length; i++)
            values[i] = (float)(memory * values[i - dimension] + Math.Sqrt(1 - memory * memory) * values[i]);
        var run = new RunContext();
        Assert.Equal(1, new DensityClustering().Fit([Sample.Frames(values, dimension)], run).ClusterCount);
        Expect.Warning(run, "one state");
    }

    [Fact]
    public void AWideWellIsFoundBesideANarrowOneOnAnyThreadsAndFromASubsample()
    {
        float[] wide = Wells(3000, 5, 1, 1, scatter: 0, mean: 4),
            narrow = [.. Wells(7000, 5, 1, 2, scatter: 0).Select(value => value / 5)];
        Trajectory[] data = [Sample.Frames(wide, 5), Sample.Frames(narrow, 5)];
        var clustering = new DensityClustering().Fit(data, new RunContext(1));
        Assert.Equal([7000, 3000], clustering.Assignment.FrameCounts);
        Assert.Equal(100, clustering.MinimumPopulation);
        Assert.Equal(
            clustering.MergeTree(),
            new DensityClustering { Radius = clustering.Radius }
                .Fit(data, new RunContext(3))
                .MergeTree()
        );

        var tight = new RunContext(memoryLimit: 200_000);
        Assert.Equal(
            clustering.Labels(),
            new DensityClustering { Seed = 1 }
                .Fit(data, tight)
                .Labels()
        );
        Expect.Warning(tight, "subsample");

        var (rows, labels) = ((DensityPartition)clustering.Partition).Fitted();
        var rebuilt = DensityPartition.Rebuild(
            rows,
            labels,
            clustering.Partition.Centers,
            clustering.MergeTree(),
            tight
        );
        Assert.Equal(clustering.Assignment.Labels, ClusterAssignment.Of(TrajectorySet.Of(data), rebuilt, tight).Labels);
    }

    [Fact]
    public void RepeatedPointsAndASingleFrameAreStates()
    {
        var run = new RunContext();
        Assert.Equal(
            [1, 1, 1, 0, 0, 0, 0],
            new DensityClustering().Fit([Sample.Frames([0, 0, 0, 10, 10, 10, 10])], run).Labels()
        );
        Assert.Equal([0], new DensityClustering().Fit([Sample.Frames([3])], run).Labels());
    }
}
