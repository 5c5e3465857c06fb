namespace EmmaPS.Tests;

public class MmCommandEstimationTests : MmCommandTest
{
    public MmCommandEstimationTests()
    {
        // Counts at lag 1: [[3, 1], [1, 1]].
        WriteColumn("two", "0 0 0 0 1 1 0");
        WriteColumn("ends", "0 2 2 2 5 5 5 2 9");
        WriteColumn("cycle", "0 0 1 1 2 2 0 0 1 1 2 2 0");
    }

    [Fact]
    public void ConnectivityPrintsAllSetsOrWritesTheLargest()
    {
        string[] printed = ["Strong components found in total: 3", "{2, 5}", "{0}", "{9}"];
        Assert.Equal(printed, Run("mm_connectivity -i ends -o"));
        Assert.Equal(printed, Run("mm_connectivity -i ends"));
        Run("mm_connectivity -i ends -o largest");
        Assert.Equal(["2 5"], Lines("largest"));
        WriteColumn("swing", "0 1 0 1 0");
        Assert.Equal(["Strong components found in total: 2", "{0}", "{1}"], Run("mm_connectivity -i swing -lagtime 2"));
    }

    [Fact]
    public void NoTransitionJoinsTwoFiles()
    {
        WriteColumn("f1", "0 0 0");
        WriteColumn("f2", "1 1 1");
        WriteColumn("f3", "0 0 0");
        Assert.Equal("Strong components found in total: 2", Run("mm_connectivity -i f#")[0]);
    }

    [Theory]
    [InlineData("", 3.01 / 4.02, 0.5)]
    [InlineData("-prior 0", 0.75, 0.5)]
    [InlineData("-prior 1", 4.0 / 6, 0.5)]
    [InlineData("-prior 0 -lagtime 2", 0.5, 0)]
    [InlineData("-prior 0 -lagtime 2 -sampling slidingwindow", 0.5, 0)]
    [InlineData("-prior 0 -lagtime 2 -sampling slidingwindows", 0.5, 0)]
    [InlineData("-prior 1 -lagtime 2", 0.5, 1.0 / 3)]
    [InlineData("-prior 1 -lagtime 3", 0.5, 0.5)]
    [InlineData("-prior 1 -lagtime 3 -sampling lag", 0.75, 0.5)]
    public void EstimateFollowsThePriorTheLagAndTheSampling(string flags, double stayIn0, double stayIn1)
    {
        Run($"mm_estimate -i two {flags} -outputtransitionmatrix T");
        Assert.Equal("SPARSE 2 2", Lines("T")[0]);
        Expect.Close([stayIn0, 1 - stayIn0, 1 - stayIn1, stayIn1], Numbers("T"), 1e-12);
        Assert.Equal(Lines("T"), Run($"mm_estimate -i two {flags}"));
    }

    [Fact]
    public void OnlyReversibleEnforcesDetailedBalance()
    {
        Run("mm_estimate -i cycle -prior 0 -outputtransitionmatrix T");
        Expect.Close([0.5, 0.5, 0, 0, 0.5, 0.5, 0.5, 0, 0.5], Numbers("T"), 1e-12);
        Run("mm_estimate -i cycle -prior 0 -reversible -outputtransitionmatrix T");
        Expect.Close([0.5, 0.25, 0.25, 0.25, 0.5, 0.25, 0.25, 0.25, 0.5], Numbers("T"), 1e-8);
    }

    [Theory]
    [InlineData("-prior 0")]
    [InlineData("-prior 0 -restrictToStates largest")]
    public void StatesKeepTheirNumbersFromTheEstimateToTheFlux(string flags)
    {
        Run("mm_connectivity -i ends -o largest");
        Run($"mm_estimate -i ends {flags} -outputtransitionmatrix T");
        Warned("rows of the file are empty: 0, 1, 3, 4, 6, 7, 8, 9");
        Assert.Equal("SPARSE 10 10", Lines("T")[0]);
        Expect.Close(
            [2, 2, 2.0 / 3, 2, 5, 1.0 / 3, 5, 2, 1.0 / 3, 5, 5, 2.0 / 3],
            Rows("T").SelectMany(row => row),
            1e-12
        );

        Run("mm_transitionmatrixAnalysis -inputtransitionmatrix T -stationarydistribution pi -righteigenvectors R");
        Expect.Close([0, 0, 0.5, 0, 0, 0.5, 0, 0, 0, 0], Numbers("pi"), 1e-12);
        foreach (string input in new[] { "-inputtransitionmatrix T", "-inputeigenvectors R" })
        {
            Run($"mm_pcca {input} -nclusters 2 -osets sets -ocrisp crisp -ofuzzy fuzzy");
            Warned("0, 1, 3, 4, 6, 7, 8, 9");
            Assert.Equal(["2", "5"], Lines("sets"));
            Assert.Equal([-1, -1, 0, -1, -1, 1, -1, -1, -1, -1], Numbers("crisp"));
            Assert.Equal("DENSE 10 2", Lines("fuzzy")[0]);
        }

        var test = Parse(
            Run(
                "mm_chapman -i ends -restrictToStates largest -inputtransitionmatrix T -sets sets -dtT 1 "
                    + "-dtTraj 1 -kmax 1"
            )
        );
        Expect.Close([1, 2.0 / 3, 2.0 / 3], test[1][..3], 1e-12);
        Write("A", "0 2");
        Write("B", "5");
        Run("mm_tpt -inputtransitionmatrix T -statdist pi -seta A -setb B -oforwardcommittor q -onetflux F");
        Warned("not among the connected states: 0");
        Assert.Equal([0, 0, 0, 0, 0, 1, 0, 0, 0, 0], Numbers("q"));
        Expect.Close([2, 5, 1.0 / 6], Assert.Single(Rows("F")), 1e-12);
        Write("A", "9");
        Fails("mm_tpt -inputtransitionmatrix T -seta A -setb B", "StateNotConnected", "A'");
    }

    [Fact]
    public void ThePriorConnectsStatesUnlessTheyAreRestricted()
    {
        Assert.Contains(Run("mm_estimate -i ends"), line => line.StartsWith("9 2 ", StringComparison.Ordinal));
        Write("largest", "2 5");
        Assert.Equal([2, 2, 5, 5], Parse(Run("mm_estimate -i ends -restrictToStates largest")).Select(row => row[0]));
    }

    [Fact]
    public void TimescalesHaveALinePerLag()
    {
        // The second eigenvalue is p₀₀ + p₁₁ − 1: 1/4 at lag 1 and −1/2 at lag 2.
        var printed = Run("mm_timescales -i two -prior 0 -lagtimes 2 1 -neig 2 -timestep 0.1 -o its");
        Expect.Close([0.2, 0.2 / Math.Log(2), 0.1, 0.1 / Math.Log(4)], Numbers("its"), 1e-12);
        Assert.Equal(Lines("its"), printed);
        Assert.StartsWith("1.0 ", Run("mm_timescales -i two -lagtimes \"1 2\" -neig 2")[0], StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("-i two -lagtimes 1", 3.01 / 4.02 - 0.5, 1)]
    [InlineData("-i two -lagtimes 3 -prior 1 -sampling lag", 0.25, 3)]
    [InlineData("-i cycle -lagtimes 1 -prior 0", 0.5, 1)]
    [InlineData("-i cycle -lagtimes 1 -prior 0 -reversible", 0.25, 1)]
    [InlineData("-i ends -lagtimes 1 -restrictToStates largest", 1.0 / 3.02, 1)]
    public void TimescalesTakeTheFlagsOfTheEstimate(string flags, double magnitude, int lag)
    {
        Write("largest", "2 5");
        Expect.Close([lag, -lag / Math.Log(magnitude)], Parse(Run($"mm_timescales {flags} -neig 2"))[0], 1e-7);
    }

    [Fact]
    public void ALagThatIsTooLongGetsNoLine()
    {
        var lines = Parse(Run("mm_timescales -i two -lagtimes 1 500 2 -neig 2"));
        Assert.Equal([1, 2], lines.Select(line => line[0]));
        Warned("Lag 500 is left out");
    }

    [Fact]
    public void AnUndeterminedTimescaleKeepsItsNumber()
    {
        // Runs fall from state 1 into 0 or 2, and only their last frame leads out again.
        static string Fall(int trap) =>
            string.Join(' ', [.. Enumerable.Repeat(1, 200), .. Enumerable.Repeat(trap, 2000), 1]);
        WriteColumn("left", Fall(0));
        WriteColumn("right", Fall(2));
        var lines = Parse(Run("mm_timescales -i left right -prior 0 -lagtimes 150 -neig 2"));
        Assert.InRange(lines[0][1], 1e5, 1e6);
        Warned("do not determine the timescale of process 2");
    }

    [Fact]
    public void TimescalesThatDoNotExistKeepTheirColumns()
    {
        Assert.EndsWith(" NaN NaN", Run("mm_timescales -i two -lagtimes 1 -neig 4")[0], StringComparison.Ordinal);
        Warned("only 1 timescale");
    }

    [Theory]
    [InlineData("-i two -prior 0", 0.75)]
    [InlineData("-i two -prior 3", 0.6)]
    [InlineData("-i two -prior 0 -lagtime 2", 0.5)]
    [InlineData("-i two -prior 1 -lagtime 3 -sampling lag", 0.75)]
    [InlineData("-i cycle -prior 0 -restrictToStates all", 0.5)]
    public void SamplesHaveTheMeanOfTheirDirichletDistribution(string flags, double meanStay)
    {
        Write("all", "0 1 2");
        double[] stays =
        [
            .. Parse(Run($"mm_transitionmatrixSampling {flags} -nsamples 100 -randomseed 1"))
                .Where(entry => entry is [0, 0, _])
                .Select(entry => entry[2]),
        ];
        Assert.Equal(100, stays.Distinct().Count());
        Expect.Close(meanStay, stays.Average(), 0.07);
    }

    [Fact]
    public void SamplesGoToNumberedFilesAndRepeatWithTheirSeed()
    {
        const string Sample = "mm_transitionmatrixSampling -i cycle -prior 0";
        string seed = Assert.Single(Run($"{Sample} -outputtransitionmatrix T.txt"))[2..];
        Run($"{Sample} {seed} -outputtransitionmatrix again#.txt");
        Assert.Equal(Lines("T.txt"), Lines("again0.txt"));
        Assert.Equal(0, Numbers("T.txt")[2]);

        Run($"{Sample} -reversible -nsamples 2 -outputtransitionmatrix T.txt");
        Assert.NotEqual(Lines("T_0.txt"), Lines("T_1.txt"));
        double[] p = Numbers("T_1.txt");
        Expect.Close(p[1] * p[5] * p[6], p[2] * p[7] * p[3], relative: 1e-9);

        Write("some", "2 5");
        Assert.Equal(
            [2, 2, 5, 5],
            Parse(Run("mm_transitionmatrixSampling -i ends -restrictToStates some")).Select(row => row[0])
        );
    }

    [Fact]
    public void OnlyEffectiveCountsAreSampledWithoutAWarningOfOverlap()
    {
        WriteColumn("long", string.Join(' ', Enumerable.Range(0, 400).Select(t => t / 20 % 2)));
        const string Sample = "mm_transitionmatrixSampling -i long -lagtime 5 -nsamples 60 -randomseed 1";
        double Spread(string flags) =>
            MathNet.Numerics.Statistics.Statistics.StandardDeviation(
                Parse(Run($"{Sample} {flags}")).Where(entry => entry is [0, 0, _]).Select(entry => entry[2])
            );
        double narrow = Spread("");
        Warned("Use -sampling effective");
        Assert.True(Spread("-sampling effective") > 1.3 * narrow);
        Assert.Empty(Warnings);
    }
}
