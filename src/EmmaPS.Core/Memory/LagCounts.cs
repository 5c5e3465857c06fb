using System.Runtime.CompilerServices;
using MathNet.Numerics.LinearAlgebra;

namespace EmmaPS;

/// <summary>
/// Counts at several lags, kept by blocks of time. The pairs of every lag start on the same frames, so that A in
/// T(t) = A exp(K t) is the same at all lags, also for runs that are not in equilibrium.
/// </summary>
internal sealed class LagCounts
{
    /// <summary>Blocks are dealt out in turn to this many groups, which share a weight. It is a prime.</summary>
    private const int MostGroups = 251;

    /// <summary>A block of so many longest lags holds nearly every excursion over a border whole.</summary>
    private const int LagsPerBlock = 4;

    /// <summary>Blocks are shortened, down to one longest lag, to give this many.</summary>
    private const int WantedBlocks = 100;

    /// <summary>Fewer blocks say nothing of the spread.</summary>
    private const int FewestBlocks = 5;

    private readonly int size;
    private readonly int[] lags;

    /// <summary>For each group: the counts of one lag after another, row by row.</summary>
    private readonly int[][] groups;

    private readonly double shareWithinBlocks;

    public LagCounts(IReadOnlyList<DiscreteTrajectory> trajectories, StateIndex index, int[] lags, RunContext run)
    {
        size = index.Count;
        this.lags = lags;
        int longest = lags[^1];
        long starts = trajectories.Sum(trajectory => Math.Max(0L, trajectory.FrameCount - longest));
        long blockLength = Math.Clamp(starts / WantedBlocks, longest, (long)LagsPerBlock * longest);
        var encoded = trajectories.Select(trajectory => index.Encode(trajectory.Labels));
        var blocks = new PairBlocks(encoded, longest, 1, (int)Math.Min(int.MaxValue, blockLength));
        int groupCount = (int)Math.Min(MostGroups, blocks.Count);
        MemoryBudget.Require(
            4.0 * groupCount * lags.Length * size * size,
            $"The counts at {lags.Length:N0} lags",
            "Use fewer lags."
        );
        groups = run.Map("Counting transitions", groupCount, group => Tally(blocks.Every(groupCount, group), run));
        shareWithinBlocks = blocks.ShareWithinBlocks;
    }

    /// <summary>The counts at each lag.</summary>
    public Matrix<double>[] Totals() => Sum([.. groups.Select(_ => 1.0)], new LagWindow(0, lags.Length - 1));

    public void RequireBlocks()
    {
        if (groups.Length >= FewestBlocks)
            return;
        throw EmmaException.Input(
            "TooFewBlocks",
            $"The data hold only {Phrase.Count(groups.Length, "stretch", "stretches")} as long as the longest lag, "
                + $"and error bars need {FewestBlocks}. Use shorter lags, or leave out -SampleCount."
        );
    }

    /// <summary>
    /// The counts within a window, with one random weight of mean 1 per group (the Bayesian bootstrap). All lags
    /// share the weights: their noise is nearly the same, and mostly cancels in the slope.
    /// </summary>
    public Matrix<double>[] Draw(LagWindow window, RandomStream random)
    {
        // The groups' deviations from their own mean understate those from the true one by (n − 1) / n.
        double variance = groups.Length / (groups.Length - 1.0) / shareWithinBlocks;
        return Sum([.. groups.Select(_ => variance * random.NextGamma(1 / variance))], window);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Matrix<double>[] Sum(double[] weights, LagWindow window)
    {
        int cells = size * size;
        var sums = new double[(window.Last - window.First + 1) * cells];
        for (int group = 0; group < groups.Length; group++)
        {
            var counts = groups[group].AsSpan(window.First * cells, sums.Length);
            for (int cell = 0; cell < sums.Length; cell++)
                sums[cell] += weights[group] * counts[cell];
        }

        return [.. sums.Chunk(cells).Select(counts => Matrix<double>.Build.DenseOfRowMajor(size, size, counts))];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int[] Tally(IEnumerable<(int[] States, FrameRange Starts)> blocks, RunContext run)
    {
        var counts = new int[lags.Length * size * size];
        foreach (var (states, starts) in blocks)
        {
            var origins = states.AsSpan(starts.Start, starts.Count);
            for (int k = 0; k < lags.Length; k++)
            {
                run.ThrowIfCancelled();
                var targets = states.AsSpan(starts.Start + lags[k], starts.Count);
                var table = counts.AsSpan(k * size * size, size * size);
                for (int i = 0; i < origins.Length; i++)
                {
                    if ((origins[i] | targets[i]) >= 0)
                        table[origins[i] * size + targets[i]]++;
                }
            }
        }

        return counts;
    }
}
