using System.Runtime.InteropServices;

namespace EmmaPS;

/// <summary>
/// How many frames of each state lie in each bin of one or two columns. Any weighting or colouring by state follows
/// from it with no further pass over the frames. Bins are numbered with the last axis running fastest.
/// </summary>
internal sealed class FrameHistogram
{
    /// <summary>By bin, then by state; the state is a position, or −1 for frames without one.</summary>
    private readonly (int Bin, int State, long Frames, double Shares)[] entries;

    private readonly TrajectorySet binned;

    private FrameHistogram(TrajectorySet binned, SurfaceAxis[] axes, (int, int, long, double)[] entries)
    {
        this.binned = binned;
        Axes = axes;
        this.entries = entries;
    }

    public SurfaceAxis[] Axes { get; }

    public int BinCount => Axes.Aggregate(1, (product, axis) => product * axis.Bins.BinCount);

    /// <param name="positions">The state of each frame, as in <see cref="LabelledFrames.Positions"/>.</param>
    /// <param name="shares">As in <see cref="LabelledFrames.Shares"/>.</param>
    public static FrameHistogram Of(
        IReadOnlyList<Trajectory> trajectories,
        int[][]? positions,
        SurfaceGrid grid,
        RunContext run,
        double[][]? shares = null
    )
    {
        var (frames, axes) = grid.Lay(trajectories, run);
        GridAxis[] bins = [.. axes.Select(axis => axis.Bins)];
        Dictionary<(int Bin, int State), (long Frames, double Shares)> total = [];
        static void Add(
            Dictionary<(int, int), (long Frames, double Shares)> sums,
            (int, int) key,
            long count,
            double share
        )
        {
            ref var sum = ref CollectionsMarshal.GetValueRefOrAddDefault(sums, key, out _);
            sum = (sum.Frames + count, sum.Shares + share);
        }

        frames.Reduce(
            "Binning frames",
            run,
            (block, values) =>
            {
                Dictionary<(int, int), (long Frames, double Shares)> part = [];
                for (int i = 0; i < block.Range.Count; i++)
                {
                    int bin = (int)GridPartition.CellOf(bins, values[(i * bins.Length)..]);
                    int state = Math.Max(-1, positions?[block.Trajectory][block.Range[i]] ?? -1);
                    if (bin >= 0)
                        Add(part, (bin, state), 1, shares?[block.Trajectory][block.Range[i]] ?? 1);
                }

                return part;
            },
            part =>
            {
                foreach (var (key, sum) in part)
                    Add(total, key, sum.Frames, sum.Shares);
            }
        );

        long inside = total.Values.Sum(sum => sum.Frames);
        if (inside == 0)
        {
            throw EmmaException.Argument(
                "InvalidRange",
                "No frame lies between -Minimum and -Maximum. Widen the range, or leave it out."
            );
        }

        if (inside < frames.FrameCount)
        {
            run.Warn(
                $"{frames.FrameCount - inside:N0} of {Phrase.Count(frames.FrameCount, "frame")} lie outside "
                    + "-Minimum and -Maximum, and are in no bin."
            );
        }

        static string Describe(SurfaceAxis axis) =>
            $"'{axis.Name}' ({axis.Bins.BinCount} bins from {axis.Bins.Minimum:G4} to {axis.Bins.Maximum:G4})";
        string ranges = string.Join(" and ", axes.Select(Describe));
        run.Note($"{Phrase.Count(inside, "frame")} over {ranges}.");
        return new FrameHistogram(
            frames,
            axes,
            [.. total.Select(entry => (entry.Key.Bin, entry.Key.State, entry.Value.Frames, entry.Value.Shares)).Order()]
        );
    }

    /// <summary>The weight in each bin.</summary>
    /// <param name="frameWeights">
    /// Of one frame of each state, and then frames with no state have none. Null counts every frame once.
    /// </param>
    public double[] Sum(double[]? frameWeights)
    {
        var sums = new double[BinCount];
        foreach (var (bin, state, frames, shares) in entries)
        {
            if (frameWeights is null)
                sums[bin] += frames;
            else if (state >= 0)
                sums[bin] += shares * frameWeights[state];
        }

        return sums;
    }

    /// <summary>By trajectory, from a further pass over the frames; negative for a frame outside the range.</summary>
    public int[][] BinOfEachFrame(RunContext run)
    {
        GridAxis[] bins = [.. Axes.Select(axis => axis.Bins)];
        int[][] binOf = [.. binned.Trajectories.Select(trajectory => new int[trajectory.FrameCount])];
        binned.ForEachBlock("Binning frames", run, (block, values) =>
        {
            for (int i = 0; i < block.Range.Count; i++)
                binOf[block.Trajectory][block.Range[i]] = (int)GridPartition.CellOf(bins, values[(i * bins.Length)..]);
        });
        return binOf;
    }

    /// <summary>The sum in each bin of the shares that were given for the frames.</summary>
    public double[] SumShares()
    {
        var sums = new double[BinCount];
        foreach (var entry in entries)
            sums[entry.Bin] += entry.Shares;
        return sums;
    }

    /// <summary>
    /// The mean in each bin of one value per state, such as an eigenvector or a committor; NaN where no frame has a
    /// state.
    /// </summary>
    public double[] Mean(double[] values, double[]? frameWeights)
    {
        double[] weights = frameWeights ?? [.. values.Select(_ => 1.0)];
        double[] weightedValues = [.. values.Zip(weights, (value, weight) => value * weight)];
        return [.. Sum(weightedValues).Zip(Sum(weights), (sum, weight) => sum / weight)];
    }

    /// <summary>
    /// The group of states, such as the metastable set, with the most weight in each bin; null where no frame has a
    /// state.
    /// </summary>
    public int?[] Dominant(IReadOnlyList<int> groupOfState, double[]? frameWeights)
    {
        var groups = new int?[BinCount];
        foreach (var bin in entries.Where(entry => entry.State >= 0).GroupBy(entry => entry.Bin))
        {
            groups[bin.Key] = bin.GroupBy(entry => groupOfState[entry.State])
                .MaxBy(group => group.Sum(entry => entry.Shares * frameWeights?[entry.State] ?? entry.Frames))!
                .Key;
        }

        return groups;
    }
}
