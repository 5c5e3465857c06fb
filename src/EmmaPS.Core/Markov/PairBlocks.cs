namespace EmmaPS;

/// <summary>
/// The first frames of all counted pairs, cut into blocks of about one length and numbered through the data.
/// </summary>
internal sealed class PairBlocks
{
    private readonly int[][] trajectories;
    private readonly int lag;
    private readonly int step;

    /// <summary>The number of each trajectory's first block, and at the end the number of all blocks.</summary>
    private readonly long[] firstBlocks;

    /// <param name="blockLength">In frames; at least the lag.</param>
    /// <param name="step">The frames from one pair to the next: 1, or the lag.</param>
    public PairBlocks(IEnumerable<int[]> trajectories, int lag, int step, int blockLength)
    {
        this.trajectories = [.. trajectories.Where(states => states.Length > lag)];
        this.lag = lag;
        this.step = step;
        firstBlocks = new long[this.trajectories.Length + 1];
        double withinBlocks = 0;
        double withinTrajectories = 0;
        foreach (var (number, states) in this.trajectories.Index())
        {
            int pairs = PairCount(states);
            int blocks = Math.Max(1, pairs / (blockLength / step));
            firstBlocks[number + 1] = firstBlocks[number] + blocks;
            withinBlocks += blocks * Overlap((double)pairs / blocks);
            withinTrajectories += Overlap(pairs);
        }

        ShareWithinBlocks = withinBlocks / withinTrajectories;
    }

    public long Count => firstBlocks[^1];

    /// <summary>
    /// The share of a slow process's variance that comes from two pairs of one block; the rest comes from pairs that
    /// overlap across the end of a block. It is 1 at a lag of one frame, and at least 2/3.
    /// </summary>
    public double ShareWithinBlocks { get; }

    private int PairsPerLag => lag / step;

    /// <summary>The blocks with the numbers first, first + stride, and so on.</summary>
    public IEnumerable<(int[] States, FrameRange Starts)> Every(int stride, int first)
    {
        int trajectory = 0;
        for (long block = first; block < Count; block += stride)
        {
            while (firstBlocks[trajectory + 1] <= block)
                trajectory++;
            int[] states = trajectories[trajectory];
            long blocks = firstBlocks[trajectory + 1] - firstBlocks[trajectory];
            long place = block - firstBlocks[trajectory];
            int start = (int)(place * PairCount(states) / blocks);
            int end = (int)((place + 1) * PairCount(states) / blocks);
            yield return (states, new FrameRange(start * step, end - start, step));
        }
    }

    private int PairCount(int[] states) => (states.Length - lag - 1) / step + 1;

    /// <summary>
    /// Σ max(0, τ − |s − t|) over all s and t among n successive pairs. The errors of two pairs are correlated by the
    /// time that they share, in which one crossing would show in both.
    /// </summary>
    private double Overlap(double n)
    {
        double tau = PairsPerLag;
        double shorter = Math.Min(n, tau);
        double longer = Math.Max(n, tau);
        return longer * shorter * shorter - shorter * (shorter * shorter - 1) / 3;
    }
}
