namespace EmmaPS.Tests;

public class ComparisonTests
{
    /// <summary>The populations are 2/3 and 1/3.</summary>
    private static readonly MarkovModel Wild = Chains.Model([0.98, 0.02], [0.04, 0.96]);

    /// <summary>The populations are 1/3 and 2/3.</summary>
    private static readonly MarkovModel Mutant = Chains.Model([0.94, 0.06], [0.03, 0.97]);

    private static readonly double[] Differences =
    [
        -1 / 3.0,
        1 / 3.0,
        Math.Log(2),
        -Math.Log(2),
        -Math.Log(4),
        0.04,
        -0.01,
    ];

    [Fact]
    public void TwoMatricesDifferByTheirClosedForms()
    {
        var rows = Compare(Wild, Mutant);

        Assert.All(rows.Zip(Differences), pair => Assert.Equal(pair.Second, pair.First.Difference, 12));
        Assert.Equal(("0 > 1", "1/frames"), (rows[5].Name, rows[5].Unit));
        Assert.Equal(3, rows[5].Ratio!.Value, 12);
        Assert.All(rows, row => Assert.Null(row.Lower));
    }

    /// <summary>At 95%, fewer than 88 hits in 100 happen about once in 700 tries.</summary>
    [Fact]
    public void TheIntervalsHoldTheTrueDifferences()
    {
        static MarkovModel Estimate(MarkovModel exact, int seed) =>
            Chains.Estimate(Chains.Simulate(exact, 5000, seed), options: new() { SampleCount = 100, Seed = 1 });

        var trials = Enumerable
            .Range(0, 100)
            .Select(seed => Compare(Estimate(Wild, seed), Estimate(Mutant, 100 + seed)))
            .ToList();

        foreach (var (k, truth) in Differences.Index())
            Assert.InRange(trials.Count(rows => rows[k].Lower <= truth && truth <= rows[k].Upper), 88, 100);
        Assert.InRange(trials.Count(rows => rows[5].RatioLower <= 3 && 3 <= rows[5].RatioUpper), 88, 99);
    }

    private static List<ModelDifference> Compare(MarkovModel reference, MarkovModel other) =>
        new ModelComparison([(0, [0]), (1, [1])], SetNames.None, default, 0.95).Rows(
            [("wild", reference), ("mutant", other)],
            new RunContext()
        );
}
