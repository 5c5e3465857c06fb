namespace EmmaPS.Tests;

public class MmCommandMatrixTests : MmCommandTest
{
    private const string Analysis = "mm_transitionmatrixAnalysis -inputtransitionmatrix",
        Tpt = "mm_tpt -inputtransitionmatrix pairs -seta A -setb B";
    private const string Chapman = "mm_chapman -i traj -inputtransitionmatrix two -dtTraj 0.1";

    public MmCommandMatrixTests()
    {
        Write("two", "SPARSE 2 2\n0 0 0.9\n0 1 0.1\n1 0 0.2\n1 1 0.8\n");
        Write("pairs", TwoPairs);
        Write("A", "0");
        Write("B", "3");
        WriteColumn("traj", "0 0 0 0 1 1 0");
        WriteColumn("singles", "0 1");
    }

    [Fact]
    public void AnalysisWritesTheSpectrumOfTwoStates()
    {
        Run($"{Analysis} two -stationarydistribution pi -eigenvalues values -lefteigenvectors L -righteigenvectors R");
        double root = Math.Sqrt(2);
        Expect.Close([2.0 / 3, 1.0 / 3], Numbers("pi"), 1e-12);
        Expect.Close([1, 0.7], Numbers("values"), 1e-12);
        Assert.Equal("DENSE 2 2", Lines("R")[0]);
        Expect.Close([1, -1 / root, 1, root], Numbers("R"), 1e-12);
        Expect.Close([2.0 / 3, -root / 3, 1.0 / 3, root / 3], Numbers("L"), 1e-12);

        Assert.Equal(Lines("values"), Run($"{Analysis} two -eigenvalues"));
        Assert.Equal(
            ["# lefteigenvectors", .. Lines("L"), "# righteigenvectors", .. Lines("R")],
            Run($"{Analysis} two -lefteigenvectors -righteigenvectors")
        );
        Assert.Equal(
            ["# stationarydistribution", .. Lines("pi"), "# eigenvalues", .. Lines("values")],
            Run($"{Analysis} two")
        );
    }

    [Fact]
    public void NevSetsTheNumberOfEigenvalues()
    {
        Assert.Equal(3, Run($"{Analysis} pairs -nev 3 -eigenvalues").Count);
        Assert.Equal("DENSE 4 1", Run($"{Analysis} pairs -nev 1 -lefteigenvectors")[0]);
        Assert.Equal(4, Run($"{Analysis} pairs -nev 9 -eigenvalues").Count);
        Warned("4 connected states");
    }

    [Fact]
    public void AComplexPairIsItsRealAndImaginaryPart()
    {
        Write("cycle", "0.8 0.2 0\n0 0.8 0.2\n0.2 0 0.8\n");
        Run($"{Analysis} cycle -eigenvalues values -righteigenvectors R");
        Warned("2 and 3 (0.7 +/- 0.173205i)");
        Expect.Close([1, 0.7, 0.7], Numbers("values"), 1e-12);
        var r = Rows("R");
        Expect.Close(0.7 * r[0][1] - Math.Sqrt(0.03) * r[0][2], 0.8 * r[0][1] + 0.2 * r[1][1], 1e-12);
        Expect.Close(0.7 * r[1][1] - Math.Sqrt(0.03) * r[1][2], 0.8 * r[1][1] + 0.2 * r[2][1], 1e-12);
    }

    [Theory]
    [InlineData("-inputtransitionmatrix pairs")]
    [InlineData("-inputeigenvectors R")]
    [InlineData("-inputeigenvectors L")]
    [InlineData("-inputeigenvectors rescaledRows")]
    public void PccaFindsTheTwoPairs(string input)
    {
        Run($"{Analysis} pairs -nev 2 -lefteigenvectors L -righteigenvectors R");
        double[] slow = [.. Rows("R").Select(row => row[1])];
        WriteRows(
            "rescaledRows",
            [
                [-0.5, -0.5, -0.5, -0.5],
                slow.Select(value => 7 * value),
            ]
        );
        Run($"mm_pcca {input} -nclusters 2 -ofuzzy fuzzy -ocrisp crisp -osets sets");
        Assert.Equal(["0 1", "2 3"], Lines("sets"));
        Assert.Equal(["0", "0", "1", "1"], Lines("crisp"));
        // Two memberships are the second eigenvector, stretched to reach from 0 to 1.
        Expect.Close(
            slow.Select(value => (value - slow[0]) / (slow[3] - slow[0]))
                .SelectMany(share => new[] { 1 - share, share }),
            Numbers("fuzzy"),
            1e-9
        );
        Assert.Equal(Lines("sets"), Run($"mm_pcca {input} -nclusters 2"));
    }

    [Fact]
    public void PccaChecksItsInput()
    {
        Assert.Equal(3, Run("mm_pcca -inputtransitionmatrix pairs -nclusters 3").Count);
        Misused("mm_pcca -nclusters 2", "-inputtransitionmatrix or -inputeigenvectors");
        Misused("mm_pcca -inputtransitionmatrix pairs -inputeigenvectors pairs -nclusters 2", "exclude each other");
        Write("R", "1 1\n1 0\n1 -1\n");
        Fails("mm_pcca -inputeigenvectors R -nclusters 3", "TooManySets", "R'", "2 vectors");
        Write("R", "1 1\n-1 0\n1 -1\n");
        Fails("mm_pcca -inputeigenvectors R -nclusters 2", "InvalidMatrix", "stationary");
    }

    [Fact]
    public void ChapmanComparesPowersOfTheMatrixWithCounts()
    {
        var printed = Run($"{Chapman} -dtT 0.1 -kmax 2 -sets singles -o result");
        Assert.Equal(Lines("result"), printed);
        Assert.Equal(["0.0 1.0 1.0 0.0", "", "0.0 1.0 1.0 0.0"], [printed[0], printed[3], printed[4]]);
        var rows = Rows("result");
        Expect.Close([0.1, 0.9, 0.75, Math.Sqrt(0.75 * 0.25 / 4)], rows[1], 1e-12);
        Expect.Close([0.2, 0.83, 0.5, Math.Sqrt(2 * 0.25 / 4)], rows[2], 1e-12);
        Expect.Close([0.2, 0.66, 0, 0], rows[5], 1e-12);
    }

    [Fact]
    public void ChapmanTakesItsLagFromTheTwoTimes()
    {
        Expect.Close([0.2, 0.9, 0.5], Parse(Run($"{Chapman} -dtT 0.2 -kmax 1 -sets singles"))[1][..3], 1e-12);
        Fails($"{Chapman} -dtT 0.25 -kmax 1", "LagNotWholeFrames", "-dtT 0.25", "2.5 times -dtTraj 0.1");
        Fails($"{Chapman} -dtT 0.1 -kmax 7", "LagTooLong", "-kmax 7");
    }

    [Fact]
    public void ChapmanDrawsAndNamesRandomSets()
    {
        const string Line = "mm_chapman -i walk -inputtransitionmatrix pairs -dtTraj 1 -dtT 1 -kmax 1";
        WriteColumn("walk", "0 0 1 1 2 2 3 3 2 1 0");
        Assert.Equal(2, Parse(Run(Line)).Length);
        Assert.Equal(2, Parse(Run($"{Line} -randomsets")).Length);
        var drawn = Run($"{Line} -randomsets 5 -randomseed 3");
        Assert.Equal(drawn, Run($"{Line} -randomsets 5 -randomseed 3"));
        Assert.NotEqual(drawn, Run($"{Line} -randomsets 5 -randomseed 4"));
        Write("drawn", string.Join('\n', drawn.Take(5).Select(line => line["# set 0: ".Length..])));
        Assert.Equal(drawn.Skip(5), Run($"{Line} -sets drawn"));
        Misused($"{Line} -sets drawn -randomsets", "exclude each other");
    }

    [Fact]
    public void ChapmanReadsAMatrixThatHoldsOnlyTheRestrictedStates()
    {
        var expected = Run($"{Chapman} -dtT 0.1 -kmax 2 -sets singles");
        WriteColumn("traj", "1 4 4 4 4 7 7 4");
        Fails($"{Chapman} -dtT 0.1 -kmax 2 -sets singles", "StateNotFound", "state 7", "2 rows");
        Write("largest", "4 7");
        Assert.Equal(expected, Run($"{Chapman} -dtT 0.1 -kmax 2 -sets singles -restrictToStates largest"));
        Warned("in ascending order");
    }

    [Fact]
    public void TptOnAChainIsACurrentThroughResistors()
    {
        // The links conduct πᵢ pᵢⱼ = 0.06, 0.006 and 0.06, so the current is 1/200 and the committor is the voltage.
        var printed = Run($"{Tpt} -oforwardcommittor forward -obackwardcommittor backward -oflux gross -onetflux net");
        double[] q = [0, 1.0 / 12, 11.0 / 12, 1];
        Expect.Close(q, Numbers("forward"), 1e-12);
        Expect.Close(q.Select(value => 1 - value), Numbers("backward"), 1e-12);
        Expect.Close([0, 1, 0.005, 1, 2, 0.005, 2, 3, 0.005], Rows("net").SelectMany(row => row), 1e-12);
        Expect.Close([0.006 * q[2] * q[2], 0.006 * q[1] * q[1]], [Numbers("gross")[6], Numbers("gross")[9]], 1e-12);
        Assert.Equal(["Total flux      : ", "Reaction rate   : "], printed.Select(line => line[..18]));
        Expect.Close(
            [0.005, 0.005 / (0.3 + 0.3 * q[2] + 0.2 * q[1])],
            Parse(printed.Select(line => line[18..])).Select(row => row[0]),
            1e-12
        );
    }

    [Theory]
    [InlineData("-coarse", "-ocoarse")]
    [InlineData("-coarsegrain", "-ocoarsed")]
    [InlineData("-coarsegrain", "-oocoarsed")]
    public void TptCoarseGrainsOntoSetsThatKeepTheirNumbers(string coarse, string o)
    {
        Write("sets", "2 3\n0 1\n");
        Run(
            $"{Tpt} {coarse} sets {o}forwardcommittor forward {o}backwardcommittor backward {o}flux gross "
                + $"{o}netflux net {o}seta a2 {o}setb b2 -oforwardcommittor fine"
        );
        Expect.Close([23.0 / 24, 1.0 / 24], Numbers("forward"), 1e-12);
        Expect.Close([1.0 / 24, 23.0 / 24], Numbers("backward"), 1e-12);
        Expect.Close([0, 0.006 / 144, 0.006 * 121 / 144, 0], Numbers("gross"), 1e-12);
        Expect.Close([0, 0, 0.005, 0], Numbers("net"), 1e-12);
        Assert.Equal(["1", "0"], [.. Lines("a2"), .. Lines("b2")]);
        Assert.Equal(4, Lines("fine").Length);
        Misused($"{Tpt} {o}flux gross", "needs -coarsegrain");
    }

    [Fact]
    public void TptUsesAGivenDistributionAndChecksItsSets()
    {
        WriteColumn("pi", "0.6 0.2 0.1 0.1");
        Expect.Close(0.6 * 0.2 / 12, Parse([Run($"{Tpt} -statdist pi")[0][18..]])[0][0], 1e-12);
        Warned("not the stationary distribution");
        WriteColumn("pi", "0.5 0.5");
        Fails($"{Tpt} -statdist pi", "LengthMismatch", "pi'", "4 rows");
        Write("B", "0 3");
        Fails(Tpt, "EndsOverlap", "state 0");
        Write("B", "4");
        Fails(Tpt, "StateNotFound", "State 4", "B'");
    }
}
