namespace EmmaPS.Tests;

/// <summary>What the verdict says of each process, set and check.</summary>
public class AnalysisCheckTests
{
    private static readonly AnalysisOptions Sampled = new() { Seed = 1, SampleCount = 40 };

    [Fact]
    public void OneRareVisitDoesNotHideWhatTheDataDetermine()
    {
        // Two states exchange with t = 49.5 frames, and a third is visited once for 1,000.
        int[] pair = Chains.Simulate(Chains.Model([0.99, 0.01], [0.01, 0.99]), 50_000, 1);
        var analysis = Analyse([.. pair[..25_000], .. Enumerable.Repeat(2, 1000), .. pair[25_000..]], Sampled);
        Assert.True(
            analysis is { Status: AnalysisStatus.Tentative, SetCount: 3, Verdict.Converged: true },
            analysis.Describe()
        );
        Assert.Matches("do determine t3 = .* do not determine t2", analysis.Verdict.Summary);
        Assert.InRange(49.5, analysis.Timescales[1].Lower!.Value, analysis.Timescales[1].Upper!.Value);
        Assert.Equal(
            ["Transitions", "Set 2"],
            analysis.Checks.Where(check => check.Outcome == CheckOutcome.Failed).Select(check => check.Name)
        );
    }

    [Fact]
    public void APopulationFarFromTheShareOfFramesIsShownWithIt()
    {
        // Two runs leave state 0 for good, and only flickers connect the way back.
        int[] leaving =
        [
            .. Enumerable.Repeat(0, 4500),
            1,
            2,
            .. Enumerable.Repeat(3, 250),
            2,
            .. Enumerable.Repeat(3, 250),
        ];
        int[] flickering = [.. Enumerable.Repeat(0, 100), 1, 0, 1, 2, 1, .. Enumerable.Repeat(0, 100)];
        var analysis = AutomaticAnalysis.OfStates(
            [Sample.States(leaving), Sample.States(leaving), Sample.States(flickering)],
            Sampled with
            {
                Lag = new TimeValue(1),
            },
            new RunContext()
        );
        Assert.Equal(AnalysisStatus.InsufficientData, analysis.Status);
        Assert.Matches(@"90\.\d% of the frames, but [\d.]+% of the population", analysis.Verdict.Summary);
        Assert.Equal(CheckOutcome.Inconclusive, Check(analysis, "Populations").Outcome);
    }

    [Fact]
    public void ALargeDeviationWithinWideErrorsIsInconclusive()
    {
        // Stays of one fixed length are far from Markovian, but a dozen of them cannot prove it.
        int[] states = [.. Enumerable.Range(0, 12_000).Select(t => t / 1000 % 2)];
        var analysis = Analyse(states, Sampled with { Lag = new TimeValue(100) });
        Assert.True(analysis.Verdict.ChapmanKolmogorovDeviation > 0.15, analysis.Describe());
        Assert.NotEqual(CheckOutcome.Ok, Check(analysis, "Chapman-Kolmogorov").Outcome);

        var fewer = Analyse(states[..4000], Sampled with { Lag = new TimeValue(100) });
        Assert.True(
            fewer.Verdict is { ChapmanKolmogorovPassed: true, ChapmanKolmogorovDeviation: > 0.15 },
            fewer.Describe()
        );
        Assert.True(
            Check(fewer, "Chapman-Kolmogorov") is { Outcome: CheckOutcome.Inconclusive, Passed: false },
            fewer.Describe()
        );
    }

    [Fact]
    public void TheAdviceOnTheLagEndsAtTheLagThatTheAnalysisTakes()
    {
        int[] seen = Misassigned(0.003);
        int own = Analyse(seen, Sampled).Lag!.Value;
        string AdviceAt(int lag) => Analyse(seen, Sampled with { Lag = new TimeValue(lag) }).Verdict.NextStep;
        Assert.Contains($"-Lag of {own} frames", AdviceAt(1), StringComparison.Ordinal);
        Assert.Contains($"-Lag of {own} frames", AdviceAt(5), StringComparison.Ordinal);
        Assert.DoesNotContain("-Lag", AdviceAt(own), StringComparison.Ordinal);
    }

    [Fact]
    public void TheBiasOfAGivenLagIsPartOfTheInterval()
    {
        // Misassigning a share e of the frames adds 4 e / τ to the rate: 6% at this lag, which is above its error.
        var analysis = Analyse(Misassigned(0.0003), Sampled with { Lag = new TimeValue(10) });
        var statistical = ImpliedTimescale.Of(analysis.Model!, 1, 0.95, new RunContext())[0];
        Expect.Close(1.06, analysis.Timescales[0].Upper!.Value / statistical.Upper!.Value, 0.03);
        Assert.Contains("bias of the lag", Check(analysis, "Error bars").Finding, StringComparison.Ordinal);
    }

    [Fact]
    public void AGateThatTheStatesDoNotShowIsFoundInTheStays()
    {
        // States 0 and 1 exchange quickly, and 2 and 3 slowly. Only whether a state is even or odd is seen.
        var gated = Chains.Model(
            [0.9795, 0.02, 0.0005, 0],
            [0.02, 0.9795, 0, 0.0005],
            [0.0005, 0, 0.9945, 0.005],
            [0, 0.0005, 0.005, 0.9945]
        );
        var analysis = Analyse([.. Chains.Simulate(gated, 40_000, 1).Select(state => state % 2)], Sampled);
        Assert.Equal(CheckOutcome.Failed, Check(analysis, "Stays").Outcome);
        Assert.Equal(AnalysisStatus.Tentative, analysis.Status);
    }

    private static MarkovAnalysis Analyse(int[] states, AnalysisOptions options) =>
        AutomaticAnalysis.OfStates([Sample.States(states)], options, new RunContext());

    private static AnalysisCheck Check(MarkovAnalysis analysis, string name) =>
        Assert.Single(analysis.Checks, check => check.Name == name);

    /// <summary>Two states with t₂ = 499.5 frames, of whose frames a share has the wrong label.</summary>
    private static int[] Misassigned(double share)
    {
        var random = new RandomStream(2);
        int[] hidden = Chains.Simulate(Chains.Model([0.999, 0.001], [0.001, 0.999]), 500_000, 1);
        return [.. hidden.Select(state => random.NextDouble() < share ? 1 - state : state)];
    }
}
