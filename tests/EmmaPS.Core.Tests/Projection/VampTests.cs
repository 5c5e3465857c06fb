namespace EmmaPS.Tests;

public class VampTests
{
    private const ProjectionMethod Vamp = ProjectionMethod.Vamp;

    /// <summary>
    /// The second column repeats the first one frame later: perfectly predictable, and not reversible.
    /// </summary>
    private static readonly Trajectory Delayed = Delay(Series.Autoregressive(20_001, [0]));

    [Fact]
    public void SeesAnIrreversibleProcessThatTicaHalves()
    {
        Projection left = Delayed.Fit(Vamp),
            right = Delayed.Fit(Vamp, options: new(1, Function: SingularFunction.Right));
        Expect.Close([1, 0], left.Eigenvalues, 0.02);
        Expect.Close([1, 0], left.GetWeights()[0], 0.02);
        Expect.Close([0, 1], right.GetWeights()[0], 0.02);
        Expect.Close([0.5, 0.5], Delayed.Fit(ProjectionMethod.Tica).Eigenvalues.Select(Math.Abs), 0.02);
    }

    [Fact]
    public void LeftAndRightFunctionsAreWhiteAndCorrelateInPairs()
    {
        var input = Series.Noise(300, 4);
        Projection Fit(SingularFunction function) =>
            input.Fit(Vamp, 2, new(4, Scaling: ProjectionScaling.None, Function: function));
        double[][] x = Fit(SingularFunction.Left).Trajectories[0].Rows()[..^2],
            y = Fit(SingularFunction.Right).Trajectories[0].Rows()[2..];
        var values = Fit(SingularFunction.Left).Eigenvalues;
        Expect.Close(new double[8], [.. Series.Mean(x), .. Series.Mean(y)], 1e-6);
        Expect.Close(DenseMatrix.Identity(4).Values, Series.Covariance(x, x).Values, 1e-6);
        Expect.Close(DenseMatrix.Identity(4).Values, Series.Covariance(y, y).Values, 1e-6);
        Expect.Close(
            DenseMatrix.Create(4, 4, (i, j) => i == j ? values[i] : 0).Values,
            Series.Covariance(x, y).Values,
            1e-6
        );
    }

    [Fact]
    public void TheScoreOfStateIndicatorsIsThatOfTheCountMatrix()
    {
        // The counts are [[2, 2], [1, 3]], and the score is Σ c(i, j)² / (row sum × column sum).
        int[] states = [0, 0, 0, 1, 1, 0, 1, 1, 1];
        var model = states.Select(state => new double[] { 1 - state, state }).AsTrajectory().Fit(Vamp);
        Expect.Close(4.0 / 12 + 4.0 / 20 + 1.0 / 12 + 9.0 / 20, model.Score!.Value, 1e-12);
        Expect.Close(model.Score.Value, VampScore.Of(model, model.Covariance, new RunContext()), 1e-12);
    }

    [Fact]
    public void AnOverfittedModelScoresLowOnOtherData()
    {
        static Trajectory White(int frameCount, int seed) =>
            Series.Autoregressive(frameCount, new double[20], seed).AsTrajectory();
        var model = White(60, 1).Fit(Vamp, options: new(3));
        Assert.InRange(model.Score!.Value, 2.5, 4);
        Assert.InRange(VampScore.Of(model, new CovarianceEstimator(1).Sum(White(2000, 2)), new RunContext()), 1, 1.02);
    }

    [Fact]
    public void ConstantTestDataScoreOne() =>
        Assert.Equal(
            1,
            VampScore.Of(
                Delayed.Fit(Vamp),
                new CovarianceEstimator(1).Sum(Sample.Frames([1, 2, 1, 2, 1, 2], dimension: 2)),
                new RunContext()
            )
        );

    [Fact]
    public void NeedsTheWholeLaggedMatrix()
    {
        Expect.Error("SymmetrizedCovariance", () =>
            Projection.Fit(Vamp, Delayed.Fit(ProjectionMethod.Tica).Covariance, new(), new RunContext())
        );
        Expect.Error("NoPairs", () =>
            Projection.Fit(Vamp, new CovarianceEstimator(0).Sum(Delayed), new(), new RunContext())
        );
    }

    private static Trajectory Delay(double[][] noise) =>
        noise.Skip(1).Zip(noise, (now, before) => new[] { now[0], before[0] }).AsTrajectory();
}
