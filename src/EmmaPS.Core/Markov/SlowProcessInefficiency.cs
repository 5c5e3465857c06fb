using System.Runtime.CompilerServices;

namespace EmmaPS;

/// <summary>
/// Effective counts are found state by state. Where a trajectory flickers between the states of a basin, each of them
/// counts the same escape from that basin as its own, and the slowest process looks better sampled than it is.
/// </summary>
internal static class SlowProcessInefficiency
{
    /// <summary>Blocks of ten lags hold 97% of the correlation that overlapping pairs cause.</summary>
    private const int LagsPerBlock = 10;

    private const int FewestBlocks = 20,
        MostBlocks = 400;

    /// <summary>
    /// No row shrinks below this many exits: a briefly visited state would turn into a trap that the data rule out.
    /// </summary>
    private const double FewestExits = 10;

    /// <summary>
    /// The factors, at most 1, by which the rows of <paramref name="effective"/> counts must shrink for the posterior
    /// variance of λ₂ to match its variance along the trajectories. The error of λ₂ is the mean of zₜ = ψ(xₜ) (ψ(xₜ₊τ)
    /// − (Pψ)(xₜ)) over all pairs. The counts imply Var Σ z = Σ zₜ² / I(xₜ), with I the share of a state's counts that
    /// is kept; sums over blocks measure it.
    /// </summary>
    /// <param name="effective">Over the states of <paramref name="index"/>.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double[] Factors(
        MarkovChain chain,
        StateIndex index,
        SparseMatrix effective,
        IReadOnlyList<DiscreteTrajectory> trajectories,
        int lag,
        RunContext run
    )
    {
        if (chain.Size < 2 || trajectories.Count == 0)
            return [.. chain.Stationary.Select(_ => 1.0)];
        double[] slowest = chain.SlowestMode(run),
            expected = chain.Matrix.Multiply(slowest);
        long frames = trajectories.Sum(trajectory => (long)trajectory.FrameCount);
        int length = (int)
            Math.Clamp(
                Math.Min(Math.Max((long)LagsPerBlock * lag, frames / MostBlocks), frames / FewestBlocks),
                1,
                int.MaxValue
            );
        double[] squares = new double[chain.Size],
            pairs = new double[chain.Size];
        List<(double Sum, int Count)> blocks = [];
        foreach (var trajectory in trajectories)
        {
            run.ThrowIfCancelled();
            int[] states = index.Encode(trajectory.Labels);
            foreach (var (_, block) in new FrameRange(0, states.Length - lag).Split(length))
            {
                var (sum, count) = (0.0, 0);
                for (int t = block.Start; t < block.Start + block.Count; t++)
                {
                    int from = states[t],
                        to = states[t + lag];
                    if ((from | to) < 0)
                        continue;
                    double z = slowest[from] * (slowest[to] - expected[from]);
                    (sum, count) = (sum + z, count + 1);
                    squares[from] += z * z;
                    pairs[from]++;
                }

                blocks.Add((sum, count));
            }
        }

        double mean = blocks.Sum(block => block.Sum) / pairs.Sum();
        double measured = blocks.Sum(block => Math.Pow(block.Sum - mean * block.Count, 2));
        double[] implied =
        [
            .. effective.RowSums().Select((kept, state) => kept > 0 ? squares[state] * pairs[state] / kept : 0),
        ];
        double[] floors = [.. effective.WithoutDiagonal().RowSums().Select(exits => Math.Min(1, FewestExits / exits))];

        // The implied variance rises as the common factor falls, so bisection finds it.
        double low = 0,
            high = 1;
        for (int halving = 0; halving < 30; halving++)
        {
            double middle = (low + high) / 2;
            (low, high) =
                implied.Select((variance, state) => variance / Math.Max(middle, floors[state])).Sum() >= measured
                    ? (middle, high)
                    : (low, middle);
        }

        return [.. floors.Select(floor => Math.Max(high, floor))];
    }
}
