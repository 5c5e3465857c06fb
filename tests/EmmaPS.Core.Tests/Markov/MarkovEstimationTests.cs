namespace EmmaPS.Tests;

public class MarkovEstimationTests
{
    private static readonly double[][] Lopsided =
    [
        [5, 2, 0],
        [1, 1, 1],
        [2, 5, 20],
    ];

    [Fact]
    public void TheModelKeepsTheLabelsOfTheConnectedStates()
    {
        var run = new RunContext();
        var model = Chains.Estimate([0, 2, 2, 2, 5, 5, 5, 2, 9], run: run);
        Assert.Equal([2, 5], model.States);
        Expect.Close([2.0 / 3, 1.0 / 3, 1.0 / 3, 2.0 / 3], model.Chain.Matrix.ToDense().Values, 1e-12);
        Expect.Close(3, Chains.PassageTime(model, 2, 5), 1e-12);
        Expect.Warning(run, "2 of 4 states", "50%", "75% of the counts");
        Expect.Error("StateNotConnected", () => Chains.PassageTime(model, 0, 5), "State 0", "not connected");
        Expect.Error("StateNotFound", () => Chains.PassageTime(model, 3, 5), "State 3");
        Assert.Equal([-1, 2, 2, 2, 5, 5, 5, 2, -1], model.DiscreteTrajectories[0].ToArray());
    }

    [Fact]
    public void AnEstimateThatIsCutShortIsStillAReversibleChain()
    {
        var run = new RunContext();
        var model = Chains.Estimate(Lopsided, new() { MaximumIteration = 1 }, run);
        Assert.False(model.Converged);
        Expect.Warning(run, "not converged");
        IsReversibleChain(model);
    }

    [Fact]
    public void TheReversibleEstimateSolvesTheLikelihoodEquations() =>
        Chains.Counts.ForAll(counts =>
        {
            // Prinz et al. 2011: xᵢⱼ = (cᵢⱼ + cⱼᵢ) / (cᵢ/πᵢ + cⱼ/πⱼ).
            var model = Chains.Estimate(counts);
            double[] pi = model.Chain.Stationary;
            var expected = DenseMatrix.Create(pi.Length, pi.Length, (i, j) =>
                (counts[i][j] + counts[j][i]) / (counts[i].Sum() / pi[i] + counts[j].Sum() / pi[j])
            );
            Assert.True(model.Converged);
            Expect.Close(expected.Values, model.Chain.Flows().ToDense().Values, relative: 1e-10);
            IsReversibleChain(model);
        });

    [Theory]
    [InlineData(12, 1e4)]
    [InlineData(8000, 1.01)]
    public void OnALineTheReversibleEstimateIsTheRowNormalizedOne(int size, double bias)
    {
        // Every chain without cycles is reversible. These counts are far from equilibrium: π spans over 30 orders of
        // magnitude.
        var counts = SparseMatrix.FromEntries(
            size,
            Enumerable
                .Range(0, size - 1)
                .SelectMany(i => new MatrixEntry[] { new(i, i + 1, bias), new(i + 1, i, 1), new(i, i, 3) })
        );
        var model = MarkovEstimation.Estimate(
            CountMatrix.Given(StateMatrix.Of(counts), 1, Timing.Frames),
            new(),
            new RunContext()
        );
        Assert.True(model.Converged);
        Expect.Close(counts.NormalizeRows().Values, model.Chain.Matrix.Values, relative: 1e-9);
    }

    [Fact]
    public void TheOtherEstimatorsNormalizeRows()
    {
        Expect.Close(
            [5.0 / 7, 2.0 / 7, 0],
            Chains.Estimate(Lopsided, new() { Estimator = Estimator.NonReversible }).ToArray()[0],
            1e-15
        );
        Expect.Close(
            [10.0 / 15, 3.0 / 15, 2.0 / 15],
            Chains.Estimate(Lopsided, new() { Estimator = Estimator.Symmetrized }).ToArray()[0],
            1e-15
        );
    }

    [Theory]
    [InlineData(Estimator.Reversible)]
    [InlineData(Estimator.NonReversible)]
    [InlineData(Estimator.Symmetrized)]
    public void RelabellingChangesNothingElse(Estimator estimator) =>
        Chains.Counts.ForAll(
            counts =>
            {
                int[] labels = [.. counts.Select((_, i) => 100 - 7 * i)];
                var plain = Chains.Estimate(counts, new() { Estimator = estimator });
                var renamed = Chains.Estimate(counts, new() { Estimator = estimator }, labels: labels);
                Expect.Close(plain.Chain.Stationary, plain.Chain.Matrix.LeftMultiply(plain.Chain.Stationary), 1e-14);
                Expect.Close(plain.Chain.Stationary, renamed.Chain.Stationary.Reverse(), 1e-12);
                Expect.Close(Chains.Timescales(plain, 1), Chains.Timescales(renamed, 1), relative: 1e-9);
                Expect.Close(Chains.PassageTime(plain, 0, 1), Chains.PassageTime(renamed, 100, 93), relative: 1e-9);
            },
            cases: 20
        );

    [Fact]
    public void AGivenStationaryDistributionIsMetWithTheMostLikelyMatrix()
    {
        var model = Chains.Estimate(
            [
                [90, 10],
                [5, 45],
            ],
            new()
            {
                StationaryDistribution = new Dictionary<int, double> { [0] = 1, [1] = 3 },
            }
        );
        IsReversibleChain(model);
        Expect.Close([0.25, 0.75], model.Chain.Stationary, 1e-12);

        // With p₁₀ = p₀₁ / 3, the likelihood 90 ln(1 − p) + 15 ln p + 45 ln(1 − p/3) is largest where 50 p² − 125 p +
        // 15 = 0.
        Expect.Close((125 - Math.Sqrt(125 * 125 - 3000)) / 100, model.Chain.Matrix[0, 1], 1e-8);
    }

    [Fact]
    public void GivingTheEstimatedDistributionChangesNothing() =>
        Chains.Counts.ForAll(
            counts =>
            {
                var free = Chains.Estimate(counts);
                var fixedModel = Chains.Estimate(
                    counts,
                    new() { StationaryDistribution = free.Chain.Stationary.Index().ToDictionary() }
                );
                Expect.Close(free.Chain.Matrix.ToDense().Values, fixedModel.Chain.Matrix.ToDense().Values, 1e-7);
            },
            cases: 20
        );

    [Fact]
    public void AGivenDistributionConnectsOneWayTransitionsAndFillsTheDiagonal()
    {
        var model = Chains.Estimate(
            [
                [0, 10],
                [0, 30],
            ],
            new()
            {
                StationaryDistribution = new Dictionary<int, double> { [0] = 0.8, [1] = 0.2 },
            }
        );
        Assert.True(model.Converged);

        // 10 ln x + 30 ln(0.2 − x) is largest at the flow x = 0.05.
        Expect.Close([0.9375, 0.0625, 0.25, 0.75], model.Chain.Matrix.ToDense().Values, 1e-7);
    }

    [Fact]
    public void ChosenStatesRestrictTheModel()
    {
        Assert.Equal([1, 2], Chains.Estimate(Lopsided, new() { States = [2, 1] }).States);
        Expect.Error("StateNotFound", () => Chains.Estimate(Lopsided, new() { States = [1, 8] }), "8");
    }

    [Fact]
    public void DataThatNeverReturnHaveNoModel() => Expect.Error("NotConnected", () => Chains.Estimate([0, 1, 2, 3]));

    [Fact]
    public void AGivenMatrixIsChecked()
    {
        Expect.Error("InvalidMatrix", () => Chains.Model([0.9, 0.2], [0.1, 0.8]), "state 0", "transpose");
        Expect.Error("InvalidMatrix", () => Chains.Model([1.1, -0.1], [0.2, 0.8]), "-0.1", "negative");
        Expect.Error("InvalidMatrix", () => Chains.Model([0.5, 0.5, 0], [0.2, 0.8, 0]), "square");
        Assert.True(Chains.Model(Chains.Ring(5, 0.2, 0.2)).IsReversible);
        Assert.False(Chains.Model(Chains.Ring(5, 0.2, 0.21)).IsReversible);
    }

    private static void IsReversibleChain(MarkovModel model)
    {
        var flows = model.Chain.Flows();
        Assert.All(model.Chain.Matrix.RowSums(), sum => Expect.Close(1, sum, 1e-14));
        Expect.Close(flows.ToDense().Values, flows.Transpose().ToDense().Values, relative: 1e-13);
    }
}
