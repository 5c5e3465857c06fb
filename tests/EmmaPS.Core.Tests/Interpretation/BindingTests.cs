namespace EmmaPS.Tests;

public class BindingTests
{
    private static readonly BindingSimulation Usual = new(OnRate: 2e9, OffRate: 1e7);

    /// <summary>At 95%, more than 5 misses in 40 happen about once in 70 tries.</summary>
    [Fact]
    public void TheIntervalsHoldTheKnownConstants()
    {
        BindingKinetics[] rows =
        [
            .. Enumerable.Range(0, 40).Select(seed => Estimate(Usual.Run(4, 1500, seed), lag: 2)),
        ];

        Assert.InRange(rows.Count(row => row.OnRateLower <= 2e9 && 2e9 <= row.OnRateUpper), 35, 40);
        Assert.InRange(rows.Count(row => row.OffRateLower <= 1e7 && 1e7 <= row.OffRateUpper), 35, 40);
        Assert.InRange(
            rows.Count(row => row.FreeEnergyLower <= Usual.FreeEnergy && Usual.FreeEnergy <= row.FreeEnergyUpper),
            35,
            40
        );

        // About 36 events give a factor of two from end to end.
        Assert.InRange(rows.Average(row => row.OnRateUpper / row.OnRateLower), 1.7, 2.6);
    }

    [Fact]
    public void RunsMayDifferInTheirSolventButNotInTheirLigands()
    {
        var first = Usual.Run(1, 2000, 1);
        var same = Estimate([.. first, .. Usual.Run(1, 2000, 2)], lag: 1);
        var solvated = Estimate([.. first, .. (Usual with { WaterCount = 5 }).Run(1, 2000, 2)], lag: 1);
        Assert.Equal((same.OnRate, same.OffRate), (solvated.OnRate, solvated.OffRate));

        var crowded = (Usual with { LigandCount = 2 }).Run(1, 2000, 2);
        Expect.Error("AtomCountMismatch", () => Estimate([.. first, .. crowded], lag: 1), "another amount of LIG");
    }

    [Fact]
    public void ALongLagDoesNotSlowTheRates()
    {
        var fast = new BindingSimulation(OnRate: 1e10, OffRate: 5e7);

        var row = Estimate(fast.Run(2, 20_000, 1), lag: 8);

        // The inverse passage times alone are 37% too low.
        Assert.InRange(row.OnRate, 0.88e10, 1.12e10);
        Assert.InRange(row.OffRate, 4.4e7, 5.6e7);
    }

    [Theory]
    [InlineData(1, false, "LIG")]
    [InlineData(3, false, "LIG")]
    [InlineData(1, true, "chain B")]
    public void TheLigandItsConcentrationAndItsEventsAreFound(int copies, bool isPeptide, string name)
    {
        var system = Usual with { LigandCount = copies, IsPeptide = isPeptide };
        var runs = system.Run(2, 2000, 1);
        int Steps(int from, int to) =>
            runs.Sum(run => run.Labels.Zip(run.Labels.Skip(1)).Count(pair => pair == (from, to)));

        var row = Estimate(runs, lag: 1);

        Assert.Equal((name, copies, "GLY1, GLY2, GLY3"), (row.Ligand, row.LigandCount, row.Site));
        Assert.Equal(system.Concentration, row.Concentration, 8);
        Assert.Equal((Steps(0, 1), Steps(1, 0)), (row.BindingCount, row.UnbindingCount));
        Assert.Equal(("1", "0", BindingMethod.Model), ($"{row.BoundSets}", $"{row.FreeSets}", row.Method));
    }

    [Fact]
    public void WithoutUnbindingThereIsOnlyABound()
    {
        var runs = new BindingSimulation(OnRate: 2e9, OffRate: 0).Run(20, 100, 1);
        var model = ModelRecipe.Default.Estimate(new TransitionCounter(runs), 1, new RunContext());
        double boundSeconds = 1e-9 * runs.Sum(run => Math.Max(0, run.Labels.Sum() - 1));
        var run = new RunContext();

        var row = BindingEstimation.Of(model, null, new BindingOptions(), run);

        // No event in the time T has the probability exp(−kT), which is 2.5% at the bound.
        Assert.Equal((double.NaN, 0, 0), (row.OffRate, row.OffRateLower, row.UnbindingCount));
        Assert.Equal(0.025, Math.Exp(-row.OffRateUpper * boundSeconds), 6);
        Assert.Equal((double.NaN, double.NegativeInfinity), (row.FreeEnergy, row.FreeEnergyLower));
        Assert.InRange(row.FreeEnergyUpper, -25, -10);
        Assert.InRange(2e9, row.OnRateLower, row.OnRateUpper);
        Assert.Contains("never leaves", Assert.Single(run.Warnings), StringComparison.Ordinal);
        Assert.Contains("OffRate     below", row.Describe(), StringComparison.Ordinal);
    }

    [Fact]
    public void AnUnbindingCountsThoughItEndsInAStateOutsideTheModel()
    {
        var run = Usual.Run(1, 2000, 1)[0];
        int lastBound = Array.LastIndexOf(run.Labels, 1, Array.LastIndexOf(run.Labels, 0));
        var cut = run.Thin(new FrameRange(0, lastBound + 2));

        // State 2 holds a bound frame and the free one after them, so it is neither bound nor free.
        int[] labels = [.. cut.Labels.Select((state, frame) => frame > lastBound - 1 ? 2 : state)];

        Assert.Equal(
            Estimate([cut], lag: 1).UnbindingCount,
            Estimate([cut.Relabel(labels, null)], lag: 1).UnbindingCount
        );
    }

    [Fact]
    public void SetsAndTheirProcessAreDescribedByThePlaceOfTheLigand()
    {
        var sets = SetsOf(Usual.Run(1, 2000, 1), lag: 1);

        var words = SetDescriptions.Of(sets, new RunContext())!;

        Assert.Equal(["LIG free", "LIG at GLY1, GLY2, GLY3"], words.Sets.AsEnumerable());
        Assert.Equal("from LIG free to LIG at GLY1, GLY2, GLY3", Assert.Single(words.Changes));
    }

    private static MetastableSets SetsOf(DiscreteTrajectory[] runs, int lag)
    {
        var run = new RunContext();
        var model = ModelRecipe.Default.WithSamples(100, 1).Estimate(new TransitionCounter(runs), lag, run);
        return GivenSets.Lump(
            model,
            [
                [0],
                [1],
            ],
            SetNames.None,
            run
        );
    }

    private static BindingKinetics Estimate(DiscreteTrajectory[] runs, int lag)
    {
        var sets = SetsOf(runs, lag);
        return BindingEstimation.Of(sets.Model, sets, new BindingOptions(), new RunContext());
    }
}
