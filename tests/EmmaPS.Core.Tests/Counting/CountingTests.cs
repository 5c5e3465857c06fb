using CsCheck;

namespace EmmaPS.Tests;

public class CountingTests
{
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void CountsMatchTheDefinition(bool manyStates) =>
        Gen.Select(
                manyStates
                    ? Gen.Int[-2, 40].Array[30, 60].Array[1, 3]
                    : Gen.OneOf(-1, 0, 3, 4, 70_000, int.MaxValue).Array[30, 60].Array[1, 3],
                Gen.Int[1, 7],
                Gen.Bool
            )
            .ForAll(input =>
            {
                var (runs, lag, sample) = input;
                var expected = runs.SelectMany(run => run.Zip(run.Skip(lag)).Where((_, t) => !sample || t % lag == 0))
                    .Where(pair => pair.First >= 0 && pair.Second >= 0)
                    .CountBy(pair => pair)
                    .OrderBy(entry => entry.Key)
                    .Select(entry => new CountedTransition(entry.Key.First, entry.Key.Second, entry.Value));
                Assert.Equal(expected, Count(runs, lag, sample ? CountMode.Sample : CountMode.Sliding).Transitions());
            });

    [Fact]
    public void FilesAreNotJoined() =>
        Assert.Equal(
            [
                [2, 0],
                [0, 2],
            ],
            Count([
                    [0, 0, 0],
                    [1, 1, 1],
                ])
                .ToArray()
        );

    [Fact]
    public void FramesAroundAnUnassignedOneAreNotJoined() =>
        Assert.Equal(
            [
                [1, 0],
                [0, 1],
            ],
            Count([
                    [0, 0, -1, 1, 1],
                ])
                .ToArray()
        );

    [Fact]
    public void ShortInputsAreNamedOnce()
    {
        var counter = new TransitionCounter([
            Sample.States(new int[3], "a"),
            Sample.States(new int[5], "b"),
            Sample.States(new int[8], "c"),
        ]);
        var run = new RunContext();
        Assert.Equal(3, counter.Count(5, CountMode.Sliding, 0, run).TotalCount);
        Expect.Warning(run, "'a'", "'b'");
        Expect.Error(
            "LagTooLong",
            () => counter.Count(8, CountMode.Sliding, 0, run),
            "lag is 8 frames",
            "only 8 frames"
        );
    }

    [Fact]
    public void OnlyUnassignedFramesAreAnError() => Expect.Error("NoTransitions", () => Count([
                [-1, -1, -1],
            ]));

    [Fact]
    public void ALongTrajectoryIsCountedAcrossItsPieces()
    {
        int[] states = [.. Enumerable.Range(0, 9_000_003).Select(t => t % 3)];
        Assert.Equal(
            [
                [3e6, 0, 0],
                [0, 3e6, 0],
                [0, 0, 3e6],
            ],
            Count([states], 3).ToArray()
        );
    }

    [Fact]
    public void ThePriorJoinsStatesInAdjacentFrames() =>
        Assert.Equal(
            [
                [0.5, 1.5, 1],
                [0.5, 0, 0.5],
                [0, 0.5, 0],
            ],
            Count(
                    [
                        [0, 0, 1, 2],
                    ],
                    2,
                    prior: 0.5
                )
                .ToArray()
        );

    [Fact]
    public void PartsAddUpToTheWholeWithOnePrior()
    {
        int[][] runs =
        [
            [1, 1, 2, 1, 2, 2],
            [2, 7, 7, 2, 7],
        ];
        Assert.Equal(
            Count(runs, 2, prior: 0.25).Transitions(),
            CountMatrix.Sum([.. runs.Select(run => Count([run], 2, prior: 0.25))]).Transitions()
        );
        Expect.Error("LagMismatch", () => CountMatrix.Sum([Count(runs, 1), Count(runs, 2)]));
    }

    [Fact]
    public void EffectiveCountsUndoRepeatedFrames()
    {
        int[] states = Chains.Simulate(Chains.Model([0.7, 0.3], [0.4, 0.6]), 20_000, seed: 1);
        int[] repeated = [.. states.SelectMany(state => Enumerable.Repeat(state, 10))];
        Expect.Close(20_000, Count([states], 1, CountMode.Effective).TotalCount, relative: 0.05);
        Expect.Close(20_000, Count([repeated], 10, CountMode.Effective).TotalCount, relative: 0.05);
    }

    [Fact]
    public void InefficiencyMatchesTheDirectSum() =>
        Gen.Int[0, 2]
            .Array[5, 60]
            .Select(seeds => seeds.SelectMany((state, i) => Enumerable.Repeat(state, 1 + i * 37 % 90)).ToArray())
            .ForAll(
                series =>
                {
                    double expected = series
                        .Distinct()
                        .Sum(target =>
                        {
                            double mean = series.Count(state => state == target) / (double)series.Length;
                            double[] x = [.. series.Select(state => (state == target ? 1 : 0) - mean)];
                            double Covariation(int shift) => x.Zip(x.Skip(shift), (a, b) => a * b).Sum();
                            return mean
                                / (
                                    1
                                    + 2
                                        * Enumerable
                                            .Range(1, x.Length)
                                            .Select(Covariation)
                                            .TakeWhile(value => value > 1e-12)
                                            .Sum(value => value / Covariation(0))
                                );
                        });
                    Expect.Close(expected, StatisticalInefficiency.OfRow(series, new RunContext()), relative: 1e-9);
                },
                cases: 5
            );

    [Fact]
    public void ComponentsAreTheMutuallyReachableStates() =>
        Gen.Int[-12, 2]
            .Array[81]
            .ForAll(entries =>
            {
                var graph = new DenseMatrix(9, 9, [.. entries.Select(entry => Math.Max(0.0, entry))]);
                var reach = DenseMatrix.Create(9, 9, (i, j) => i == j ? 1 : graph[i, j]);
                for (int squaring = 0; squaring < 4; squaring++)
                    reach = reach.Multiply(reach);
                int[] component = StrongComponents.Of(SparseMatrix.FromDense(graph));
                for (int i = 0; i < 81; i++)
                {
                    Assert.Equal(
                        reach[i / 9, i % 9] > 0 && reach[i % 9, i / 9] > 0,
                        component[i / 9] == component[i % 9]
                    );
                }
            });

    [Fact]
    public void AMinimumCountCutsRareLinks()
    {
        var counts = Count([
            [0, 1, 0, 1, 0, 2, 0, 1],
        ]);
        Assert.Equal(["0 1 2"], Connectivity.Rows(counts, 0).Select(set => set.States.ToString()));
        Assert.Equal(
            [("0 1", 5.0 / 7), ("2", 0)],
            Connectivity.Rows(counts, 2).Select(set => (set.States.ToString(), set.CountFraction))
        );
    }

    private static CountMatrix Count(int[][] runs, int lag = 1, CountMode mode = CountMode.Sliding, double prior = 0) =>
        new TransitionCounter([.. runs.Select(run => Sample.States(run))]).Count(lag, mode, prior, new RunContext());
}
