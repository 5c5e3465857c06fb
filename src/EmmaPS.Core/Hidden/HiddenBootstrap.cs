using System.Runtime.CompilerServices;

namespace EmmaPS;

/// <summary>The hidden models behind the error bars. State i of each is state i of the estimate.</summary>
internal sealed record HiddenSamples(IReadOnlyList<HiddenTables> Tables, int Seed);

/// <summary>
/// The Bayesian bootstrap over blocks of time, for a hidden model. The expected counts of each block get a random
/// weight, which the interleaved sequences share. Baum-Welch iteration then runs from the estimate until counts and
/// model agree again; this adds the error that comes from not seeing the hidden states.
/// </summary>
/// <param name="counts">The expected counts under the estimate.</param>
internal sealed class HiddenBootstrap(HiddenSteps steps, HiddenParameters counts, MarkovChain estimate, RunContext run)
{
    /// <summary>Fewer blocks would leave the variance itself uncertain by more than 20%.</summary>
    private const int FewestBlocks = 50;

    /// <summary>Frames this many slowest timescales apart tell nothing about each other.</summary>
    private const double TimescalesPerBlock = 5;

    /// <summary>
    /// Distant blocks are independent, so they can share a weight. A prime does not fall in step with runs.
    /// </summary>
    private const int MostWeights = 10_007;

    /// <summary>
    /// The variance of a weight is above 1, for the correlation that reaches across the end of a block.
    /// </summary>
    private const double WeightVariance = 1.15;

    /// <summary>A refit ends when one more iteration would move the counts by less, in standard errors.</summary>
    private const double Tolerance = 0.05;

    /// <summary>Or by less than this share of the first move, which is large for a model with many counts.</summary>
    private const double RelativeTolerance = 0.01;

    /// <summary>A refit that takes longer is moving along a direction that the data do not determine.</summary>
    private const int MostIterations = 100;

    public HiddenSamples Draw(int count, int seed)
    {
        int hiddenCount = counts.HiddenCount;
        double bytesEach = 3.0 * sizeof(double) * hiddenCount * (hiddenCount + counts.Emissions.RowCount) + 1000;
        MemoryBudget.Require(
            count * bytesEach,
            $"{count:N0} samples of {hiddenCount} hidden states",
            "Use a smaller -SampleCount."
        );

        var spectrum = new Spectrum(estimate, hiddenCount, run, SpectrumOrder.RealPart);
        long blockLength = BlockLength(spectrum);
        RandomStream[] streams = [.. Enumerable.Range(0, count).Select(sample => new RandomStream(seed, sample))];
        var unseen = new UnseenCrossings(SparseMatrix.FromDense(counts.Transitions), 1, estimate, spectrum);
        var refits = run.Map("Drawing samples", count, sample =>
        {
            var weights = DrawWeights(blockLength, streams[sample]);
            var added = unseen.AddTo(SparseMatrix.FromEntries(hiddenCount, []), streams[sample]);
            return Refit(weights, added.ToDense());
        });
        run.Note(
            $"{Phrase.Count(count, "sample")} from blocks of {Phrase.Count(blockLength, "frame")}, "
                + $"in {refits.Average(refit => refit.Iterations):F0} iterations each."
        );

        var leastSpread = new LeastSpread(counts, [.. refits.Select(refit => refit.Counts)], steps.Lag);
        HiddenTables Finish(int sample)
        {
            var widened = leastSpread.Widen(refits[sample].Counts, streams[sample]);
            return HiddenTables.Of(Maximization(widened, refits[sample].Added), run);
        }

        return new HiddenSamples(run.Map("Estimating samples", count, Finish), seed);
    }

    /// <summary>2 √c has a standard error of 1 for any count c, and no step can make its square negative.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double[] ToRoots(HiddenParameters counts)
    {
        double[] roots = [.. counts.Start, .. counts.Transitions.Values, .. counts.Emissions.Values];
        foreach (ref double value in roots.AsSpan())
            value = 2 * Math.Sqrt(value);
        return roots;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private HiddenParameters FromRoots(double[] roots)
    {
        var squares = counts.Zeros();
        int next = 0;
        foreach (double[] table in new[] { squares.Start, squares.Transitions.Values, squares.Emissions.Values })
        {
            foreach (ref double value in table.AsSpan())
            {
                value = roots[next] * roots[next] / 4;
                next++;
            }
        }

        return squares;
    }

    /// <summary>In frames. A block has to hold a crossing whole, with the frames that tell of it.</summary>
    private long BlockLength(Spectrum spectrum)
    {
        double slowest = steps.Lag * spectrum.Timescales[1];
        double length = Math.Min(TimescalesPerBlock * slowest, (double)steps.FrameCount / FewestBlocks);
        return (long)Math.Max(steps.Lag, length);
    }

    private TimeWeights DrawWeights(long blockLength, RandomStream random)
    {
        var weights = new double[Math.Min(MostWeights, steps.FrameCount / blockLength + 1)];
        for (int block = 0; block < weights.Length; block++)
            weights[block] = WeightVariance * random.NextGamma(1 / WeightVariance);
        return new TimeWeights(blockLength, weights);
    }

    /// <summary>The weighted counts that the model made from them gives back.</summary>
    /// <param name="added">
    /// Crossings that might have been seen. In the iteration each draws in those that the data could hide as well.
    /// </param>
    private Refitted Refit(TimeWeights weights, DenseMatrix added)
    {
        var mixing = new AndersonMixing();
        double[] roots = ToRoots(counts);
        double lastChange = double.PositiveInfinity;
        double tolerance = Tolerance;
        for (int iteration = 1; ; iteration++)
        {
            var model = Maximization(FromRoots(roots), added);
            var refitted = steps.Expectation(model, weights, run).Counts;
            double[] image = ToRoots(refitted);
            double[] residual = VectorMath.Combine([image, roots], [1, -1]);
            double change = VectorMath.Norm(residual);
            if (iteration == 1)
                tolerance = Math.Max(Tolerance, RelativeTolerance * change);
            if (change <= tolerance || iteration == MostIterations)
                return new Refitted(MatchStates(refitted), added, iteration);
            if (change > lastChange)
                mixing.Forget();
            lastChange = change;
            roots = Array.ConvertAll(mixing.Next(image, residual), Math.Abs);
        }
    }

    private HiddenParameters Maximization(HiddenParameters sample, DenseMatrix added)
    {
        var transitions = sample.Transitions.Copy();
        for (int state = 0; state < sample.HiddenCount; state++)
        {
            // An added crossing is a rate, and so grows with the time that the sample spends in the state.
            double time = sample.Transitions.Row(state).ToArray().Sum();
            double estimatedTime = counts.Transitions.Row(state).ToArray().Sum();
            VectorMath.AddScaled(transitions.Row(state), time / estimatedTime, added.Row(state));
        }

        return steps.Maximization(sample with { Transitions = transitions }, run);
    }

    /// <summary>
    /// States can trade places in a refit where they are much alike. Those whose emissions overlap most, by
    /// Σₒ √(p(o) q(o)), are paired first.
    /// </summary>
    private HiddenParameters MatchStates(HiddenParameters sample)
    {
        static DenseMatrix RootShares(DenseMatrix emitted) =>
            new(
                emitted.RowCount,
                emitted.ColumnCount,
                Array.ConvertAll(HiddenSteps.NormalizeColumns(emitted).Values, Math.Sqrt)
            );

        var overlaps = RootShares(counts.Emissions).Transpose().Multiply(RootShares(sample.Emissions));
        int[] order = [.. counts.Start.Select(_ => -1)];
        foreach (var pair in SparseMatrix.FromDense(overlaps).Entries().OrderByDescending(pair => pair.Value))
        {
            if (order[pair.Row] < 0 && !order.Contains(pair.Column))
                order[pair.Row] = pair.Column;
        }

        return sample.Reorder(order);
    }

    /// <param name="Counts">Without the added crossings.</param>
    private sealed record Refitted(HiddenParameters Counts, DenseMatrix Added, int Iterations);
}
