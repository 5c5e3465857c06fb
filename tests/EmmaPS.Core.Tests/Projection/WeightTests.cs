namespace EmmaPS.Tests;

public class WeightTests
{
    private static readonly ProjectionOptions Whole = new(VarianceCutoff: 1);

    [Theory]
    [InlineData(3, 7)]
    [InlineData(30, 200)]
    [InlineData(410, 1000)]
    public void WholeWeightsActAsRepeatedPairs(int dimension, int batchLength)
    {
        const int Lag = 9;
        var frames = Series.Noise(160, dimension);
        double[][] rows = frames.Rows();
        double[] weights = [.. Enumerable.Range(0, rows.Length).Select(frame => (double)(frame % 4))];
        var estimator = new CovarianceEstimator(Lag)
        {
            BatchLength = batchLength,
            Weights = FrameWeights.Of([frames], [weights], null),
        };
        var covariance = estimator.Sum(frames);
        double[][] Repeated(int shift, int count) =>
            [.. Enumerable.Range(0, count).SelectMany(frame => Enumerable.Repeat(rows[frame + shift], frame % 4))];
        double[][] starts = Repeated(0, rows.Length - Lag);
        double[][] ends = Repeated(Lag, rows.Length - Lag);
        Expect.Close(Series.Mean(Repeated(0, rows.Length)), covariance.GetMean(), 1e-12);
        Expect.Close(Series.Covariance(starts, ends).Values, covariance.Pairs.Average().Values, 1e-12);
        Expect.Close(Series.Covariance(ends, ends).Values, covariance.Ends.Average().Values, 1e-12);
    }

    [Fact]
    public void PartsAddUpUnderABiasThatOverflows()
    {
        Trajectory[] runs = [Series.Noise(50, 2, seed: 1), Series.Noise(70, 2, seed: 2)];
        double[][] biases = [.. runs.Select((one, index) => one.Rows().Select(row => 5000 + index + row[0]).ToArray())];
        Covariance Sum(Range range) =>
            new CovarianceEstimator(2) { Weights = FrameWeights.Of(runs[range], biases[range], kT: 1) }.Sum(
                runs[range]
            );
        var whole = Sum(..);
        var merged = Covariance.Merge([Sum(..1), Sum(1..)]);
        Expect.Close(whole.GetVariance(), merged.GetVariance(), 1e-11);
        Expect.Close(whole.SymmetrizedLagged().Values, merged.SymmetrizedLagged().Values, 1e-11);
        Assert.Equal(whole.EffectiveFrameCount, merged.EffectiveFrameCount, 1e-9);
    }

    [Fact]
    public void KoopmanWeightsGiveTheEigenvalueOfTheChainFromAnyStart()
    {
        // P = [[0.9, 0.1], [0.2, 0.8]] has π = (2/3, 1/3) and λ = 0.7; four fifths of these pairs start in state 1.
        (int From, int To, int Count)[] pairs = [(0, 0, 9), (0, 1, 1), (1, 0, 8), (1, 1, 32)];
        Trajectory RunOf(int from, int to) => new double[][] { [from], [to] }.AsTrajectory();
        var set = TrajectorySet.Of([
            .. pairs.SelectMany(pair => Enumerable.Repeat(RunOf(pair.From, pair.To), pair.Count)),
        ]);
        var model = Projection.FitReweighted(set, 1, Whole, new RunContext());
        Assert.Equal(0.7, model.Eigenvalues[0], 1e-12);
        Assert.Equal(1.0 / 3, model.GetMean()[0], 1e-12);
    }

    [Theory]
    [InlineData(400, 20, 0.8, true)]
    [InlineData(400, 20, 0.2, false)]
    [InlineData(60, 1000, 1.0, false)]
    public void OnlyShortRunsOutOfEquilibriumAreReweighted(
        int runCount,
        int length,
        double startShare,
        bool isReweighted
    )
    {
        // State 1 is entered with probability 0.005 and left with 0.02, so its population is 0.2.
        var random = new RandomStream(1);
        Trajectory Simulate()
        {
            int state = random.NextDouble() < startShare ? 1 : 0;
            var rows = new double[length][];
            for (int frame = 0; frame < length; frame++)
            {
                rows[frame] = [state + 0.02 * random.NextGaussian(), random.NextGaussian(), random.NextGaussian()];
                if (random.NextDouble() < (state == 1 ? 0.02 : 0.005))
                    state = 1 - state;
            }

            return rows.AsTrajectory();
        }

        Trajectory[] runs = [.. Enumerable.Range(0, runCount).Select(_ => Simulate())];
        var extent = DataExtent.Of(runs.Select(one => one.FrameCount), Timing.Frames);
        var choice = ProjectionChoice.For(runs, extent, new AnalysisOptions(), new RunContext());
        Assert.Equal(isReweighted, choice.Choices.Exists(made => made.Name == "Reweighting"));
        Assert.Equal(0.2, choice.Components!.Projection.GetMean()[0], 0.1);
    }
}
