namespace EmmaPS;

/// <summary>
/// Transition matrices drawn from the posterior of a count matrix. The prior gives no probability to a transition
/// that was never seen (Trendelkamp-Schroer et al. 2015), which keeps slow processes slow.
/// </summary>
internal sealed record Posterior(IReadOnlyList<MarkovChain> Chains, int Seed)
{
    /// <summary>A gamma variate of tiny shape can underflow; this keeps every counted link in place.</summary>
    public const double SmallestWeight = 1e-60;

    /// <summary>
    /// The rate out of a state with n counted exits is gamma distributed with shape n, so its lifetime has no
    /// finite mean for n ≤ 1 and no finite variance for n ≤ 2.
    /// </summary>
    private const double FewExits = 2;

    public static Posterior Draw(SparseMatrix counts, StateIndex index, EstimationOptions options, RunContext run)
    {
        int seed = RandomStream.SeedOrNew(options.Seed),
            count = options.SampleCount;
        MemoryBudget.Require(
            count * (16.0 * counts.Values.Length + 8.0 * counts.Size + 200),
            $"{count:N0} samples of {counts.Size:N0} states",
            Advice.Of($"Use a smaller {Option.SampleCount}.")
        );
        WarnOfHeavyTails(counts, index, run);
        return new Posterior(
            options.Estimator == Estimator.Reversible
                ? new ReversibleSampler(counts, run).Draw(count, seed)
                : run.Map("Drawing samples", count, sample => DrawRows(counts, new RandomStream(seed, sample), run)),
            seed
        );
    }

    /// <summary>
    /// With hardly more independent counts than states, the prior outweighs the data and moves population to the
    /// well-sampled side of the slowest process. Its eigenvector has mean 0 under the estimate, so the samples' means
    /// should straddle 0.
    /// </summary>
    public Posterior WarnIfDisplaced(MarkovChain estimate, RunContext run)
    {
        const int fewestSamples = 40;
        if (Chains.Count < fewestSamples || estimate.Size < 2)
            return this;
        double[] slowest = estimate.SlowestMode(run);
        if (
            Interval.Of(Chains.Select(chain => VectorMath.Dot(chain.Stationary, slowest)), Interval.DefaultConfidence)
            is { Lower: > 1e-9 }
                or { Upper: < -1e-9 }
        )
        {
            run.Warn(
                "The samples' populations lie to one side of the estimate, "
                    + "because there are too few independent counts per state. Do not rely on these error bars: "
                    + "use fewer states, a shorter lag or Invoke-Bootstrap."
            );
        }

        return this;
    }

    /// <summary>Each row is Dirichlet distributed, with the counts as parameters.</summary>
    private static MarkovChain DrawRows(SparseMatrix counts, RandomStream random, RunContext run) =>
        MarkovChain.FromMatrix(
            counts.Map((_, _, count) => Math.Max(SmallestWeight, random.NextGamma(count))).NormalizeRows(),
            run
        );

    private static void WarnOfHeavyTails(SparseMatrix counts, StateIndex index, RunContext run)
    {
        if (counts.Size == 1)
            return;
        double[] exits = counts.WithoutDiagonal().RowSums();

        // A state that was never seen to stay cannot become a trap.
        var few = Enumerable
            .Range(0, counts.Size)
            .Where(state => exits[state] <= FewExits && counts[state, state] > 0)
            .OrderBy(state => exits[state])
            .ToList();
        if (few.Count == 0)
            return;
        run.Warn(
            $"{Phrase.Count(few.Count, "state")} had at most {FewExits} independent exits, "
                + "so some samples make a trap of them and timescales get a heavy upper tail. "
                + $"States (exits): {Phrase.List(few.Select(state => $"{index[state]} ({exits[state]:G2})"))}. "
                + Advice.Of(
                    $"Sample them more, or leave them out with {Option.State} or {Option.MinimumCount}.",
                    $"Sample them more, or leave them out with {Option.State}."
                )
        );
    }
}
