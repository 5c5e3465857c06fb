using System.Runtime.CompilerServices;

namespace EmmaPS;

/// <summary>The density Σₖ exp(gₖ − bₖ(x)) that a pool of frames from several ensembles was drawn from.</summary>
/// <param name="LogWeights">g, one for each bias.</param>
internal sealed record EnsembleMixture(EnsembleBias[] Biases, double[] LogWeights)
{
    /// <summary>
    /// The logarithm of the density at a frame. <paramref name="shares"/> takes each ensemble's part of it.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double LogDensity(ReadOnlySpan<double> frame, Span<double> shares)
    {
        double largest = double.NegativeInfinity,
            sum = 0;
        for (int k = 0; k < Biases.Length; k++)
            largest = double.MaxNative(largest, shares[k] = LogWeights[k] - Biases[k].Of(frame));

        // The floor keeps products of two shares out of the slow subnormal range.
        foreach (ref double share in shares)
            sum += share = share - largest < -300 ? 0 : Math.Exp(share - largest);
        VectorMath.Scale(shares, 1 / sum);
        return largest + Math.Log(sum);
    }

    /// <summary>
    /// Σₓ p(x) p(x)ᵀ over some frames, with p the shares. Entry k, l counts the frames that ensembles k and l have in
    /// common.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public DenseMatrix Overlap(DenseMatrix frames, FrameRange range)
    {
        var (sums, shares) = (new DenseMatrix(Biases.Length, Biases.Length), new double[Biases.Length]);
        for (int i = 0; i < range.Count; i++)
        {
            LogDensity(frames.Row(range[i]), shares);
            for (int k = 0; k < shares.Length; k++)
            {
                if (shares[k] > 0)
                    VectorMath.AddScaled(sums.Row(k), shares[k], shares);
            }
        }

        return sums;
    }

    /// <summary>For each target, the free energy of the frames there: −ln Σₓ exp(−b(x)) / density(x).</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[] FreeEnergies(DenseMatrix frames, EnsembleBias[] targets, RunContext run)
    {
        double[] shares = new double[Biases.Length],
            lowest = new double[targets.Length],
            sums = new double[targets.Length];
        Array.Fill(lowest, double.MaxValue);
        for (int row = 0; row < frames.RowCount; row++)
        {
            run.ThrowIfCancelled();
            double logDensity = LogDensity(frames.Row(row), shares);
            for (int k = 0; k < targets.Length; k++)
            {
                double energy = targets[k].Of(frames.Row(row)) + logDensity;
                if (energy < lowest[k])
                    (sums[k], lowest[k]) = (sums[k] * Math.Exp(energy - lowest[k]) + 1, energy);
                else
                    sums[k] += Math.Exp(lowest[k] - energy);
            }
        }

        return [.. lowest.Zip(sums, (energy, sum) => energy - Math.Log(sum))];
    }
}
