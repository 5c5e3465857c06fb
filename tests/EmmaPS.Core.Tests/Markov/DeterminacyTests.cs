namespace EmmaPS.Tests;

public class DeterminacyTests
{
    private const int Lag = 50;

    /// <summary>
    /// States 0, 1 and 2 are passed through in that order. One frame of the earlier state flickers up after each
    /// crossing, which connects them, though no run ever goes back.
    /// </summary>
    private static readonly DiscreteTrajectory[] OneWay =
    [
        .. Enumerable.Range(0, 3).Select(run => Crossing(0, 1, flickers: run == 0)),
        .. Enumerable.Range(0, 3).Select(run => Crossing(1, 2, flickers: run == 0)),
    ];

    [Theory]
    [InlineData(0)]
    [InlineData(100)]
    public void AWayBackThatWasNeverSeenIsUndetermined(int samples)
    {
        var model = Estimate(OneWay, Lag, samples);
        var run = new RunContext();
        var times = Passages(model, run);
        Assert.True(times[0].IsDetermined);
        Assert.InRange(times[0].Time, 100, 2000);
        Assert.Equal(
            (false, double.NaN, null, null),
            (times[1].IsDetermined, times[1].Time, times[1].Lower, times[1].Upper)
        );
        Expect.Warning(run, "do not determine the passage time from 2 to 0", "2,400 frames");
    }

    [Fact]
    public void AnUndeterminedFluxKeepsItsShares()
    {
        var flux = Chains.Flux(Estimate(OneWay, Lag, 50), [2], [0]);
        Assert.False(flux.IsDetermined);
        Assert.Equal(
            [double.NaN, double.NaN, null, null],
            [flux.Rate, flux.TotalFlux, flux.Lower, flux.TotalFluxUpper]
        );
        var pathway = Assert.Single(flux.Pathways(1, 10, new RunContext()));
        Assert.Equal((false, double.NaN), (pathway.IsDetermined, pathway.Flux));
        Expect.Close(1, pathway.Share, 1e-9);
        var edges = flux.Transitions(0.95, new RunContext()).ToList();
        Assert.All(edges, edge => Assert.True(double.IsNaN(edge.NetFlux) && !edge.IsDetermined));
        Expect.Close([1, 1], edges.Select(edge => edge.Share), 1e-9);
    }

    [Fact]
    public void AProjectedModelIsJudgedToo()
    {
        var sets = Pcca.Lump(Estimate(OneWay, Lag, 0), 3, new RunContext());
        var projected = MacrostateModel.Project(sets, new RunContext());
        Assert.Equal(double.NaN, Chains.PassageTime(projected, sets.SetOf[2], sets.SetOf[0]));
        Assert.InRange(Chains.PassageTime(projected, sets.SetOf[0], sets.SetOf[2]), 100, 2000);
    }

    [Fact]
    public void AHiddenStateThatIsNeverLeftHasNoLifetime()
    {
        // Each hidden state shows the other's observed state in one frame of ten.
        static int Show(int frame) => frame % 10 == 5 ? 1 - frame / 200 : frame / 200;
        var run = Sample.States([.. Enumerable.Range(0, 400).Select(Show)]);
        var observed = Estimate([.. Enumerable.Repeat(run, 5)], 1, 0);
        var hidden = new BaumWelch(observed, new RunContext()).Fit(2, true, 1000, 1e-9);

        var states = StatePopulation.Of(hidden.Model, null, default, 0.95, new RunContext()).ToList();
        Assert.Equal([false, true], states.Select(state => state.IsDetermined));
        Assert.Equal(double.NaN, states[0].Lifetime);
        Expect.Close(200, states[1].Lifetime, relative: 0.05);
        Assert.Equal(double.NaN, ((ISetsSource)hidden).MetastableSets.Sets[0].Lifetime);

        var exit = Transition.Of(hidden.Model, 0.95, new RunContext()).Single(row => row is { From: 0, To: 1 });
        Assert.Equal((false, double.NaN, double.NaN), (exit.IsDetermined, exit.Rate, exit.TransitionTime));
    }

    [Fact]
    public void ATimescaleBetweenTwoTrapsIsUndetermined()
    {
        // Runs fall from state 1 into 0 or 2, and only a flicker leads out again.
        DiscreteTrajectory[] falls =
        [
            .. Enumerable.Range(0, 6).Select(run => Crossing(1, 2 * (run % 2), flickers: run < 2, stay: 2000)),
        ];
        var model = Estimate(falls, 150, 0);
        var rows = ImpliedTimescale.Of(model, 2, 0.95, new RunContext());
        Assert.Equal([false, true], rows.Select(row => row.IsDetermined));
        Assert.Equal(double.NaN, rows[0].Timescale);
        Assert.InRange(rows[0].RawTimescale, 1e5, 1e7);
        Assert.False(MeanTimescale.Of(model, 2, 0.95, new RunContext()).IsDetermined);
    }

    [Fact]
    public void WellSampledShortStepsDetermineALongPassage()
    {
        // From each of eight states, runs of one step: 100 go up, 500 go down and 400 stay.
        const int States = 8;
        List<DiscreteTrajectory> runs = [];
        for (int state = 0; state < States; state++)
        {
            runs.AddRange(Enumerable.Repeat(Sample.States([state, Math.Min(state + 1, States - 1)]), 100));
            runs.AddRange(Enumerable.Repeat(Sample.States([state, Math.Max(state - 1, 0)]), 500));
            runs.AddRange(Enumerable.Repeat(Sample.States([state, state]), 400));
        }

        // The step up from state i takes 10 (1 + 5 + … + 5ⁱ) frames.
        double exact = Enumerable.Range(0, States - 1).Sum(i => 2.5 * (Math.Pow(5, i + 1) - 1));
        Assert.True(exact > 10 * 2 * runs.Count);
        Expect.Close(exact, Chains.PassageTime(Estimate([.. runs], 1, 0), 0, States - 1), relative: 1e-6);
    }

    [Fact]
    public void MatricesSamplesAndResamplesKeepTheirNumbers()
    {
        var model = Estimate(OneWay, Lag, 50);
        double ofMatrix = Chains.PassageTime(Chains.Model(model.Chain.Matrix, Lag), 2, 0);
        Assert.True(ofMatrix > 24_000);
        Expect.Close(ofMatrix, Determinacy.KeepingAllNumbers(() => Chains.PassageTime(model, 2, 0)), relative: 1e-9);
        Assert.All(Enumerable.Range(0, 50), i => Assert.True(Chains.PassageTime(model.GetSample(i), 2, 0) > 0));
    }

    private static DiscreteTrajectory Crossing(int from, int to, bool flickers, int stay = 200)
    {
        int[] states = [.. Enumerable.Repeat(from, 200), .. Enumerable.Repeat(to, stay)];
        if (flickers)
            states[^1] = from;
        return Sample.States(states);
    }

    private static MarkovModel Estimate(DiscreteTrajectory[] runs, int lag, int samples) =>
        ModelRecipe.Default.WithSamples(samples, 5).Estimate(new TransitionCounter(runs), lag, new RunContext());

    private static List<PassageTime> Passages(MarkovModel model, RunContext run) =>
        [.. PassageTime.Of(model, [new Reaction([0], [2]), new Reaction([2], [0])], 0.95, run)];
}
