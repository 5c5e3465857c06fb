namespace EmmaPS.Tests;

public class TicaTests
{
    private const ProjectionMethod Tica = ProjectionMethod.Tica;

    /// <summary>Three mixed AR(1) processes, of which the second alternates.</summary>
    private static readonly double[][] Mixed =
    [
        .. Series
            .Autoregressive(20_000, [0.9, -0.6, 0.1])
            .Select(z => new[] { z[0] + z[1], z[1] - 2 * z[2], 0.5 * z[0] + 3 * z[2] }),
    ];

    [Fact]
    public void FindsMixedProcessesByFallingMagnitude()
    {
        var model = Mixed.AsTrajectory(timing: Timing.Picoseconds(2)).Fit(Tica, options: new());
        Expect.Close([0.9, -0.6, 0.1], model.Eigenvalues, 0.02);
        Assert.Equal(["TIC1", "TIC2"], model.Trajectories[0].ColumnNames);
        ProjectionComponent[] rows = [.. ProjectionComponent.Of(model)];
        Expect.Close(-2 / Math.Log(0.9), rows[0].Timescale!.Value, relative: 0.1);
        Expect.Close([0.81 / 1.18, 1.17 / 1.18, 1], rows.Select(row => row.CumulativeShare), 0.02);
        Assert.Equal([true, true, false], rows.Select(row => row.Kept));
    }

    [Theory]
    [InlineData(ProjectionScaling.None)]
    [InlineData(ProjectionScaling.KineticMap)]
    public void ComponentsAreUncorrelatedAndHaveTheirEigenvalueAsAutocorrelation(ProjectionScaling scaling)
    {
        var model = Mixed[..500].AsTrajectory().Fit(Tica, 3, new(3, Scaling: scaling));
        double[][] y = model.Trajectories[0].Rows(),
            both = [.. y[..^3], .. y[3..]];
        double Variance(int i) => scaling == ProjectionScaling.None ? 1 : model.Eigenvalues[i] * model.Eigenvalues[i];
        Expect.Close([0, 0, 0], Series.Mean(both), 1e-6);
        Expect.Close(
            DenseMatrix.Create(3, 3, (i, j) => i == j ? Variance(i) : 0).Values,
            Series.Covariance(both, both).Values,
            1e-6
        );
        Expect.Close(
            DenseMatrix.Create(3, 3, (i, j) => i == j ? Variance(i) * model.Eigenvalues[i] : 0).Values,
            Series.Covariance(both, [.. y[3..], .. y[..^3]]).Values,
            1e-6
        );
        Assert.All(model.GetWeights(), weights => Assert.True(weights.MaxBy(Math.Abs) > 0));
    }

    [Theory]
    [InlineData(7)]
    [InlineData(64)]
    [InlineData(1000)]
    public void BlocksChangeNeitherValuesNorSigns(int length)
    {
        var input = Mixed[..1000].AsTrajectory();
        Projection whole = input.Fit(Tica, 10),
            model = Projection.Fit(
                Tica,
                new CovarianceEstimator(10) { BatchLength = length }.Sum(input),
                whole.Options,
                new RunContext()
            );
        Assert.Equal(990, model.Covariance.PairCount);
        Expect.Close(whole.Eigenvalues, model.Eigenvalues, 1e-12);
        Expect.Close(whole.GetWeights().SelectMany(row => row), model.GetWeights().SelectMany(row => row), 1e-10);
    }

    [Fact]
    public void FewerFramesThanFeaturesGiveAWarningAndABoundedSpectrum()
    {
        var run = new RunContext();
        var model = Series.Noise(9, 10).Fit(Tica, run: run);
        Assert.Equal(8, model.Eigenvalues.Count);
        Assert.All(model.Eigenvalues, value => Assert.InRange(value, -1, 1));
        Expect.Warning(run, "rank 8", "8 pairs");
    }

    [Theory]
    [InlineData(ProjectionMethod.Tica)]
    [InlineData(ProjectionMethod.Pca)]
    [InlineData(ProjectionMethod.Vamp)]
    public void ConstantInputIsAnError(ProjectionMethod method) =>
        Expect.Error(
            "ConstantInput",
            () => Enumerable.Repeat<double[]>([0.1, 0, 1e4], 50).AsTrajectory().Fit(method),
            "constant"
        );

    [Fact]
    public void AColumnThatOnlyJittersIsNamedAndLeftOut()
    {
        var run = new RunContext();
        var model = Mixed
            .Select(row => new[] { row[0], row[1] > 0 ? 1 : MathF.BitIncrement(1) })
            .AsTrajectory()
            .Fit(Tica, run: run);
        Assert.Equal(0, Assert.Single(model.GetWeights())[1]);
        Expect.Warning(run, "Constant", "'Column2'");
    }

    [Fact]
    public void ALargeMeanCostsOnlyTheRoundingOfTheInput()
    {
        var shifted = Mixed.Select(row => row.Select(x => x + 1e4).ToArray()).AsTrajectory();
        Expect.Close(
            shifted.Rows().Select(row => row.Select(x => x - 1e4).ToArray()).AsTrajectory().Fit(Tica).Eigenvalues,
            shifted.Fit(Tica).Eigenvalues,
            1e-11
        );
        Expect.Close(Mixed.AsTrajectory().Fit(Tica).Eigenvalues, shifted.Fit(Tica).Eigenvalues, 1e-5);
    }

    [Theory]
    [InlineData(0, 1)]
    [InlineData(0, 1e-12)]
    [InlineData(1e4, 1)]
    [InlineData(1e4, 1e12)]
    public void RoundingOfDependentColumnsIsNotSignalInAnyUnits(double mean, double unit)
    {
        var run = new RunContext();
        var model = Mixed
            .Select(x =>
                new[] { (x[0] + mean) * unit, x[1], x[2] / unit, 0.3 * x[0] - 0.7 * x[1] + mean, (x[1] + x[2]) * unit }
            )
            .AsTrajectory()
            .Fit(Tica, run: run);
        Expect.Close(Mixed.AsTrajectory().Fit(Tica).Eigenvalues, model.Eigenvalues, 1e-5);
        Expect.Warning(run, "rank 3");
    }

    /// <summary>A pair of columns that differ by ε has the eigenvalue ε²/2; the threshold is about 10⁻¹⁰.</summary>
    [Theory]
    [InlineData(1e-2, 40)]
    [InlineData(4e-5, 40)]
    [InlineData(2e-6, 20)]
    public void ManyFaintDifferencesCountIfEachAloneWould(double difference, int rank)
    {
        var model = Series
            .Autoregressive(2000, new double[40])
            .Select(z => z.Select((value, i) => i < 20 ? value : z[i - 20] + difference * value).ToArray())
            .AsTrajectory()
            .Fit(Tica);
        Assert.Equal(rank, model.Eigenvalues.Count);
    }

    [Fact]
    public void AFaintDifferenceOfColumnsIsSignal()
    {
        var model = Series
            .Autoregressive(20_000, [0, 0.9])
            .Select(z => new[] { z[0], z[0] + 1e-4 * z[1] })
            .AsTrajectory()
            .Fit(Tica);
        Expect.Close([0.9, 0], model.Eigenvalues, 0.02);
    }

    [Fact]
    public void AllPairsOf3000AtomsAreRefusedBeforeAnyIsRead()
    {
        var pairs = new Trajectory("pairs", new UnreadFrames(), Timing.Frames);
        Expect.Error("TooLarge", () => pairs.Fit(Tica), "4,498,500 columns", "PB");
    }

    [Fact]
    public void LoadingsAreCorrelationsOverThePairs()
    {
        var input = Mixed[..400].AsTrajectory();
        var model = input.Fit(Tica, options: new(1));
        double[][] joined =
            [.. input.Rows().Zip(input.Fit(Tica).Trajectories[0].Rows(), (x, y) => x.Append(y[1]).ToArray())],
            both = [.. joined[..^1], .. joined[1..]];
        var plain = Series.Covariance(both, both);
        FeatureLoading[] rows = [.. FeatureLoading.Of(model, ["tic2"], null, new RunContext())];
        Expect.Close(
            Enumerable
                .Range(0, 3)
                .Select(j => plain[j, 3] / Math.Sqrt(plain[j, j] * plain[3, 3]))
                .OrderByDescending(Math.Abs),
            rows.Select(row => row.Correlation),
            1e-6
        );
        Assert.Equal(rows[..1], FeatureLoading.Of(model, ["2"], 1, new RunContext()));
    }

    [Theory]
    [InlineData(1, 1)]
    [InlineData(9, 2)]
    [InlineData(50, 27)]
    public void TheLinearMapMatchesItsDefinitionAtEveryWidth(int inputs, int outputs)
    {
        var input = Series.Noise(67, inputs);
        double[][] weights = Series.Noise(outputs, inputs, seed: 2).Rows();
        double[] mean = Series.Mean(weights);
        var expected = input
            .Rows()
            .SelectMany(x =>
                weights.Select(w =>
                    (float)
                        Enumerable
                            .Range(0, inputs)
                            .Aggregate(0.0, (sum, j) => Math.FusedMultiplyAdd(x[j] - mean[j], w[j], sum))
                )
            );
        foreach (var width in Enum.GetValues<SimdWidth>())
        {
            Assert.Equal(
                expected,
                input
                    .Derive(
                        new LinearMap(mean, DenseMatrix.FromRows(weights), width).Apply(input),
                        ColumnSet.Numbered(outputs)
                    )
                    .ToArray()
                    .SelectMany(frame => frame)
            );
        }
    }

    [Fact]
    public void AProjectedValueBeyondFloat32IsAnError() =>
        Expect.Error(
            "InvalidNumber",
            () => Sample.Frames([0, 1e-20f, 3e-20f, 4e-20f]).Fit(Tica).Apply(Sample.Frames([1e30f])).GetFrame(0),
            "units"
        );

    private sealed class UnreadFrames : FrameSource
    {
        public override int FrameCount => 10;

        public override int Dimension => 3000 * 2999 / 2;

        public override void Read(FrameRange range, Span<float> values, Span<PeriodicBox> boxes, RunContext run) =>
            Assert.Fail("A frame was read.");
    }
}
