using EmmaPS.Calibration;

namespace EmmaPS.Tests;

/// <summary>A small seeded part of ./build.sh Calibrate, and the exact answers that it rests on.</summary>
public class CalibrationTests
{
    [Fact]
    public void TheLatticeHasTheSpectrumAndThePassageTimeOfAWalkBetweenTwoWalls()
    {
        const int cells = 20;
        const double hop = 0.12;
        var lattice = new Lattice((_, _) => 0, new(0, 1, cells), Extent.None);
        Expect.Close(
            -1 / Math.Log(1 - 2 * hop * (1 - Math.Cos(Math.PI / cells))),
            lattice.SlowestTimescale,
            relative: 1e-9
        );

        // The step from cell k − 1 to cell k takes k / hop on average.
        double[] Only(int cell) => [.. Enumerable.Range(0, cells).Select(other => other == cell ? 1.0 : 0)];
        Expect.Close(
            cells * (cells - 1) / (2 * hop),
            lattice.PassageLooks(Only(0), Only(cells - 1), steps: 1),
            relative: 1e-9
        );
    }

    [Fact]
    public void WithManyClustersAtALongLagTheIntervalHoldsTheTimescale()
    {
        var trial = new IntervalTrial(
            new Simulator(LatticeSystems.ThreeWells),
            ClusterCount: 200,
            LagsPerTimescale: 11,
            Timescales: 60
        );
        bool Holds(int seed)
        {
            var run = new RunContext(threadCount: 1);
            var counter = new TransitionCounter(trial.Cluster(trial.Simulate(seed), seed, run).DiscreteTrajectories);
            var model = ModelRecipe.Default.WithSamples(40, seed).Estimate(counter, trial.Lag, run);
            var row = ImpliedTimescale.Of(model, 1, 0.95, run)[0];
            return row.Lower <= trial.Simulator.Timescale && trial.Simulator.Timescale <= row.Upper;
        }

        // At a coverage of 95%, fewer than 35 of 40 hold with a chance of 1.4%.
        Assert.InRange(new RunContext().Map("", 40, Holds).Count(holds => holds), 35, 40);
    }

    [Fact]
    public void IntervalsHoldTheExactAnswersAndAreNoWiderThanNeeded()
    {
        var trial = new IntervalTrial(
            new Simulator(LatticeSystems.UnequalWells),
            ClusterCount: 20,
            LagsPerTimescale: 3,
            Timescales: 100
        );
        var runs = new RunContext().Map("", 100, trial.Run);
        Func<IntervalRun, Outcome>[] quantities =
        [
            run => run.Timescale,
            run => run.Populations[1],
            run => run.PassageTimes[0],
        ];
        foreach (var quantity in quantities)
        {
            Assert.InRange(Outcome.Coverage(runs.Select(quantity)), 0.88, 1);
            Assert.InRange(Outcome.RelativeWidth(runs.Select(quantity)), 0, 1.5);
        }
    }

    [Fact]
    public void ManySparseClustersHardlyWidenTheIntervalOfAPopulation()
    {
        // Both clusterings give the share of the frames, so their estimates scatter alike.
        var simulator = new Simulator(LatticeSystems.UnequalWells);
        double Width(int clusterCount)
        {
            var trial = new IntervalTrial(simulator, clusterCount, LagsPerTimescale: 100, Timescales: 100);
            var populations = new RunContext().Map("", 2, seed => trial.Run(seed).Populations[1]);
            return populations.Sum(population => Math.Log(population.Upper!.Value / population.Lower!.Value));
        }

        Assert.InRange(Width(500) / Width(30), 0.9, 1.25);
    }

    [Fact]
    public void SupportedAnalysesOfTheMuellerBrownPotentialHoldItsTimescale()
    {
        var runs = new RunContext().Map(
            "",
            10,
            new VerdictTrial(new Simulator(LatticeSystems.MuellerBrown), Timescales: 200).Run
        );
        var supported = Array.FindAll(runs, run => run.IsSupported);
        Assert.InRange(supported.Length, 8, 10);
        Assert.InRange(supported.Count(run => !run.Timescale!.HoldsExact), 0, 1);
    }

    [Fact]
    public void VeryShortRunsFromTheRareWellGiveItsPopulationOrSayWhyNot()
    {
        var trial = new VerdictTrial(new Simulator(LatticeSystems.Swarm with { SwarmLength = 20 }), Timescales: 300);
        foreach (var run in new RunContext().Map("", 4, trial.Run))
        {
            Assert.True(run.HoldsAllPopulations || !run.IsSupported, run.Description);
            Assert.Matches(@"of\s+the\s+frames,\s+but", run.Description);
        }
    }

    [Fact]
    public void DiffusionBetweenTwoWallsHasASlowProcessButNoSets()
    {
        foreach (
            var run in new RunContext().Map(
                "",
                4,
                new VerdictTrial(new Simulator(LatticeSystems.FlatBox), Timescales: 200).Run
            )
        )
        {
            Assert.True(run is { Status: AnalysisStatus.Tentative, HasSets: false }, run.Description);
            Assert.Contains("no barrier", run.Description, StringComparison.Ordinal);
            Expect.Close(run.Timescale!.Exact, run.Timescale.Estimate, relative: 0.3);
        }
    }
}
