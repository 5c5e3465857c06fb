using CsCheck;

namespace EmmaPS.Tests;

public class CovarianceTests
{
    [Fact]
    public void MatchesThePlainSumsForAnyLengthsLagAndBatch() =>
        Gen.Select(Gen.Int[1, 60].Array[0, 4], Gen.Int[1, 30], Gen.Int[1, 27], Gen.Int[1, 200], Gen.Bool)
            .ForAll(
                sample =>
                {
                    var (lengths, lag, dimension, batch, symmetrized) = sample;
                    Trajectory[] inputs =
                    [
                        .. lengths.Append(lag + 140).Select((length, seed) => Series.Noise(length, dimension, seed)),
                    ];
                    AssertPlainSums(
                        inputs,
                        new CovarianceEstimator(lag, symmetrized) { BatchLength = batch }.Sum(inputs)
                    );
                },
                cases: 30
            );

    [Fact]
    public void ChainsOfFramesGiveThePlainSumsForAnyLengthsLagAndBatch() =>
        Gen.Select(Gen.Int[1, 150].Array[0, 3], Gen.Int[1, 12], Gen.Int[64, 90], Gen.Int[1, 400])
            .ForAll(
                sample =>
                {
                    var (lengths, lag, dimension, batch) = sample;
                    Trajectory[] inputs =
                    [
                        .. lengths.Append(lag + 140).Select((length, seed) => Series.Noise(length, dimension, seed)),
                    ];
                    AssertPlainSums(inputs, new CovarianceEstimator(lag, true) { BatchLength = batch }.Sum(inputs));
                },
                cases: 15
            );

    [Theory]
    [InlineData(1300, 67, 1)]
    [InlineData(120, 410, 3)]
    public void ChainsLoseNoDigitsToAMeanOrADriftAndKeepAConstantColumnExact(int length, int dimension, int lag)
    {
        double[] Moved(double[] row, int frame) => [0.1, row[1] + 1e4, row[2] + frame / 100.0, .. row[3..]];
        Trajectory[] inputs = [Series.Noise(length, dimension).Rows().Select(Moved).AsTrajectory()];
        var covariance = new CovarianceEstimator(lag, Symmetrized: true).Sum(inputs);
        AssertPlainSums(inputs, covariance, tolerance: 1e-11);
        Assert.Equal(0, covariance.GetVariance()[0]);
    }

    [Theory]
    [InlineData(3, true)]
    [InlineData(77, true)]
    [InlineData(53, false)]
    [InlineData(410, true)]
    [InlineData(410, false)]
    public void IsTheSameToTheBitAtAnyVectorWidthAndThreadCount(int dimension, bool symmetrized)
    {
        var set = TrajectorySet.Of([Series.Noise(200, dimension), Series.Noise(90, dimension, seed: 2)]);
        double[][] results =
        [
            .. Enum.GetValues<SimdWidth>()
                .Select(
                    (width, index) =>
                        Numbers(
                            new CovarianceEstimator(3, symmetrized) { Width = width, BatchLength = 40 }.Estimate(
                                set,
                                new RunContext(index + 1)
                            )
                        )
                ),
        ];
        Assert.All(results, result => Assert.True(result.SequenceEqual(results[0])));
    }

    [Fact]
    public void WideDataGiveTheSumsOfTheirNarrowParts()
    {
        var wide = Series.Noise(300, 410);
        var estimator = new CovarianceEstimator(2) { BatchLength = 170 };
        int[] picked = [0, 23, 24, 200, 409];
        var narrow = estimator.Sum(wide.Rows().Select(row => picked.Select(j => row[j]).ToArray()).AsTrajectory());
        double[] Pick(double[][] matrix) => [.. picked.SelectMany(i => picked.Select(j => matrix[i][j]))];
        Expect.Close(narrow.GetMatrix().SelectMany(row => row), Pick(estimator.Sum(wide).GetMatrix()), 1e-13);
        Expect.Close(
            narrow.GetLaggedMatrix().SelectMany(row => row),
            Pick(estimator.Sum(wide).GetLaggedMatrix()),
            1e-13
        );
    }

    [Theory]
    [InlineData(5, 70, false)]
    [InlineData(70, 7, true)]
    public void StreamedFramesGiveTheSameBitsAsKeptOnes(int dimension, int lag, bool symmetrized)
    {
        var kept = Series.Noise(500, dimension);
        var streamed = kept.Thin(new FrameRange(0, 500));
        var estimator = new CovarianceEstimator(lag, symmetrized) { BatchLength = 90 };
        Assert.Equal(
            Numbers(estimator.Sum(kept)),
            Numbers(estimator.Estimate(TrajectorySet.Of([streamed]), new RunContext(memoryLimit: 0), keep: true))
        );
        Assert.Null(streamed.KeptValues);
    }

    [Fact]
    public void PartsWithFarMeansMergeIntoTheWhole()
    {
        Trajectory[] inputs =
        [
            .. Enumerable
                .Range(0, 3)
                .Select(i =>
                    Series
                        .Noise(100 + i, 4, i)
                        .Rows()
                        .Select(row => row.Select(x => x + 1e6 + 3 * i).ToArray())
                        .AsTrajectory()
                ),
        ];
        AssertPlainSums(
            inputs,
            Covariance.Merge([.. inputs.Select(input => new CovarianceEstimator(4).Sum(input))]),
            tolerance: 1e-8
        );
    }

    [Fact]
    public void NoPairLeavesAChosenStretch()
    {
        var whole = Series.Noise(100, 3);
        FrameRange[] ranges = [new(5, 30), new(35, 2), new(60, 40)];
        AssertPlainSums(
            [.. ranges.Select(whole.Thin)],
            new CovarianceEstimator(4).Estimate(
                TrajectorySet.Of([whole]),
                ranges.Select(range => (0, range)),
                new RunContext()
            )
        );
    }

    [Fact]
    public void AMismatchCannotBeMerged()
    {
        var rows = Series.Autoregressive(20, [0.5]);
        Covariance Part(int lag = 1, string? name = null, Timing? timing = null) =>
            new CovarianceEstimator(lag).Sum(rows.AsTrajectory(name is null ? null : ColumnSet.Of([name]), timing));
        Expect.Error("LagMismatch", () => Covariance.Merge([Part(), Part(lag: 2)]), "covariance 2");
        Expect.Error("TimeStepMismatch", () => Covariance.Merge([Part(), Part(timing: Timing.Picoseconds(2))]));
        Expect.Error(
            "ColumnMismatch",
            () => Covariance.Merge([Part(), Part(name: "a"), Part(name: "b")]),
            "'a'",
            "'b'"
        );
    }

    [Fact]
    public void ShortTrajectoriesAreNamed()
    {
        var (set, run) = (
            TrajectorySet.Of([Series.Noise(3, 1), Series.Noise(5, 1), Series.Noise(8, 1)]),
            new RunContext()
        );
        Assert.Equal(3, new CovarianceEstimator(5).Estimate(set, run).PairCount);
        Expect.Warning(run, "3 frames", "5 frames");
        Expect.Error("LagTooLong", () => new CovarianceEstimator(8).Estimate(set, run), "8 frames");
    }

    [Fact]
    public void StandardizingGivesTheMomentsOfStandardizedData()
    {
        var input = Series
            .Autoregressive(200, [0.9, 0.1])
            .Select(row => new[] { 5 * row[0] + 2, row[0] + row[1] })
            .AsTrajectory();
        var covariance = new CovarianceEstimator(2).Sum(input);
        var scaled = input
            .Rows()
            .Select(row => row.Zip(covariance.GetVariance(), (x, variance) => x / Math.Sqrt(variance)).ToArray())
            .AsTrajectory();
        Expect.Close([1, 1], covariance.Standardized().GetVariance(), 1e-12);
        AssertPlainSums([scaled], covariance.Standardized(), tolerance: 1e-6);
    }

    private static double[] Numbers(Covariance covariance) =>
        [
            .. new[] { covariance.Frames, covariance.Starts, covariance.Ends, covariance.Pairs }.SelectMany(moments =>
                moments.Products.Values.Concat(moments.Mean)
            ),
        ];

    private static void AssertPlainSums(Trajectory[] inputs, Covariance found, double tolerance = 1e-12)
    {
        double[][][] rows = [.. inputs.Select(Series.Rows)];
        double[][] all = [.. rows.SelectMany(frames => frames)],
            x = [.. rows.SelectMany(frames => frames.SkipLast(found.Lag))],
            y = [.. rows.SelectMany(frames => frames.Skip(found.Lag))];
        foreach (var (frames, moments) in new[] { (all, found.Frames), (x, found.Starts), (y, found.Ends) })
        {
            Assert.Equal(frames.Length, moments.Count);
            Expect.Close(Series.Mean(frames), moments.Mean, tolerance);
            Expect.Close(Series.Covariance(frames, frames).Values, moments.Average().Values, tolerance);
        }

        Assert.Equal(x.Length, found.PairCount);
        Expect.Close(Series.Covariance([.. x, .. y], [.. y, .. x]).Values, found.SymmetrizedLagged().Values, tolerance);
        if (!found.IsSymmetrized)
            Expect.Close(Series.Covariance(x, y).Values, found.GetLaggedMatrix().SelectMany(row => row), tolerance);
    }
}
