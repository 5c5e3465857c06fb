namespace EmmaPS.Tests;

public class MppTests
{
    /// <summary>A line of four states with the populations 0.4, 0.1, 0.2 and 0.3, given by its flows.</summary>
    private static readonly MarkovModel TwoPairs = OfFlows(
        [0.335, 0.065, 0, 0],
        [0.065, 0.0255, 0.0095, 0],
        [0, 0.0095, 0.1255, 0.065],
        [0, 0, 0.065, 0.235]
    );

    /// <summary>T₁₁ = 0.255 and T₂₂ = 0.6275; each pair then stays with 1 − 0.0095 / 0.5 = 0.981.</summary>
    [Fact]
    public void ABranchMergesAtTheFirstLevelAboveItsMetastability()
    {
        var tree = Mpp.Lump(TwoPairs, 0.5, 0, new RunContext()).MergeTree;

        Assert.Equal([(1, 0), (2, 3)], tree.Take(2).Select(row => (row.State, row.Parent!.Value)));
        Assert.Equal([0.26, 0.63, 0.99, null], tree.Select(row => row.MergeLevel));
        Expect.Close([0.1, 0.2, 0.5, 1], tree.Select(row => row.BranchPopulation), absolute: 1e-12);
    }

    [Theory]
    [InlineData(0.2, 0, "0|1|2|3")]
    [InlineData(0.26, 0, "0 1|2|3")]
    [InlineData(0.63, 0, "0 1|2 3")]
    [InlineData(0.2, 0.2, "0 1|2|3")]
    [InlineData(0.2, 0.21, "0 1|2 3")]
    public void ASetHasTheLeastMetastabilityAndPopulation(double metastability, double population, string expected) =>
        Assert.Equal(expected, Lists(Mpp.Lump(TwoPairs, metastability, population, new RunContext())));

    /// <summary>State 0 leads to 1, and 1 to 2. All of the path merges into its end, not into the next state.</summary>
    [Fact]
    public void APathEndsAtTheFirstStableState()
    {
        var model = OfFlows([0, 1, 0, 0], [1, 0, 2, 0], [0, 2, 50, 1], [0, 0, 1, 90]);

        var tree = Mpp.Lump(model, 0.5, 0, new RunContext()).MergeTree;

        Assert.Equal([(0, 2, 0.01), (1, 2, 0.01)], tree.Take(2).Select(row => (row.State, row.Parent, row.MergeLevel)));
    }

    /// <summary>
    /// State 2 is rare and outlasts the merge of 1 into 0, so it merges into 0, but it leads only to 1.
    /// </summary>
    [Fact]
    public void AStrayBranchJoinsItsLikeliestSet()
    {
        var model = OfFlows([400, 100, 0], [100, 200, 0.1], [0, 0.1, 0.9]);

        var sets = Mpp.Lump(model, 0.5, 0.01, new RunContext());

        Assert.Equal((2, 0, 0.91), (sets.MergeTree[1].State, sets.MergeTree[1].Parent, sets.MergeTree[1].MergeLevel));
        Assert.Equal("0|1 2", Lists(sets));
    }

    [Fact]
    public void BarriersBelowRoundingStillEndInOneTree()
    {
        var sets = Mpp.Lump(OfFlows([1, 1e-20], [1e-20, 2]), 0.5, 0.005, new RunContext());

        Assert.Equal([1, null], sets.MergeTree.Select(row => row.MergeLevel));
    }

    [Fact]
    public void OneSetIsAnError()
    {
        var failure = Assert.Throws<EmmaException>(() => Mpp.Lump(TwoPairs, 0.99, 0, new RunContext()));

        Assert.Equal("NotMetastable", failure.Id);
    }

    [Fact]
    public void EveryStateMergesOnceAndEverySetHasTheLeastPopulation() =>
        Chains.Counts.ForAll(counts =>
        {
            var model = Chains.Model(StateMatrix.FromRows(counts, "").NormalizeRows());
            if (Mpp.TryLump(model, 0.05, 0.1, new RunContext()) is not { } sets)
                return;
            Assert.Equal(model.States, sets.MergeTree.Select(row => row.State).Order());
            Expect.Close(1, sets.MergeTree[^1].BranchPopulation, absolute: 1e-12);
            Assert.All(sets.Sets, set => Assert.True(set.Population > 0.1 - 1e-9));
        });

    private static MarkovModel OfFlows(params double[][] flows) =>
        new(
            StateIndex.Consecutive(flows.Length),
            MarkovChain.FromFlows(StateMatrix.FromRows(flows, "")),
            1,
            Timing.Frames
        );

    private static string Lists(MetastableSets sets) =>
        string.Join('|', sets.Positions.OrderBy(states => states[0]).Select(states => string.Join(' ', states)));
}
