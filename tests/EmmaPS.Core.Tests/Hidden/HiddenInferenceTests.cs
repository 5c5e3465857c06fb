namespace EmmaPS.Tests;

public class HiddenInferenceTests
{
    private const int ObservedCount = 3;

    /// <summary>Ten steps pass one rescaling; more than four states take the general loops.</summary>
    [Theory]
    [InlineData(2, 10)]
    [InlineData(3, 10)]
    [InlineData(5, 6)]
    [InlineData(9, 4)]
    public void InferenceAgreesWithASumOverAllPaths(int hiddenCount, int length)
    {
        var model = RandomModel(hiddenCount);
        int[] observed = new[] { 0, 2, -1, 2, 1, 0, 2, 1, 1, 0 }[..length];

        // The steps are the frames 1, 3, 5 and so on, so blocks of 5 frames hold 2, 3, 2 and 3 of them.
        LaggedSequence[] sequence = [new(0, 1, 2, 1, observed)];
        var weights = new TimeWeights(5, [0.5, 2, 3]);
        double[] weightOfStep = [0.5, 0.5, 2, 2, 2, 3, 3, 0.5, 0.5, 0.5];

        var expected = model.Zeros();
        double total = 0;
        foreach (int[] path in AllPaths(hiddenCount, length))
        {
            double probability = Probability(model, path, observed);
            total += probability;
            expected.Start[path[0]] += weightOfStep[0] * probability;
            for (int t = 0; t < length; t++)
            {
                if (t > 0)
                    expected.Transitions[path[t - 1], path[t]] += weightOfStep[t] * probability;
                if (observed[t] >= 0)
                    expected.Emissions[observed[t], path[t]] += weightOfStep[t] * probability;
            }
        }

        var inference = HiddenInference.Of(model, new RunContext(), Simd.Widest);
        var (counts, logLikelihood) = inference.ExpectedCounts(sequence, weights);
        Expect.Close(Math.Log(total), logLikelihood, 1e-12);
        Expect.Close([.. Flat(expected).Select(count => count / total)], Flat(counts), 1e-12);
        int[] likeliest = AllPaths(hiddenCount, length).MaxBy(path => Probability(model, path, observed))!;
        Assert.Equal(likeliest, inference.Viterbi(sequence)[0]);
    }

    [Theory]
    [InlineData(3)]
    [InlineData(11)]
    public void EveryVectorWidthGivesTheSameBits(int hiddenCount)
    {
        var model = RandomModel(hiddenCount);
        var random = new RandomStream(2);
        int[] observed = [.. Enumerable.Range(0, 500).Select(_ => random.Next(ObservedCount))];
        LaggedSequence[] sequences = [new(0, 0, 1, 0, observed), new(1, 0, 1, 500, [1])];
        double[] Results(SimdWidth width)
        {
            var inference = HiddenInference.Of(model, new RunContext(), width);
            var (counts, logLikelihood) = inference.ExpectedCounts(sequences, TimeWeights.Equal);
            return [logLikelihood, .. Flat(counts), .. inference.Viterbi(sequences).SelectMany(path => path)];
        }

        Assert.Equal(Results(SimdWidth.Bits128), Results(SimdWidth.Bits256));
        Assert.Equal(Results(SimdWidth.Bits128), Results(SimdWidth.Bits512));
    }

    [Theory]
    [InlineData(0.25)]
    [InlineData(1e-30)]
    public void MillionsOfFramesDoNotUnderflow(double probability)
    {
        // With equal emissions the likelihood is their product.
        var blind = RandomModel(2) with
        {
            Emissions = DenseMatrix.Create(2, 2, (observed, _) => observed == 0 ? probability : 1 - probability),
        };
        var inference = HiddenInference.Of(blind, new RunContext(), Simd.Widest);
        var (counts, logLikelihood) = inference.ExpectedCounts(
            [new(0, 0, 1, 0, new int[3_000_000])],
            TimeWeights.Equal
        );
        Expect.Close(3e6 * Math.Log(probability), logLikelihood, relative: 1e-10);
        Expect.Close(3e6 - 1, counts.Transitions.Values.Sum(), relative: 1e-9);
    }

    private static double[] Flat(HiddenParameters tables) =>
        [.. tables.Start, .. tables.Transitions.Values, .. tables.Emissions.Values];

    private static HiddenParameters RandomModel(int hiddenCount)
    {
        var random = new RandomStream(1);
        DenseMatrix Columns(int rows, int columns) =>
            HiddenSteps.NormalizeColumns(DenseMatrix.Create(rows, columns, (_, _) => random.NextGamma(1)));
        var transitions = Columns(hiddenCount, hiddenCount).Transpose();
        return new HiddenParameters(Columns(hiddenCount, 1).Values, transitions, Columns(ObservedCount, hiddenCount));
    }

    private static IEnumerable<int[]> AllPaths(int hiddenCount, int length) =>
        length == 0
            ?
            [
                [],
            ]
            : AllPaths(hiddenCount, length - 1)
                .SelectMany(path => Enumerable.Range(0, hiddenCount).Select(state => path.Append(state).ToArray()));

    private static double Probability(HiddenParameters model, int[] path, int[] observed)
    {
        double probability = 1;
        for (int t = 0; t < path.Length; t++)
        {
            probability *= t == 0 ? model.Start[path[t]] : model.Transitions[path[t - 1], path[t]];
            probability *= observed[t] < 0 ? 1 : model.Emissions[observed[t], path[t]];
        }

        return probability;
    }
}
