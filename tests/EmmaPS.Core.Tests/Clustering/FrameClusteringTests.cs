using System.Numerics;
using CsCheck;
using static EmmaPS.Tests.ClusterData;

namespace EmmaPS.Tests;

/// <summary>The methods whose centres are frames.</summary>
public class FrameClusteringTests
{
    [Fact]
    public void EachOfKCentersIsTheFarthestFromThoseBefore()
    {
        float[] values = Wells(9000, 3, 4, 1);
        float[][] centers = new KCenters(12) { Seed = 3 }
            .Fit([Sample.Frames(values, 3)], new RunContext())
            .Centers.ToArray();
        for (int count = 1; count < 12; count++)
            Assert.Equal(values.Chunk(3).MaxBy(frame => Nearest(frame, centers[..count]).Square), centers[count]);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(4)]
    public void EachOfKCentersByRmsdIsTheFarthestFromThoseBefore(int threads)
    {
        // Each structure occurs twice, so the farthest always ties.
        float[] values = [.. Wells(700, 30, 6, 1), .. Wells(700, 30, 6, 1)];
        var method = new KCenters(40) { Metric = ClusterMetric.MinRmsd, Seed = 3 };
        float[][] centers = method.Fit([Sample.Frames(values, 30)], new RunContext(threads)).Centers.ToArray();
        float[][] frames = [.. values.Chunk(30)];
        double[] nearest = [.. frames.Select(_ => double.PositiveInfinity)];
        for (int count = 1; count < 40; count++)
        {
            double[] last = MinimalRmsd.Centre(centers[count - 1]);
            for (int i = 0; i < frames.Length; i++)
                nearest[i] = Math.Min(nearest[i], MinimalRmsd.Between(MinimalRmsd.Centre(frames[i]), last));
            Assert.Equal(frames[Array.IndexOf(nearest, nearest.Max())], centers[count]);
        }
    }

    [Theory]
    [InlineData(ClusterMetric.Euclidean)]
    [InlineData(ClusterMetric.MinRmsd)]
    public void MovingSomeMedoidsGivesTheLabelsOfAFullSearch(ClusterMetric metric)
    {
        // Whole numbers give many ties.
        var random = new RandomStream(2);
        float[] values = [.. Enumerable.Range(0, 9 * 9000).Select(_ => (float)random.Next(3))];
        var frames = MetricFrames.Copy(metric, values, 9);
        var run = new RunContext();
        var assignment = new MedoidAssignment(frames);
        int[] medoids = [.. Enumerable.Range(0, 30)];
        var labels = new int[frames.Count];
        var squares = new float[frames.Count];
        foreach (int movedCount in new[] { 0, 20, 5, 1, 0, 2 })
        {
            for (int move = 0; move < movedCount; move++)
                medoids[random.Next(medoids.Length)] = random.Next(frames.Count);
            assignment.Update(medoids, run);
            frames.FindNearest(frames.Rows(medoids), labels, squares, run);
            Assert.Equal(labels, assignment.Labels);
        }

        float[] approached = [.. squares.Select(_ => 0.1f)];
        frames.ApproachAll(frames.Rows(medoids), approached, run);
        Assert.Equal(squares.Select(square => Math.Min(square, 0.1f)), approached);
    }

    [Theory]
    [InlineData(1, 1)]
    [InlineData(4, 1)]
    [InlineData(2, 3)]
    public void RegularSpaceFollowsItsDefinitionAcrossBlocks(int threads, int stride)
    {
        float[][] parts = [.. Wells(6000, 2, 7, 2).Chunk(2 * 250)];
        List<float[]> expected = [];
        foreach (float[] frame in parts.SelectMany(part => part.Chunk(2).Where((_, index) => index % stride == 0)))
        {
            if (expected.All(center => MathF.Sqrt(Square(frame, center)) > 0.9f))
                expected.Add(frame);
        }

        var clustering = new RegularSpace(0.9) { Stride = stride }.Fit(
            [.. parts.Select(part => Sample.Frames(part, 2))],
            new RunContext(threads, memoryLimit: 1)
        );
        Assert.Equal(expected, clustering.Centers.ToArray());
    }

    [Theory]
    [InlineData(300, 0)]
    [InlineData(6000, 0.002)]
    public void AMedoidHasTheLeastSumOfDistancesInItsCluster(int count, double excess)
    {
        float[] values = Wells(count, 2, 3, 3, scatter: 30);
        var clustering = new KMedoids(3) { Seed = 1 }.Fit([Sample.Frames(values, 2)], new RunContext());
        Assert.True(clustering.Converged);
        foreach (
            var cluster in values
                .Chunk(2)
                .Zip(clustering.Labels())
                .GroupBy(pair => pair.Second, pair => pair.First)
                .Select(group => (group.Key, Frames: group.ToArray()))
        )
        {
            double Cost(float[] point) => cluster.Frames.Sum(frame => Math.Sqrt(Square(frame, point)));
            float[] medoid = clustering.Centers.GetFrame(cluster.Key);
            Assert.Contains(medoid, cluster.Frames);
            Expect.Close(cluster.Frames.Min(Cost), Cost(medoid), relative: excess);
        }

        Assert.Equal(
            clustering.Partition.Centers,
            new KMedoids(3) { Seed = 1 }
                .Fit([Sample.Frames(values, 2)], new RunContext(1))
                .Partition.Centers
        );
    }

    [Fact]
    public void DuplicatesGiveFewerClustersAndAWarning() =>
        Gen.Int[0, 5]
            .Array[1, 40]
            .ForAll(points =>
            {
                Trajectory[] data = [Sample.Frames([.. points.Select(point => (float)point)])];
                Func<RunContext, Clustering>[] methods =
                [
                    run => new KCenters(50).Fit(data, run),
                    run => new KMedoids(50).Fit(data, run),
                    run => new RegularTime { ClusterCount = 50 }.Fit(data, run),
                ];
                foreach (var method in methods)
                {
                    var run = new RunContext();
                    Assert.Equal(
                        points.Distinct().Order().Select(point => (float)point),
                        method(run).Partition.Centers.Order()
                    );
                    Expect.Warning(run, "not 50");
                }
            });

    [Fact]
    public void TheMinimalRmsdSeesShapesWhereverTheyLie()
    {
        var random = new RandomStream(5);
        Vector3 Draw(float scale) =>
            scale
            * new Vector3((float)random.NextGaussian(), (float)random.NextGaussian(), (float)random.NextGaussian());
        Vector3[][] shapes =
        [
            .. Enumerable.Range(0, 3).Select(_ => Enumerable.Range(0, 7).Select(_ => Draw(1)).ToArray()),
        ];
        Trajectory Tumbling() =>
            Sample.Frames(
                [
                    .. Enumerable
                        .Range(0, 90)
                        .SelectMany(frame =>
                        {
                            var (turn, shift) = (
                                Quaternion.Normalize(new Quaternion(Draw(1), (float)random.NextGaussian())),
                                Draw(10)
                            );
                            return shapes[frame / 30]
                                .Select(atom => Vector3.Transform(atom + Draw(0.01f), turn) + shift)
                                .SelectMany(atom => new[] { atom.X, atom.Y, atom.Z });
                        }),
                ],
                21
            );
        var (data, run) = (new[] { Tumbling() }, new RunContext());
        Clustering[] results =
        [
            new KCenters(3) { Metric = ClusterMetric.MinRmsd, Seed = 1 }.Fit(data, run),
            new KMedoids(3) { Metric = ClusterMetric.MinRmsd, Seed = 1 }.Fit(data, run),
            new RegularSpace(0.2) { Metric = ClusterMetric.MinRmsd }.Fit(data, run),
            new RegularTime { Spacing = 30, Metric = ClusterMetric.MinRmsd }.Fit(data, run),
        ];
        foreach (var clustering in results)
        {
            Assert.Equal(
                [0, 1, 2],
                clustering.Labels().Chunk(30).Select(labels => Assert.Single(labels.Distinct())).Order()
            );
            Assert.Equal(clustering.Labels(), clustering.Assign([Tumbling()], run)[0].Labels);
            Assert.All(clustering.Rows(), row => Assert.InRange(row.Spread, 0.01, 0.03));
        }
    }

    [Theory]
    [InlineData(2, 8, 1)]
    [InlineData(7, 300, 1)]
    [InlineData(300, 20, 1)]
    [InlineData(300, 20, 1e-4)]
    public void ManyStructuresAtOnceGiveTheResultsOfSinglePairs(int atomCount, int centerCount, double spread)
    {
        const int FrameCount = 70;
        int dimension = 3 * atomCount;
        var random = new RandomStream(atomCount);

        // With a small spread about one shape, float32 sums cannot tell the centres apart.
        double[] shape = [.. Enumerable.Range(0, dimension).Select(_ => 50 + random.NextGaussian())];
        float Coordinate(int index) => (float)(shape[index % dimension] + spread * random.NextGaussian());
        float[] Draw(int count) => [.. Enumerable.Range(0, count * dimension).Select(Coordinate)];
        float[] centers = Draw(centerCount);
        float[] frames = Draw(FrameCount);

        // Two centres tie, and the first frame lies on them.
        Array.Copy(centers, 2 * dimension, centers, (centerCount - 1) * dimension, dimension);
        Array.Copy(centers, 2 * dimension, frames, 0, dimension);
        var labels = new int[FrameCount];
        var squares = new float[FrameCount];
        var pairLabels = new int[FrameCount];
        var pairSquares = new float[FrameCount];
        MetricFrames
            .Copy(ClusterMetric.MinRmsd, frames, dimension)
            .FindNearest(centers, pairLabels, pairSquares, new RunContext());
        Assert.Equal((2, 0f), (pairLabels[0], pairSquares[0]));
        foreach (var width in Enum.GetValues<SimdWidth>())
        {
            new RmsdCenters(centers, dimension, width, new RunContext()).FindNearest(
                frames,
                labels,
                squares,
                new RunContext()
            );
            Assert.Equal(pairLabels, labels);
            Assert.Equal(pairSquares, squares);
        }
    }
}
