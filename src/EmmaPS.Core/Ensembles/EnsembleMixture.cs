using System.Runtime.CompilerServices;

namespace EmmaPS;

/// <summary>The density Σₖ exp(gₖ − bₖ(x)) that a pool of frames from several ensembles was drawn from.</summary>
/// <param name="LogWeights">g, one for each bias.</param>
internal sealed record EnsembleMixture(EnsembleBias[] Biases, double[] LogWeights)
{
    /// <summary>
    /// A share below e to this power is 0, which keeps products of two out of the slow subnormal range.
    /// </summary>
    private const double LowestLogShare = -300;

    /// <summary>
    /// The logarithm of the density at a frame. <paramref name="shares"/> takes each ensemble's part of it.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double LogDensity(ReadOnlySpan<double> frame, Span<double> shares)
    {
        double largest = double.NegativeInfinity;
        for (int k = 0; k < Biases.Length; k++)
        {
            double exponent = LogWeights[k] - Biases[k].Of(frame);
            shares[k] = exponent;
            largest = double.MaxNative(largest, exponent);
        }

        double sum = 0;
        foreach (ref double share in shares)
        {
            double logShare = share - largest;
            share = logShare < LowestLogShare ? 0 : Math.Exp(logShare);
            sum += share;
        }

        VectorMath.Scale(shares, 1 / sum);
        return largest + Math.Log(sum);
    }

    /// <summary>
    /// Σₓ p(x) p(x)ᵀ over some frames, with p the shares. Entry k, l counts the frames that ensembles k and l have in
    /// common.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public DenseMatrix Overlap(DenseMatrix frames, FrameRange range, double[]? multiplicities = null)
    {
        var sums = new DenseMatrix(Biases.Length, Biases.Length);
        var shares = new double[Biases.Length];
        for (int i = 0; i < range.Count; i++)
        {
            LogDensity(frames.Row(range[i]), shares);
            double times = multiplicities?[range[i]] ?? 1;
            for (int k = 0; k < shares.Length; k++)
            {
                if (shares[k] > 0)
                    VectorMath.AddScaled(sums.Row(k), times * shares[k], shares);
            }
        }

        return sums;
    }

    /// <summary>For each target, the free energy of the frames there: −ln Σₓ exp(−b(x)) / density(x).</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[] FreeEnergies(
        DenseMatrix frames,
        EnsembleBias[] targets,
        RunContext run,
        double[]? multiplicities = null
    )
    {
        var shares = new double[Biases.Length];

        // Each sum is kept relative to the lowest energy so far, so that no exponential overflows.
        var lowest = new double[targets.Length];
        var sums = new double[targets.Length];
        Array.Fill(lowest, double.MaxValue);
        for (int row = 0; row < frames.RowCount; row++)
        {
            run.ThrowIfCancelled();
            double logDensity = LogDensity(frames.Row(row), shares);
            if (multiplicities is not null)
                logDensity -= Math.Log(multiplicities[row]);
            for (int k = 0; k < targets.Length; k++)
            {
                double energy = targets[k].Of(frames.Row(row)) + logDensity;
                if (energy < lowest[k])
                {
                    sums[k] = sums[k] * Math.Exp(energy - lowest[k]) + 1;
                    lowest[k] = energy;
                }
                else
                {
                    sums[k] += Math.Exp(lowest[k] - energy);
                }
            }
        }

        return [.. lowest.Zip(sums, (energy, sum) => energy - Math.Log(sum))];
    }
}
