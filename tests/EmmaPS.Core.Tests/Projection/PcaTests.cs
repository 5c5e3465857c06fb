namespace EmmaPS.Tests;

public class PcaTests
{
    private static readonly ColumnSet Torsion = ColumnSet.Of(["phi"], [ColumnSet.Radians]);

    /// <summary>One narrow well at π, so that the raw angle keeps jumping between its two ends.</summary>
    private static readonly double[][] AroundPi =
    [
        .. Series.Autoregressive(2000, [0.5]).Select(z => new[] { Math.IEEERemainder(Math.PI + 0.1 * z[0], Math.Tau) }),
    ];

    [Fact]
    public void FindsTheAxesOfATiltedCross()
    {
        var model = new double[][] { [16, 8], [4, -8], [6, 3], [14, -3] }
            .AsTrajectory()
            .Fit(ProjectionMethod.Pca);
        Expect.Close([200.0 / 3, 50.0 / 3], model.Eigenvalues, 1e-12);
        Expect.Close([0.6, 0.8, 0.8, -0.6], model.GetWeights().SelectMany(row => row), 1e-12);
        Expect.Close([10, 0, -10, 0, 0, -5, 0, 5], model.Trajectories[0].Rows().SelectMany(row => row), 1e-6);
        Expect.Close([0.8, 0.2], ProjectionComponent.Of(model).Select(row => row.Share), 1e-12);
    }

    [Fact]
    public void DihedralPcaSeesThroughTheWrapAndAppliesToNewAngles()
    {
        var run = new RunContext();
        var angles = AroundPi.AsTrajectory(Torsion);
        var model = Projection.FitDihedralPca(TrajectorySet.Of([angles]), new(), run);
        Assert.Empty(run.Warnings);
        Assert.Equal(["cos(phi)", "sin(phi)"], model.Covariance.ColumnNames);
        Expect.Close(0.01, model.Eigenvalues[0], relative: 0.1);
        Assert.Same(angles, model.Trajectories[0].Source);
        Expect.Close(
            [Math.Sin(3), -Math.Sin(3)],
            model.Apply(new double[][] { [3], [-3] }.AsTrajectory(Torsion)).Rows().Select(row => row[0]),
            0.01
        );
    }

    [Theory]
    [InlineData(ProjectionMethod.Tica)]
    [InlineData(ProjectionMethod.Pca)]
    public void RawAnglesGiveAWarning(ProjectionMethod method)
    {
        var run = new RunContext();
        AroundPi.AsTrajectory(Torsion).Fit(method, run: run);
        Expect.Warning(run, "'phi'", "-CosSin");
    }

    [Fact]
    public void DihedralPcaLeavesOtherColumnsAsTheyAre()
    {
        var run = new RunContext();
        var mixed = AroundPi
            .Select(row => new[] { 20, row[0] })
            .AsTrajectory(ColumnSet.Of(["d", "phi"], [ColumnSet.Nanometres, ColumnSet.Radians]));
        Expect.Close([20, -1, 0], Projection.FitDihedralPca(TrajectorySet.Of([mixed]), new(), run).GetMean(), 0.02);
        Expect.Warning(run, "'d'");
    }

    [Fact]
    public void DihedralPcaRefusesWhatIsNotInRadians()
    {
        static void Fit(Trajectory input) =>
            Projection.FitDihedralPca(TrajectorySet.Of([input]), new(), new RunContext());
        Expect.Error("NotRadians", () => Fit(Sample.Frames([-60, 170])), "-60");
        Expect.Error("NoAngles", () => Fit(AroundPi.AsTrajectory(ColumnSet.Of(["d"], [ColumnSet.Nanometres]))));
        Expect.Error("NoAngles", () => Fit(AroundPi.AsTrajectory(ColumnSet.Of(["cos(phi)"]))));
    }
}
