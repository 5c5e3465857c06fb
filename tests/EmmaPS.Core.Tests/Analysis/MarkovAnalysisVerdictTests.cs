using CsCheck;

namespace EmmaPS.Tests;

/// <summary>Data that must not get a confident answer.</summary>
public class MarkovAnalysisVerdictTests
{
    private const int Seeds = 4;

    [Theory]
    [InlineData(2, 200)]
    [InlineData(5, 1000)]
    [InlineData(100, 1000)]
    [InlineData(50, 50_000)]
    public void RandomLabelsHaveNoSlowProcess(int states, int frames) =>
        ForSeeds(AnalysisStatus.NoSlowProcess, random =>
            Analyses.OfStates([
                .. Enumerable.Range(0, frames).Select(_ => (int)(states * Math.Pow(random.NextDouble(), 2))),
            ])
        );

    [Theory]
    [InlineData(1, 300)]
    [InlineData(2, 5000)]
    [InlineData(10, 500)]
    [InlineData(60, 1000)]
    public void WhiteNoiseHasNoSlowProcess(int dimension, int frames) =>
        ForSeeds(AnalysisStatus.NoSlowProcess, random =>
            Analyses.OfFrames(dimension, Noise(random, dimension, frames))
        );

    [Fact]
    public void AlternationIsNoSlowProcess() =>
        ForSeeds(AnalysisStatus.NoSlowProcess, _ =>
            Analyses.OfStates([.. Enumerable.Range(0, 1000).Select(t => t % 2)])
        );

    [Theory]
    [InlineData(20)]
    [InlineData(4)]
    [InlineData(2)]
    public void OneTransitionIsNotEnough(double separation) =>
        ForSeeds(AnalysisStatus.InsufficientData, random =>
            Analyses.OfFrames(1, [.. Noise(random, 1, 2000), .. Noise(random, 1, 2000, separation)])
        );

    [Theory]
    [InlineData(20)]
    [InlineData(4)]
    [InlineData(1)]
    public void TrajectoriesThatNeverMeetAreNotEnough(double separation) =>
        ForSeeds(AnalysisStatus.InsufficientData, random =>
            Analyses.OfFrames(3, Noise(random, 3, 2000), Noise(random, 3, 2000, separation))
        );

    [Fact]
    public void SeparateWellSampledPartsAreNotEnough()
    {
        int[] states = Chains.Simulate(Chains.Model([0.95, 0.05], [0.05, 0.95]), 10_000, 1),
            others = [.. states.Select(state => state + 2)];
        foreach (var analysis in new[] { Analyses.OfStates(states, others), Analyses.OfStates([.. states, .. others]) })
        {
            Assert.True(
                analysis.Verdict
                    is { Status: AnalysisStatus.InsufficientData, ConnectedFraction: 0.5, Converged: false },
                analysis.Describe()
            );
        }
    }

    [Theory]
    [InlineData(100, 1000, 0.8)]
    [InlineData(100, 150, 0)]
    [InlineData(60, 2000, 0.98)]
    public void AnOverfittedProjectionIsFound(int dimension, int frames, double memory) =>
        ForSeeds(AnalysisStatus.InsufficientData, random =>
        {
            var analysis = Analyses.OfFrames(dimension, Noise(random, dimension, frames, memory: memory));
            Assert.True(
                analysis.Checks.Any(check => check is { Name: "Projection", Passed: false }),
                analysis.Describe()
            );
            return analysis;
        });

    [Fact]
    public void ARandomWalkIsNotEnough() =>
        ForSeeds(AnalysisStatus.InsufficientData, random => Analyses.OfFrames(2, Noise(random, 2, 5000, memory: 1)));

    [Fact]
    public void OneBasinHasNoMetastableSets() => ForSeeds(AnalysisStatus.Tentative, random =>
        {
            var analysis = Analyses.OfFrames(1, Noise(random, 1, 10_000, memory: 0.9));
            Assert.Null(analysis.MetastableSets);
            return analysis;
        });

    [Fact]
    public void RarelyVisitedStatesDoNotPullTheIntervalOffItsEstimate()
    {
        // A label that lasts through each stay of 20 frames and is seldom seen again has about one exit.
        int[] sides = Chains.Simulate(Chains.Model([0.9, 0.1], [0.1, 0.9]), 600, 1);
        var random = new RandomStream(1);
        int[] labels = [.. sides.SelectMany(side => Enumerable.Repeat(2 * random.Next(150) + side, 20))];
        var options = new AnalysisOptions
        {
            Lag = new TimeValue(5),
            SampleCount = 40,
            Seed = 1,
        };
        var analysis = AutomaticAnalysis.OfStates([Sample.States(labels)], options, new RunContext());
        var slowest = analysis.Timescales[0];
        Assert.True(slowest.Lower <= slowest.Timescale && slowest.Timescale < slowest.Upper, analysis.Describe());
        Assert.NotEqual(AnalysisStatus.Supported, analysis.Status);
    }

    [Fact]
    public void ConstantDataGetAVerdict()
    {
        MarkovAnalysis[] analyses =
        [
            Analyses.OfFrames(3, new float[900]),
            Analyses.OfFrames(1, new float[900]),
            Analyses.OfStates(new int[900]),
            Analyses.OfStates([.. Enumerable.Range(0, 900)]),
        ];
        Assert.All(analyses, analysis => Assert.Equal(AnalysisStatus.InsufficientData, analysis.Status));
        Expect.Error("NoModel", () => _ = ((IModelSource)analyses[0]).Model, "constant");
    }

    [Fact]
    public void VeryFewFramesGetAVerdict() =>
        Gen.Int[-1, 4]
            .Array[1, 30]
            .Array[1, 3]
            .ForAll(
                trajectories =>
                {
                    Assert.Equal(AnalysisStatus.InsufficientData, Analyses.OfStates(trajectories).Status);
                    foreach (int dimension in new[] { 1, 3 })
                    {
                        float[][] values =
                        [
                            .. trajectories.Select(labels =>
                                labels
                                    .SelectMany(label => new float[] { label, label * label, 1 }[..dimension])
                                    .ToArray()
                            ),
                        ];
                        Assert.Equal(AnalysisStatus.InsufficientData, Analyses.OfFrames(dimension, values).Status);
                    }
                },
                cases: 200
            );

    private static void ForSeeds(AnalysisStatus expected, Func<RandomStream, MarkovAnalysis> analyse)
    {
        for (int seed = 0; seed < Seeds; seed++)
        {
            var analysis = analyse(new RandomStream(seed));
            Assert.True(analysis.Status == expected, $"Seed {seed}:\n{analysis.Describe()}");
        }
    }

    /// <summary>Independent autoregressive columns; white noise without memory.</summary>
    private static float[] Noise(RandomStream random, int dimension, int frames, double mean = 0, double memory = 0)
    {
        var values = new float[dimension * frames];
        for (int i = 0; i < values.Length; i++)
            values[i] = (float)(mean + random.NextGaussian() + (i >= dimension ? memory * values[i - dimension] : 0));
        return values;
    }
}
