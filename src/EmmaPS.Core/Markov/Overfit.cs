using System.Runtime.CompilerServices;

namespace EmmaPS;

/// <summary>
/// With few frames per cluster, the slowest eigenvector follows each crossing in smaller steps than a new one would
/// take, and the reversible estimate makes the process too slow. It then answers a surplus of crossings in one
/// direction with too large a shift of the populations. Random weights make such a surplus, though a long trajectory
/// never can, so the samples would scatter more than the estimates of independent simulations do.
/// </summary>
internal static class Overfit
{
    /// <summary>The share of a sample's shift of the populations that the trajectories bear out, at most 1.</summary>
    /// <param name="kept">The positions of the model's states in the counts.</param>
    /// <param name="spectrum">Of the reversible estimate, by falling eigenvalue.</param>
    /// <param name="blockLength">In frames: long enough to hold most crossings whole.</param>
    public static double ShareOfShift(CountMatrix counts, int[] kept, Spectrum spectrum, int blockLength)
    {
        if (blockLength <= counts.Lag)
            return 1;
        var index = counts.Index.Subset(kept);
        int[][] trajectories = [.. counts.DiscreteTrajectories.Select(trajectory => index.Encode(trajectory.Labels))];
        double[] mode = [.. spectrum.Right[1].Select(value => value.Real)];
        double timescale = counts.Lag * Spectrum.Timescale(spectrum.Values[1].Real);

        // In a Markov process, the mean of (ψ(t + s) − ψ(t))² is proportional to 1 − e^(−s / t₂).
        double Speed(int span) => MeanSquaredStep(trajectories, mode, span) / (1 - Math.Exp(-span / timescale));
        double share = Speed(counts.Lag) / Speed(blockLength);
        if (double.IsNaN(share) || share >= 1)
            return 1;

        // The surplus that is left at the ends of the runs is real, and so is the estimate's answer to it.
        double frames = trajectories.Sum(states => (double)states.Length);
        double atEnds = trajectories.Sum(states => timescale * (1 - Math.Exp(-states.Length / timescale))) / frames;
        return Math.Sqrt(atEnds + (1 - atEnds) * share * share);
    }

    /// <summary>NaN if no trajectory is longer than the span.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double MeanSquaredStep(int[][] trajectories, double[] mode, int span)
    {
        double sum = 0;
        long pairs = 0;
        foreach (int[] states in trajectories)
        {
            for (int frame = span; frame < states.Length; frame++)
            {
                int from = states[frame - span];
                int to = states[frame];
                if (from < 0 || to < 0)
                    continue;
                double step = mode[to] - mode[from];
                sum += step * step;
                pairs++;
            }
        }

        return sum / pairs;
    }
}
