using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace EmmaPS;

/// <summary>
/// Count matrices that the same simulation could have given: the Bayesian bootstrap (Rubin 1981) over short blocks of
/// time. Each block of pairs gets a random weight of mean 1. One crossing of a barrier is counted by a lag's worth of
/// sliding pairs, in many different entries, and the weight moves them all together. With blocks of one frame, each
/// entry is nearly gamma distributed with its count as the shape, as in the posterior.
/// </summary>
internal sealed class BlockBootstrap
{
    /// <summary>
    /// Blocks are dealt out in turn to this many groups, which share a weight. The errors of distant blocks are
    /// independent, so the variance stays the same within about 5%. A prime does not fall in step with equal runs.
    /// </summary>
    private const int MostGroups = 1009;

    /// <summary>
    /// On the variance, for what no short block can show: the memory that is left in the states. It widens
    /// intervals by 7%, and was chosen with the calibration of docs/methods/error-bars.md.
    /// </summary>
    private const double Margin = 1.15;

    /// <summary>Up to this many states can each be a basin.</summary>
    private const int FewStates = 12;

    /// <summary>
    /// A tenth of the slowest timescale holds a crossing of a barrier of a few kT, and seldom a whole stay.
    /// </summary>
    private const int BlocksPerTimescale = 10;

    /// <summary>With fewer frames per state, most steps of a crossing are counted only once.</summary>
    private const int SparseFramesPerState = 100;

    /// <summary>Each cut through a crossing then makes a bottleneck, so the blocks are longer still.</summary>
    private const int SparseBlocksPerTimescale = 4;

    /// <summary>Keeps the blocks short where the slowest process is seen only once or twice.</summary>
    private const int FewestBlocks = 200;

    /// <summary>For each entry, the part of it that is the prior.</summary>
    private readonly double[] pseudocounts;

    /// <summary>For each entry, what one pair adds to it: less than 1 in effective counts.</summary>
    private readonly double[] countPerPair;

    private readonly List<Group> groups = [];

    /// <summary>The variance of a weight.</summary>
    private readonly double variance;

    /// <param name="blockLength">In frames; at least the lag.</param>
    /// <param name="whole">Counted from trajectories.</param>
    /// <param name="kept">The positions of the model's states in it.</param>
    public BlockBootstrap(CountMatrix whole, int[] kept, int blockLength, RunContext run)
    {
        Counts = whole.Matrix.Submatrix(kept);
        var index = whole.Index.Subset(kept);
        Trajectories = [.. whole.DiscreteTrajectories.Select(trajectory => index.Encode(trajectory.Labels))];
        int step = whole.CountMode == CountMode.Sample ? whole.Lag : 1;
        var pairs = new double[Counts.Values.Length];
        var starts = new PairBlocks(Trajectories, whole.Lag, step, blockLength);
        int groupCount = (int)Math.Min(MostGroups, starts.Count);
        run.MapInOrder(
            "Cutting the trajectories into blocks",
            groupCount,
            group => Tally(starts.Every(groupCount, group), whole.Lag),
            group => Keep(group, pairs)
        );

        var observed = whole.Observed.Submatrix(kept);
        double[] observedCounts = Counts.Map((from, to, _) => observed[from, to]).Values;
        countPerPair = [.. observedCounts.Zip(pairs, (count, number) => number == 0 ? 0 : count / number)];
        pseudocounts = [.. Counts.Values.Zip(observedCounts, (total, count) => total - count)];

        // The blocks' deviations from their own mean understate those from the true one by (n − 1) / n.
        double fewBlocks = groups.Count / Math.Max(1, groups.Count - 1.0);
        variance = Margin * fewBlocks / starts.ShareWithinBlocks;
        CountsPerLag = (double)whole.Lag / step * observedCounts.Sum() / Math.Max(1, pairs.Sum());
    }

    /// <summary>The counts that are resampled, with the prior.</summary>
    public SparseMatrix Counts { get; }

    /// <summary>The model's position of each frame; negative for a state that it does not have.</summary>
    public int[][] Trajectories { get; }

    /// <summary>What the pairs of one lag add to the counts, and so what one crossing of a barrier adds.</summary>
    public double CountsPerLag { get; }

    /// <summary>
    /// In frames. Between a few states, a crossing is one step, and one lag holds it. Among many clusters it is a path
    /// through states that are seldom seen. Weights that changed along the path would make bottlenecks of them, and every
    /// sample slower than the estimate, so the blocks are then long enough to hold most crossings whole.
    /// </summary>
    /// <param name="spectrum">Of the estimate, by falling real part.</param>
    public static int BlockLength(CountMatrix counts, int stateCount, Spectrum spectrum)
    {
        if (stateCount <= FewStates)
            return counts.Lag;
        double slowest = counts.Lag * Spectrum.Timescale(Math.Max(0, spectrum.Values[1].Real));
        double frames = counts.DiscreteTrajectories.Sum(trajectory => (double)trajectory.FrameCount);
        bool isSparse = frames / stateCount < SparseFramesPerState;
        double wanted = slowest / (isSparse ? SparseBlocksPerTimescale : BlocksPerTimescale);
        return (int)Math.Max(counts.Lag, Math.Min(wanted, frames / FewestBlocks));
    }

    /// <summary>The same entries as the counts have, all above 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public SparseMatrix Draw(RandomStream random)
    {
        var values = new double[countPerPair.Length];
        foreach (var (entries, pairs) in groups)
        {
            double weight = Weight(random);
            for (int k = 0; k < entries.Length; k++)
                values[entries[k]] += weight * pairs[k];
        }

        for (int entry = 0; entry < values.Length; entry++)
        {
            double prior = pseudocounts[entry] > 0 ? random.NextGamma(pseudocounts[entry]) : 0;
            values[entry] = Math.Max(Posterior.SmallestWeight, values[entry] * countPerPair[entry] + prior);
        }

        return Counts.WithValues(values);
    }

    /// <summary>
    /// An exponential variate times a gamma variate of the variance s, which together have the variance 1 + 2 s. One
    /// gamma variate would be near 0 too often, and make traps of states with few exits.
    /// </summary>
    private double Weight(RandomStream random)
    {
        double s = (variance - 1) / 2;
        return -Math.Log(random.NextDouble()) * s * random.NextGamma(1 / s);
    }

    private void Keep(Group group, double[] pairs)
    {
        if (group.Entries.Length > 0)
            groups.Add(group);
        for (int k = 0; k < group.Entries.Length; k++)
            pairs[group.Entries[k]] += group.Pairs[k];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Group Tally(IEnumerable<(int[] States, FrameRange Starts)> blocks, int lag)
    {
        Dictionary<(int From, int To), int> pairs = [];
        foreach (var (states, starts) in blocks)
        {
            for (int i = 0; i < starts.Count; i++)
            {
                int from = states[starts[i]];
                int to = states[starts[i] + lag];
                if (from >= 0 && to >= 0)
                    CollectionsMarshal.GetValueRefOrAddDefault(pairs, (from, to), out _)++;
            }
        }

        var group = new Group(new int[pairs.Count], [.. pairs.Values]);
        int next = 0;
        foreach (var (from, to) in pairs.Keys)
        {
            group.Entries[next] = Counts.RowStarts[from] + Counts.ColumnsOf(from).BinarySearch(to);
            next++;
        }

        return group;
    }

    /// <summary>The entries of the counts that a group of blocks adds to, and its number of pairs in each.</summary>
    private sealed record Group(int[] Entries, int[] Pairs);
}
