using CsCheck;

namespace EmmaPS.Tests;

public class CrossValidationTests
{
    private static readonly RunContext Run = new();

    [Fact]
    public void FoldsShareNoFrameAndCoverTheData() =>
        Gen.Select(Gen.Int[100, 3000].Array[1, 5], Gen.Int[1, 9], Gen.Int[2, 6], Gen.Int)
            .ForAll(
                input =>
                {
                    var (lengths, lag, foldCount, seed) = input;
                    var folds = TimeBlocks.Folds(
                        [.. lengths.Select(length => ("", length))],
                        lag,
                        foldCount,
                        seed,
                        new RunContext()
                    );
                    Assert.All(folds, Assert.NotEmpty);
                    Assert.Equal(
                        lengths.SelectMany(
                            (length, trajectory) => Enumerable.Range(0, length).Select(frame => (trajectory, frame))
                        ),
                        folds
                            .SelectMany(fold => fold)
                            .SelectMany(block =>
                                Enumerable
                                    .Range(block.Range.Start, block.Range.Count)
                                    .Select(frame => (block.Trajectory, frame))
                            )
                            .Order()
                    );
                },
                cases: 10
            );

    [Fact]
    public void AChainScoresItsSquaredEigenvalues()
    {
        // The eigenvalues are 1, 0.9 and 0.7.
        int[] states = Chains.Simulate(Chains.Model(Chains.Line(3, _ => 0.1)), 100_000, 1);
        Expect.Close(1 + 0.81, new CrossValidation(new(1), 1).OfStates("", [Sample.States(states)], Run).Score, 0.01);
        Expect.Close(
            1 + 0.81 * 0.81 + 0.49 * 0.49,
            new CrossValidation(new(2)).OfStates("", [Sample.States(states)], Run).Score,
            0.02
        );
    }

    [Theory]
    [InlineData(6)]
    [InlineData(80)]
    public void StatesScoreAsTheirIndicatorFunctionsDo(int size)
    {
        var random = new RandomStream(1);
        int[] states =
        [
            .. Chains
                .Simulate(Chains.Model(Chains.Ring(size / 2, 0.45, 0.05)), 8000, 1)
                .Select(state => 2 * state + random.Next(2)),
        ];
        var validation = new CrossValidation(new(3), 2, 3, Seed: 4);
        var discrete = validation.OfStates("", [Sample.States(states)], Run);
        var linear = validation.OfFeatures(
            "",
            [
                Sample.Frames(
                    [.. states.SelectMany(state => Enumerable.Range(0, size).Select(i => i == state ? 1f : 0))],
                    size
                ),
            ],
            Run
        );
        Expect.Close(
            [linear.Score, linear.TrainingScore, linear.StandardError],
            [discrete.Score, discrete.TrainingScore, discrete.StandardError],
            1e-7
        );
    }

    [Fact]
    public void TooFewFramesAreRefused() =>
        Expect.Error(
            "TooFewFrames",
            () => new CrossValidation(new(4)).OfStates("", [Sample.States([0, 1, 0, 1, 1, 0, 1, 1, 0, 0])], Run),
            "-FoldCount"
        );
}
