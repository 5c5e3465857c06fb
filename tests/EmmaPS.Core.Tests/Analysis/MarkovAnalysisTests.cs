namespace EmmaPS.Tests;

/// <summary>The choices, on data whose answer is known.</summary>
public class MarkovAnalysisTests
{
    private const int Seeds = 6;

    [Theory]
    [InlineData("wells")]
    [InlineData("blocks")]
    [InlineData("states")]
    [InlineData("unequal")]
    [InlineData("blurred")]
    public void FindsTheNumberOfSets(string kind)
    {
        foreach (int sets in (int[])[2, 3, 5])
        {
            for (int seed = 0; seed < Seeds; seed++)
            {
                var analysis = Analyses.OfStates(KnownChain(kind, sets, seed));
                Assert.True(
                    analysis is { Status: AnalysisStatus.Supported } && analysis.SetCount == sets,
                    $"{sets} sets, seed {seed}:\n{analysis.Describe()}"
                );
            }
        }
    }

    [Theory]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(5)]
    public void FindsTheSetsBehindNoisyFeatures(int sets)
    {
        var chain = Chains.Model(Chains.Line(sets, _ => 0.01));
        var random = new RandomStream(sets);
        float[] values =
        [
            .. Chains
                .Simulate(chain, 20_000, sets)
                .SelectMany(state =>
                    Enumerable
                        .Range(0, 6)
                        .Select(column =>
                            (float)((column == state ? 1 : 0) + (column == 5 ? 1000 : 0.1) * random.NextGaussian())
                        )
                ),
        ];
        var analysis = Analyses.OfFrames(6, values);
        Assert.True(analysis is { Status: AnalysisStatus.Supported } && analysis.SetCount == sets, analysis.Describe());
        Expect.Close(Chains.Timescales(chain, 1)[0], analysis.Timescales[0].Timescale, relative: 0.25);
    }

    [Fact]
    public void AMarkovChainUsuallyGetsTheShortestLagAndItsJumpsAreCounted()
    {
        int shortest = 0;
        for (int seed = 0; seed < 20; seed++)
        {
            int[] states = Chains.Simulate(Chains.Model([0.99, 0.01], [0.02, 0.98]), 20_000, seed);
            var analysis = Analyses.OfStates(states);
            Assert.Equal(1, analysis.Verdict.ConnectedFraction);
            if (analysis.Lag > 1)
                continue;
            shortest++;
            Assert.Equal(
                states.Zip(states.Skip(1)).Count(pair => pair.First != pair.Second),
                analysis.Verdict.TransitionCount
            );
        }

        // Noise beyond 1.5 standard errors looks like a bias, and lengthens the lag in about one case of seven.
        Assert.InRange(shortest, 15, 20);
    }

    [Fact]
    public void MisassignedFramesNeedALongerLag()
    {
        var random = new RandomStream(1);
        int[] hidden = Chains.Simulate(Chains.Model([0.999, 0.001], [0.001, 0.999]), 500_000, 1);
        int[] seen = [.. hidden.Select(state => random.NextDouble() < 0.003 ? 1 - state : state)];
        var analysis = Analyses.OfStates(seen);
        Expect.Close(499.5, analysis.Timescales[0].Timescale, relative: 0.2);
        Expect.Close(500, analysis.Verdict.TransitionCount!.Value, relative: 0.25);

        var forced = AutomaticAnalysis.OfStates(
            [Sample.States(seen)],
            new AnalysisOptions { Lag = new TimeValue(1), SampleCount = 0 },
            new RunContext()
        );
        Assert.True(
            forced
                is {
                    Status: AnalysisStatus.Tentative,
                    Verdict: { Converged: false, ChapmanKolmogorovPassed: false, ChapmanKolmogorovDeviation: > 0.1 }
                },
            forced.Describe()
        );
    }

    [Fact]
    public void APlateauAtVeryShortLagsDoesNotCountIfTheTimescaleRisesLater()
    {
        // Most crossings turn back within about 100 frames, which no lag of a few frames can see.
        int[] hidden = Chains.Simulate(
            Chains.Model(
                [0.9996, 0.0004, 0, 0],
                [0.005, 0.985, 0.01, 0],
                [0, 0.01, 0.985, 0.005],
                [0, 0, 0.0004, 0.9996]
            ),
            2_000_000,
            1
        );
        var analysis = Analyses.OfStates([.. hidden.Select(state => state / 2)]);
        Assert.True(analysis.Lag > 50, analysis.Describe());
    }

    [Fact]
    public void ATinyDeviationFailsTheTestButNotTheModel()
    {
        int[] hidden = Chains.Simulate(Chains.Model(Chains.Wells(0.02, 2, 2)), 2_000_000, 1);
        var options = new AnalysisOptions { Lag = new TimeValue(1), SampleCount = 0 };
        var analysis = AutomaticAnalysis.OfStates(
            [Sample.States([.. hidden.Select(state => state / 2)])],
            options,
            new RunContext()
        );
        Assert.True(
            analysis
                is {
                    Status: AnalysisStatus.Supported,
                    Verdict: { ChapmanKolmogorovPassed: false, ChapmanKolmogorovDeviation: < 0.02 }
                },
            analysis.Describe()
        );
    }

    [Fact]
    public void ManyShortTrajectoriesSupportAModel()
    {
        var analysis = Analyses.OfStates([
            .. Chains.Simulate(Chains.Model(Chains.Line(3, _ => 0.01)), 60_000, 1).Chunk(20),
        ]);
        Assert.True(analysis is { Status: AnalysisStatus.Supported, SetCount: 3 }, analysis.Describe());
    }

    [Fact]
    public void ATableOfAnglesIsEmbedded()
    {
        var random = new RandomStream(1);
        float[] angles =
        [
            .. Chains
                .Simulate(Chains.Model([0.98, 0.02], [0.02, 0.98]), 10_000, 1)
                .Select(state => (float)Math.IEEERemainder(state * Math.PI + 0.3 * random.NextGaussian(), Math.Tau)),
        ];
        var analysis = Analyses.OfFrames(1, angles);
        Assert.Contains(analysis.Choices, choice => choice.Name == "Angles");
        Expect.Close(24.5, analysis.Timescales[0].Timescale, relative: 0.15);
    }

    private static int[] KnownChain(string kind, int sets, int seed)
    {
        var random = new RandomStream(seed, 1);
        int[] Simulate(SparseMatrix matrix) => Chains.Simulate(Chains.Model(matrix), 100_000, seed);
        SparseMatrix Blocks(int size) =>
            Chains.Moves(
                sets * size,
                from i in Enumerable.Range(0, sets * size)
                from j in Enumerable.Range(0, sets * size)
                where i != j
                select new MatrixEntry(
                    i,
                    j,
                    (0.5 + random.NextDouble()) / size * (i / size == j / size ? 0.6 : 0.01 / sets)
                )
            );
        return kind switch
        {
            "wells" => Simulate(Chains.Wells(0.01, [.. Enumerable.Range(0, sets).Select(_ => 2 + random.Next(4))])),
            "blocks" => Simulate(Blocks(3 + random.Next(8))),
            "states" => Simulate(Chains.Line(sets, _ => 0.01 + 0.02 * random.NextDouble())),
            "unequal" =>
            [
                .. Simulate(Chains.Line(sets, link => link == 0 ? 0.002 : 0.03))
                    .Select(set => 100 * set + 7 * random.Next(4)),
            ],
            _ =>
            [
                .. Simulate(Chains.Ring(sets, 0.003, 0.003))
                    .Select(set => random.NextDouble() < 0.02 ? 3 * sets : 3 * set + random.Next(3)),
            ],
        };
    }
}
