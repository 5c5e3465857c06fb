namespace EmmaPS.Tests;

public class ReactiveFluxTests
{
    private static readonly RunContext Run = new();

    [Fact]
    public void OnAnEvenWalkTheCommittorIsLinear()
    {
        var model = Chains.Model(Chains.Line(11, _ => 0.25));
        var flux = Chains.Flux(model, [0], [10]);
        Expect.Close(
            Enumerable.Range(0, 11).Select(i => i / 10.0),
            flux.Committors(0.95, Run).Select(row => row.Forward),
            1e-14
        );
        Expect.Close(
            Enumerable.Range(0, 11).Select(i => 1 - i / 10.0),
            flux.Committors(0.95, Run).Select(row => row.Backward),
            1e-14
        );
        Expect.Close(0.25 / 11 / 10, flux.TotalFlux, relative: 1e-13);

        // Crossing link i takes (i + 1) / p steps.
        Expect.Close(55 / 0.25, Chains.PassageTime(model, 0, 10), relative: 1e-13);
    }

    [Fact]
    public void AHugeBarrierCostsNoAccuracy()
    {
        double Link(int i) => i is 20 or 60 ? 1e-18 : 0.3;
        var model = Chains.Model(Chains.Line(80, Link));
        Assert.All(model.Chain.Stationary, probability => Expect.Close(1.0 / 80, probability, relative: 1e-13));
        Expect.Close(
            Enumerable.Range(0, 79).Sum(i => (i + 1) / Link(i)),
            Chains.PassageTime(model, 0, 79),
            relative: 1e-12
        );
        Expect.Close(0.5, Chains.Flux(model, [0], [79]).Committors(0.95, Run).ElementAt(40).Forward, 1e-12);
    }

    [Fact]
    public void OnAOneWayRingTheCommittorsAreNotComplementary()
    {
        var rows = Chains.Flux(Chains.Model(Chains.Ring(4, 0.5, 0)), [0], [2]).Committors(0.95, Run).ToList();
        Assert.Equal([0, 1, 1, 0], rows.Select(row => row.Forward));
        Assert.Equal([1, 1, 0, 0], rows.Select(row => row.Backward));
    }

    [Theory]
    [InlineData(Estimator.Reversible)]
    [InlineData(Estimator.NonReversible)]
    public void FluxIsConservedAndFullyDecomposed(Estimator estimator) =>
        Chains.Counts.ForAll(counts =>
        {
            var model = Chains.Estimate(counts, new() { Estimator = estimator });
            int last = counts.Length - 1;
            var flux = Chains.Flux(model, [0], [last]);
            var edges = flux.Transitions(0.95, Run).ToList();
            Expect.Close(
                model.States.Select(state =>
                    state == 0 ? flux.TotalFlux
                    : state == last ? -flux.TotalFlux
                    : 0
                ),
                model.States.Select(state =>
                    edges.Sum(edge =>
                        edge.From == state ? edge.NetFlux
                        : edge.To == state ? -edge.NetFlux
                        : 0
                    )
                ),
                1e-12
            );

            // Between single states, one transition happens per round trip.
            Expect.Close(
                1 / (Chains.PassageTime(model, 0, last) + Chains.PassageTime(model, last, 0)),
                flux.TotalFlux,
                relative: 1e-11
            );
            Expect.Close(1 / Chains.PassageTime(model, 0, last), flux.Rate, relative: 1e-11);
            var pathways = flux.Pathways(1, int.MaxValue, Run).ToList();
            Expect.Close(1, pathways.Sum(pathway => pathway.Share), 1e-10);
            Assert.Equal(pathways.OrderByDescending(pathway => pathway.Flux), pathways);
            Assert.All(pathways, pathway => Assert.Equal((0, last), (pathway.States[0], pathway.States[^1])));
        });

    /// <summary>
    /// Of all paths, the representative one has the widest narrowest edge, then the widest second narrowest, and so on.
    /// </summary>
    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void EachPathwayIsTheWidestOfAllThatAreLeft(int seed)
    {
        const int Size = 9;
        var random = new RandomStream(seed);
        var widths = DenseMatrix.Create(Size, Size, (i, j) => i < j ? Math.Pow(random.NextDouble(), 8) : 0);
        double[] OnlyAt(int node) => [.. Enumerable.Range(0, Size).Select(i => i == node ? 100.0 : 0)];
        var network = new FluxNetwork(SparseMatrix.FromDense(widths), OnlyAt(0), OnlyAt(Size - 1));

        int[] PathOf(int mask) =>
            [0, .. Enumerable.Range(1, Size - 2).Where(i => (mask >> (i - 1) & 1) == 1), Size - 1];
        double[] RisingWidths(int[] path) => [.. path.Zip(path.Skip(1), (i, j) => widths[i, j]).Order(), 100];
        var byWidths = Comparer<double[]>.Create((x, y) => x.AsSpan().SequenceCompareTo(y));
        int[][] paths = [.. Enumerable.Range(0, 1 << (Size - 2)).Select(PathOf)];
        foreach (var (nodes, flux) in network.Pathways(Run))
        {
            Assert.Equal(paths.MaxBy(RisingWidths, byWidths), nodes);
            Assert.Equal(RisingWidths(nodes)[0], flux);
            foreach (var (from, to) in nodes.Zip(nodes.Skip(1)))
                widths[from, to] -= flux;
        }

        Assert.InRange(paths.Max(path => RisingWidths(path)[0]), 0, 1e-13);
    }

    [Fact]
    public void ParallelRoutesShareTheFluxLikeResistors()
    {
        var flux = Chains.Flux(Diamond(), [0], [3]);
        var pathways = flux.Pathways(1, int.MaxValue, Run).ToList();
        Assert.Equal(["0 2 3", "0 1 3"], pathways.Select(pathway => pathway.States.ToString()));
        Expect.Close([0.75, 0.25], pathways.Select(pathway => pathway.Share), 1e-12);
        Assert.Single(flux.Pathways(0.75, int.MaxValue, Run));
    }

    [Fact]
    public void SetsKeepTheirNumbersWhenTheFluxIsCoarseGrained()
    {
        var flux = Chains.Flux(
            Diamond(),
            [0],
            [3],
            [
                [1, 2],
                [3],
                [0],
            ]
        );
        Assert.Equal("2 0 1", Assert.Single(flux.Pathways(1, int.MaxValue, Run)).States.ToString());
        Expect.Close([0.5, 1, 0], flux.Committors(0.95, Run).Select(row => row.Forward), 1e-12);
        Assert.Equal("2 to 1", flux.ToString());
    }

    [Fact]
    public void SetsThatCutAcrossTheEndsStillCarryAllFlux()
    {
        var flux = Chains.Flux(
            Diamond(),
            [0],
            [3],
            [
                [0, 1],
                [2],
            ]
        );
        Assert.Equal(
            ["0 1 2", "0 2"],
            flux.Pathways(1, int.MaxValue, Run).Select(pathway => pathway.States.ToString())
        );
        Expect.Error(
            "SetsOverlap",
            () =>
                Chains.Flux(
                    Diamond(),
                    [0],
                    [3],
                    [
                        [0, 1],
                        [1, 2, 3],
                    ]
                ),
            "1"
        );
    }

    [Fact]
    public void ARateMatrixGivesTheRateOfTheJumpProcess()
    {
        // Through a short-lived intermediate: the passage time is (k₁₀ + k₁₂ + k₀₁) / (k₀₁ k₁₂).
        var model = GivenMatrix.FromRates(
            StateMatrix.Of(
                StateMatrix.FromRows(
                    [
                        [-1, 1, 0],
                        [200, -500, 300],
                        [0, 4, -4],
                    ],
                    ""
                )
            ),
            "ns",
            Run
        );
        var flux = Chains.Flux(model, [0], [2]);
        Expect.Close(300.0 / 501, flux.Rate, relative: 1e-12);
        Expect.Close(0.6, flux.Committors(0.95, Run).ElementAt(1).Forward, 1e-12);
        Expect.Error(
            "InvalidMatrix",
            () =>
                GivenMatrix.FromRates(
                    StateMatrix.Of(
                        StateMatrix.FromRows(
                            [
                                [0.9, 0.1],
                                [0.2, 0.8],
                            ],
                            ""
                        )
                    ),
                    "ns",
                    Run
                ),
            "sums to 0"
        );
    }

    [Fact]
    public void TheEndsMustNotOverlap() =>
        Expect.Error("EndsOverlap", () => Chains.Flux(Diamond(), [0, 1], [1, 3]), "state 1");

    private static MarkovModel Diamond() =>
        Chains.Model([0.6, 0.1, 0.3, 0], [0.1, 0.8, 0, 0.1], [0.3, 0, 0.4, 0.3], [0, 0.1, 0.3, 0.6]);
}
