using System.Runtime.CompilerServices;

namespace EmmaPS;

/// <summary>
/// With few frames per cluster, the slowest eigenvector follows each crossing in smaller steps than a new one would
/// take, so the reversible estimate makes the process too slow. It then also answers a surplus of crossings in one
/// direction with too large a shift of the populations. Samples are corrected for both.
/// </summary>
internal sealed class Overfit
{
    /// <summary>A model whose slowest timescale is borne out to this share is left as it is.</summary>
    private const double Negligible = 0.98;

    /// <summary>The slowest timescale that the trajectories show, over that of the model.</summary>
    private readonly double share;

    /// <summary>The right eigenvector ψ of the slowest process.</summary>
    private readonly double[] mode;

    /// <summary>The size of the steps in ψ that make up the process: Σ x |Δψ|³ / Σ x Δψ² over the flows x.</summary>
    private readonly double typicalStep;

    /// <summary>The relative gain in the flow of a step of the typical size or more.</summary>
    private readonly double gain;

    private Overfit(double share, double[] mode, SparseMatrix flows)
    {
        this.share = share;
        this.mode = mode;

        // The rate of the process is proportional to Σ x Δψ², which must grow by the factor 1 / share.
        double Rate(Func<int, int, double> weight) =>
            flows
                .Entries()
                .Sum(flow => flow.Value * Math.Pow(Step(flow.Row, flow.Column), 2) * weight(flow.Row, flow.Column));
        double rate = Rate((_, _) => 1);
        typicalStep = Rate(Step) / rate;
        gain = (1 / share - 1) * rate / Rate(PartInCrossing);
    }

    /// <summary>Null if the trajectories bear the estimate out.</summary>
    /// <param name="trajectories">The model's position of each frame.</param>
    /// <param name="spectrum">Of the reversible estimate, by falling eigenvalue.</param>
    /// <param name="span">In frames: long enough to hold most crossings whole.</param>
    public static Overfit? Of(int[][] trajectories, int lag, MarkovChain estimate, Spectrum spectrum, int span)
    {
        if (span <= lag)
            return null;
        double[] mode = [.. spectrum.Right[1].Select(value => value.Real)];
        double timescale = lag * Spectrum.Timescale(spectrum.Values[1].Real);

        // In a Markov process, the mean of (ψ(t + s) − ψ(t))² is proportional to 1 − e^(−s / t₂).
        double Speed(int frames) => MeanSquaredStep(trajectories, mode, frames) / (1 - Math.Exp(-frames / timescale));
        double measured = Speed(lag) / Speed(span);

        // Random weights make a surplus of crossings that a long run never can. That at the ends of the runs is real,
        // and so is the estimate's answer to it.
        double allFrames = trajectories.Sum(states => (double)states.Length);
        double atEnds = trajectories.Sum(states => timescale * (1 - Math.Exp(-states.Length / timescale))) / allFrames;
        double share = Math.Sqrt(atEnds + (1 - atEnds) * measured * measured);
        return share is > 0 and < Negligible ? new Overfit(share, mode, estimate.Flows()) : null;
    }

    /// <summary>The flows of a sample, with a smaller shift of the populations and faster crossings.</summary>
    /// <param name="estimated">The u of the estimate.</param>
    /// <param name="fitted">The u that maximizes the sample's likelihood.</param>
    public SparseMatrix Flows(ReversibleLikelihood sample, double[] estimated, double[] fitted)
    {
        double[] u = [.. estimated.Zip(fitted, (own, shifted) => own + share * (shifted - own))];
        return sample.Flows(u).Map((from, to, flow) => flow * (1 + gain * PartInCrossing(from, to)));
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

    private double Step(int from, int to) => Math.Abs(mode[to] - mode[from]);

    /// <summary>Near 0 for the many small steps within a basin, so that its population stays.</summary>
    private double PartInCrossing(int from, int to)
    {
        double size = Step(from, to) / typicalStep;
        return Math.Min(1, size * size);
    }
}
