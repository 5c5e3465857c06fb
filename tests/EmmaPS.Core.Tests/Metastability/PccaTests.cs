namespace EmmaPS.Tests;

public class PccaTests
{
    [Theory]
    [InlineData(new[] { 3, 5 })]
    [InlineData(new[] { 4, 2, 6 })]
    [InlineData(new[] { 30, 20, 50, 10, 40 })]
    public void WellsAreFoundAndOrderedByPopulation(int[] sizes)
    {
        var run = new RunContext();
        var sets = Pcca.Lump(Chains.Model(Chains.Wells(1e-5, sizes)), null, run);
        Assert.Empty(run.Warnings);
        Assert.Equal(
            sizes
                .Select((size, well) => Enumerable.Range(sizes[..well].Sum(), size).ToArray())
                .OrderByDescending(states => states.Length),
            sets.Sets.Select(set => set.States.ToArray())
        );
        Expect.Close(
            sizes.OrderDescending().Select(size => (double)size / sizes.Sum()),
            sets.Sets.Select(set => set.Population),
            1e-12
        );
        Assert.All(sets.MembershipRows().Where(row => row.IsAssigned), row =>
            Assert.InRange(row.Membership, 0.98, 1 + 1e-12)
        );
    }

    [Fact]
    public void ThousandsOfStatesAreLumpedByTheirOutermostOnes()
    {
        // Three stars of 1,600, 1,500 and 1,400 states, joined at their hubs.
        int[] hubs = [0, 1600, 3100, 4500];
        var links = Enumerable
            .Range(0, 4500)
            .Except(hubs)
            .Select(state => (hubs.Last(hub => hub < state), state, 1.0))
            .Concat([(0, 1600, 5.0), (1600, 3100, 5.0)]);
        var flows = SparseMatrix.FromEntries(
            4500,
            links.SelectMany(link =>
                new MatrixEntry[] { new(link.Item1, link.Item2, link.Item3), new(link.Item2, link.Item1, link.Item3) }
            )
        );
        var sets = Pcca.Lump(Chains.Model(flows.NormalizeRows()), 3, new RunContext());
        Assert.Equal([(0, 1600), (1600, 1500), (3100, 1400)], sets.Sets.Select(set => (set.States[0], set.StateCount)));
    }

    [Fact]
    public void ALifetimeIsThePopulationOverTheOutflow() =>
        Expect.Close(
            [5 / 1e-3, 3 / 1e-3],
            Pcca.Lump(Chains.Model(Chains.Wells(1e-3, 3, 5)), 2, new RunContext()).Sets.Select(set => set.Lifetime),
            relative: 1e-10
        );

    [Fact]
    public void AStateHalfwayBelongsToBothSets() =>
        Expect.Close(
            [1, 0, 0.5, 0.5, 0, 1],
            Pcca.Lump(Chains.Model([0.99, 0.01, 0], [0.3, 0.4, 0.3], [0, 0.01, 0.99]), 2, new RunContext())
                .Memberships.ToRows()
                .OrderByDescending(row => Math.Round(row[0], 6))
                .SelectMany(row => row),
            1e-10
        );

    [Theory]
    [InlineData(Estimator.Reversible)]
    [InlineData(Estimator.NonReversible)]
    public void MembershipsAreAPartitionOfUnity(Estimator estimator) =>
        Chains.Counts.ForAll(
            counts =>
            {
                var model = Chains.Estimate(counts, new() { Estimator = estimator });
                int count = Math.Min(4, counts.Length);
                if (new Spectrum(model.Chain, count, new RunContext(), SpectrumOrder.RealPart).Values.Length > count)
                    count++;
                var sets = Pcca.Lump(model, count, new RunContext());
                Assert.Equal(count, sets.SetCount);
                Assert.All(sets.Memberships.Values, value => Assert.InRange(value, 0, 1 + 1e-12));
                Assert.All(sets.Memberships.ToRows(), row => Expect.Close(1, row.Sum(), 1e-10));
                Expect.Close(1, sets.Sets.Sum(set => set.Population), 1e-12);
            },
            cases: 15
        );

    [Theory]
    [InlineData(3)]
    [InlineData(5)]
    public void MoreSetsThanGapsGiveAWarningAndNoEmptySet(int count)
    {
        var run = new RunContext();
        var sets = Pcca.Lump(Chains.Model(Chains.Wells(1e-3, 5, 5)), count, run);
        Assert.Contains(run.Warnings, warning => warning.Contains("no clear gap", StringComparison.Ordinal));
        Assert.Equal(count, sets.Sets.Count(set => set.StateCount > 0));
        Expect.Close(1, sets.Sets.Sum(set => set.Population), 1e-12);
    }

    [Fact]
    public void ARareStateThatIsAlmostAsSlowDoesNotBendTheSets()
    {
        // State 12 hangs on the middle well with 0.03% of the population. It relaxes only a little faster than the
        // third process, which multiplies its entry in that eigenvector.
        var moves = Chains
            .Wells(0.01, 4, 4, 4)
            .WithoutDiagonal()
            .Entries()
            .Concat([new(4, 12, 3e-5), new(12, 4, 0.0075)]);
        var sets = Pcca.Lump(Chains.Model(Chains.Moves(13, moves)), 3, new RunContext());
        Assert.Equal(
            ["0 1 2 3", "4 5 6 7", "8 9 10 11"],
            sets.Sets.Select(set => string.Join(' ', set.States.Except([12]))).Order()
        );
        Assert.All(sets.MembershipRows().Where(row => row.IsAssigned && row.State != 12), row =>
            Assert.InRange(row.Membership, 0.8, 1)
        );
    }

    [Fact]
    public void AComplexPairIsNotSplit() =>
        Expect.Error(
            "ComplexPairSplit",
            () => Pcca.Lump(Chains.Model(Chains.Ring(3, 0.2, 0)), 2, new RunContext()),
            "complex pair",
            "3 sets"
        );

    [Fact]
    public void ACycleOfWellsIsLumpedThroughItsComplexPair()
    {
        var moves = Chains
            .Wells(0, 4, 4, 4)
            .WithoutDiagonal()
            .Entries()
            .Concat([new(3, 4, 0.002), new(7, 8, 0.003), new(11, 0, 0.004)]);
        var sets = Pcca.Lump(Chains.Model(Chains.Moves(12, moves)), 3, new RunContext());
        Assert.Equal(["0 1 2 3", "4 5 6 7", "8 9 10 11"], sets.Sets.Select(set => set.States.ToString()));
    }

    [Fact]
    public void FramesGetTheirSet() =>
        Assert.Equal(
            [-1, 1, 1, 1, 0, 0, 0, 0, 0, 0, 1, -1],
            Pcca.Lump(Chains.Estimate([0, 2, 2, 2, 5, 5, 5, 5, 5, 5, 2, 9]), 2, new RunContext())
                .DiscreteTrajectories[0]
                .ToArray()
        );
}
