namespace EmmaPS;

/// <summary>
/// The most likely reversible chain with a given stationary distribution (Trendelkamp-Schroer et al. 2015).
/// </summary>
internal static class FixedStationaryEstimator
{
    /// <summary>
    /// Iterates λᵢ ← λᵢ Σⱼ xᵢⱼ / πᵢ with xᵢⱼ = (cᵢⱼ + cⱼᵢ) / (λᵢ + λⱼ). Unlike the iteration for a free π, its rate is
    /// set by the fastest process, not the slowest, so it needs tens of steps.
    /// </summary>
    /// <param name="start">λ to begin with; it is overwritten.</param>
    public static (MarkovChain Chain, int Iterations, bool Converged) Estimate(
        SparseMatrix counts,
        double[] stationary,
        int maximumIteration,
        double tolerance,
        RunContext run,
        double[]? start = null
    )
    {
        var pairs = counts.Add(counts.Transpose());
        double[] multipliers = start ?? [.. pairs.RowSums().Select((sum, i) => sum / (2 * stationary[i]))];
        SparseMatrix Flows() => pairs.Map((i, j, pair) => pair / (multipliers[i] + multipliers[j]));
        var flows = Flows();
        int iteration = 0;
        double change = double.PositiveInfinity;
        while (change > tolerance && iteration < maximumIteration)
        {
            iteration++;
            run.ThrowIfCancelled();
            double[] sums = flows.RowSums();
            double[] before = flows.Values;
            for (int i = 0; i < sums.Length; i++)
                multipliers[i] *= sums[i] / stationary[i];
            flows = Flows();
            var flowChanges = flows.Values.Select((flow, k) => Math.Abs(flow / before[k] - 1));
            double largestExcess = sums.Select((sum, i) => sum / stationary[i] - 1).Max();
            change = flowChanges.Append(largestExcess).Max();
        }

        return (ChainOf(flows, stationary), iteration, change <= tolerance);
    }

    /// <summary>pᵢⱼ = xᵢⱼ / πᵢ. If a state's links exceed its π, all links are scaled down alike.</summary>
    private static MarkovChain ChainOf(SparseMatrix flows, double[] stationary)
    {
        // What a state's links do not use stays on the diagonal, even where no stay was counted.
        var between = flows.WithoutDiagonal();
        double[] leaving = between.RowSums();
        double excess = Math.Max(1, leaving.Select((sum, i) => sum / stationary[i]).Max());
        var jumps = between.Map((i, _, flow) => flow / excess / stationary[i]);
        double[] stays = [.. leaving.Select((sum, i) => Math.Max(0, 1 - sum / excess / stationary[i]))];
        var matrix = jumps.Add(SparseMatrix.Diagonal(stays));
        return new MarkovChain(SparseMatrix.FromEntries(matrix.Size, matrix.Entries()), stationary, isReversible: true);
    }
}
