namespace EmmaPS.Tests;

public class MmCommandTicaTests : MmCommandTest
{
    private const string Tica = "mm_tica --trajectories small.dat";

    public MmCommandTicaTests()
    {
        // Means 2 and 10; the centred columns are (−1, −1, 1, 1) and (−3, 3, −3, 3).
        WriteRows(
            "small.dat",
            [
                [1, 7],
                [1, 13],
                [3, 7],
                [3, 13],
            ]
        );
        WriteRows(
            "timed.dat",
            [
                [5, 1, 7],
                [5.5, 1, 13],
                [6, 3, 7],
                [6.5, 3, 13],
            ]
        );
    }

    [Theory]
    [InlineData(Tica)]
    [InlineData("mm_tica -trajectories timed.dat -timecolumn")]
    public void PcaNeedsNoLag(string line)
    {
        Run($"{line} --mean m --var v --covariancematrix C --covariances values --pcaweights W");
        Assert.Equal([2, 10], Numbers("m"));
        Expect.Close([4.0 / 3, 12], Numbers("v"), 1e-6);
        Expect.Close([4.0 / 3, 0, 0, 12], Numbers("C"), 1e-6);
        Expect.Close([12, 4.0 / 3], Numbers("values"), 1e-6);
        Expect.Close([0, Math.Sqrt(0.75), Math.Sqrt(1.0 / 12), 0], Numbers("W"), 1e-6);
        Assert.Equal("DENSE 2 2", Lines("W")[0]);
    }

    [Fact]
    public void TheLaggedMatrixFollowsTheLagAndNormalize()
    {
        Run($"{Tica} --lagtime 2 --laggedcovariancematrix L");
        Expect.Close([-1, 0, 0, 9], Numbers("L"), 1e-6);
        Run($"{Tica} --lagtime 1 --laggedcovariancematrix L");
        Expect.Close([1.0 / 3, 1, 1, -9], Numbers("L"), 1e-6);
        Run($"{Tica} --lagtime 2 --normalize --laggedcovariancematrix L --covariancematrix C --covariances values");
        Expect.Close([-0.75, 0, 0, 0.75], Numbers("L"), 1e-6);
        Expect.Close([1, 0, 0, 1], Numbers("C"), 1e-6);
        Expect.Close([1, 1], Numbers("values"), 1e-6);
        Misused($"{Tica} --ticaweights W", "Missing: -lagtime");
        Misused($"{Tica} --lagtime 1", "at least one output");
    }

    [Theory]
    [InlineData("")]
    [InlineData("--normalize")]
    public void TicaUnmixesASlowProcessFromNoise(string flag)
    {
        var random = new RandomStream(1);
        double slow = 0;
        WriteRows(
            "mixed.dat",
            [
                .. Enumerable
                    .Range(0, 10_000)
                    .Select(_ => (Slow: slow = 0.9 * slow + random.NextGaussian(), Fast: 20 * random.NextGaussian()))
                    .Select(x => new[] { 50 + x.Slow + x.Fast, 3 * (x.Slow - x.Fast) }),
            ]
        );
        Run(
            $"mm_tica --trajectories mixed.dat --lagtime 2 {flag} --mean m --ticaweights W --timescales "
                + "values --pcaweights P"
        );
        Expect.Close([0.81, 0], Numbers("values"), 0.03);
        Run("mm_project --trajectories mixed.dat --mean m --weights W --outdir ics");
        Run("mm_acf --trajectories ics/mixed.dat --acf acf --maxlag 2 --meanfree --nonormalize");
        Expect.Close([1, 1], Rows("acf")[0], 0.002);
        Expect.Close(Numbers("values"), Rows("acf")[2], 0.002);
        Run("mm_project --trajectories mixed.dat --mean m --weights P --outdir pcs");
        Run("mm_tica --trajectories pcs/mixed.dat --covariancematrix C");
        Expect.Close([1, 0, 0, 1], Numbers("C"), 1e-4);
    }

    [Fact]
    public void AComponentWithNoVarianceGetsNoWeights()
    {
        WriteRows(
            "flat",
            [
                [1, 4],
                [3, 4],
                [2, 4],
            ]
        );
        Run("mm_tica --trajectories flat --pcaweights W");
        Assert.Equal(["DENSE 2 1", "1", "0"], Lines("W"));
        Warned("no variance");
    }

    [Fact]
    public void ProjectAppliesTheMeanAndTheWeights()
    {
        const string Project = "mm_project --mean m --weights W --trajectories";
        WriteColumn("m", "2 10");
        WriteRows(
            "W",
            [
                [1, 0],
                [2, 1],
            ]
        );
        Run($"{Project} small.dat --outdir out");
        Assert.Equal(["-7 -3", "5 3", "-5 -3", "7 3"], Lines("out/small.dat"));
        Run($"{Project} timed.dat --outdir . --timecolumn --keepnp 1 --descriptor _ic");
        Assert.Equal(["5 -7", "5.5 5", "6 -5", "6.5 7"], Lines("timed_ic.dat"));

        Fails($"{Project} small.dat --outdir .", "OutputIsInput", "small.dat");
        Fails($"{Project} small.dat timed.dat --outdir new", "ColumnMismatch", "timed.dat", "3 columns");
        Misused($"{Project} small.dat --outdir . --descriptor /../x", "slash");
        WriteColumn("m", "1 2 3");
        Fails($"{Project} small.dat --outdir new", "LengthMismatch", "m'", "W'");

        WriteColumn("W", "1 1 1");
        TrajectoryWriter.Write(
            Sample.Frames([0.25f, 0.5f, 0.75f], 3),
            Folder["atom.dcd"],
            ExportFormat.Dcd,
            new RunContext()
        );
        Run($"{Project} atom.dcd --outdir out");
        Assert.Equal(["9"], Lines("out/atom.dat"));
    }

    [Theory]
    [InlineData("small.dat", new[] { 1, 1, 1.0 / 3, -1, -1, 1 })]
    [InlineData("timed.dat --timecolumn --maxlag 1", new[] { 1, 1, 1.0 / 3, -1 })]
    [InlineData("small.dat --maxlag 1 --nonormalize", new[] { 1, 9, 1.0 / 3, -9 })]
    [InlineData("small.dat -maxlag 0 -nonnormalize -meanfree", new double[] { 5, 109 })]
    [InlineData("small.dat --stride 2 --nonnormalize --meanfree", new double[] { 5, 49, 3, 49 })]
    public void AcfHasALinePerLagAndAColumnPerInputColumn(string flags, double[] expected)
    {
        Run($"mm_acf --acf acf --trajectories {flags}");
        Expect.Close(expected, Numbers("acf"), 1e-9);
    }

    [Fact]
    public void ColumnsOfOneNameStayApartInTheAcf()
    {
        Write("twins", "# phi phi\n1 2\n-1 -2\n");
        Run("mm_acf --acf acf --trajectories twins --maxlag 0 --nonormalize");
        Expect.Close([1, 4], Numbers("acf"), 1e-9);
        Assert.Single(Lines("acf"));
    }

    [Fact]
    public void AConstantColumnKeepsItsPlaceInTheAcf()
    {
        WriteRows(
            "flat",
            [
                [4, 1],
                [4, 3],
            ]
        );
        Run("mm_acf --acf acf --trajectories flat --maxlag 0");
        Assert.Equal(["NaN 1.0"], Lines("acf"));
        Warned("Constant");
    }
}
