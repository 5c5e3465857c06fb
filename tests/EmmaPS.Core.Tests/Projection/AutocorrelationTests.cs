using CsCheck;

namespace EmmaPS.Tests;

public class AutocorrelationTests
{
    [Fact]
    public void MatchesTheDirectSum() =>
        Gen.Select(Gen.Int[1, 150].Array[0, 3], Gen.Int[0, 40], Gen.Int[1, 3], Gen.Bool, Gen.Bool)
            .ForAll(sample =>
            {
                var (lengths, maximumLag, stride, removeMean, normalize) = sample;
                Trajectory[] inputs = [.. lengths.Append(100).Select((length, seed) => Series.Noise(length, 2, seed))];
                double[][] series =
                [
                    .. inputs.Select(input =>
                        input.Rows().Where((_, t) => t % stride == 0).Select(row => row[1]).ToArray()
                    ),
                ];
                double mean = removeMean ? series.SelectMany(x => x).Average() : 0;
                double Direct(int lag) =>
                    series.SelectMany(x => x.Zip(x.Skip(lag), (a, b) => (a - mean) * (b - mean))).Average();
                var estimator = new AutocorrelationEstimator(maximumLag, stride, removeMean, normalize)
                {
                    WindowLength = 1,
                };
                Autocorrelation[] rows =
                [
                    .. estimator.Estimate(TrajectorySet.Of(inputs), ["Column2"], new RunContext()),
                ];
                var lags = Enumerable.Range(0, maximumLag / stride + 1);
                Assert.Equal(lags.Select(lag => lag * stride), rows.Select(row => row.Lag));
                Expect.Close(
                    lags.Select(lag => Direct(lag) / (normalize ? Direct(0) : 1)),
                    rows.Select(row => row.Value),
                    1e-12
                );
            });

    [Fact]
    public void DecaysAsAPowerForAnAutoregressiveProcessOnAnyThreads()
    {
        var set = TrajectorySet.Of([
            .. Enumerable.Range(0, 4).Select(seed => Series.Autoregressive(20_000, [0.8, -0.5], seed).AsTrajectory()),
        ]);
        Autocorrelation[] rows = [.. new AutocorrelationEstimator(10).Estimate(set, null, new RunContext(1))];
        Expect.Close(
            rows.Select(row => Math.Pow(row.Column == "Column1" ? 0.8 : -0.5, row.Lag)),
            rows.Select(row => row.Value),
            0.02
        );
        Assert.Equal(rows, new AutocorrelationEstimator(10).Estimate(set, null, new RunContext(3)));
    }

    [Fact]
    public void ALagPastTheDataIsCutWithAWarning()
    {
        var run = new RunContext();
        Assert.Equal(
            [3, 2, 1],
            new AutocorrelationEstimator(9)
                .Estimate(TrajectorySet.Of([Sample.Frames([1, 2, 4])]), null, run)
                .Select(row => row.PairCount)
        );
        Expect.Warning(run, "3 frames");
    }

    [Fact]
    public void AConstantColumnCannotBeNormalized()
    {
        var (set, run) = (
            TrajectorySet.Of([Sample.Frames([0.1f, 1, 0.1f, 2, 0.1f, 4], dimension: 2)]),
            new RunContext()
        );
        Assert.Equal(
            ["Column2", "Column2"],
            new AutocorrelationEstimator().Estimate(set, null, run).Select(row => row.Column)
        );
        Expect.Warning(run, "'Column1'");
        Expect.Error("ConstantInput", () => new AutocorrelationEstimator().Estimate(set, ["Column1"], run));
    }
}
