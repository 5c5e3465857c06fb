namespace EmmaPS;

/// <summary>
/// The transition matrices behind a model's error bars. None gives any probability to a transition that was never
/// counted (Trendelkamp-Schroer et al. 2015), which keeps slow processes slow.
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

    /// <param name="kept">The positions of the model's states in the counts.</param>
    /// <param name="estimate">The model's own chain.</param>
    public static Posterior Draw(
        CountMatrix counts,
        int[] kept,
        MarkovChain estimate,
        EstimationOptions options,
        RunContext run
    )
    {
        int seed = RandomStream.SeedOrNew(options.Seed);
        int count = options.SampleCount;
        MemoryBudget.Require(
            count * (20.0 * estimate.Matrix.Values.Length + 8.0 * estimate.Size + 200),
            $"{count:N0} samples of {estimate.Size:N0} states",
            Advice.Of($"Use a smaller {Option.SampleCount}.")
        );
        bool isReversible = options.Estimator == Estimator.Reversible;
        if (counts.DiscreteTrajectories.Count == 0 || options.TakesCountsAsIndependent)
        {
            var matrix = counts.Matrix.Submatrix(kept);
            WarnOfOverlap(counts, run);
            WarnOfHeavyTails(matrix, counts.Index.Subset(kept), run);
            var chains = isReversible
                ? new ReversibleSampler(matrix, run).Draw(count, seed)
                : run.Map("Drawing samples", count, sample => DrawRows(matrix, new RandomStream(seed, sample), run));
            return new Posterior(chains, seed).WarnIfDisplaced(estimate, run);
        }

        var resampled = new ResampledChains(counts, kept, estimate, isReversible, run);
        WarnOfHeavyTails(resampled.IndependentCounts(), counts.Index.Subset(kept), run);
        var samples = run.Map("Drawing samples", count, sample => resampled.Draw(new RandomStream(seed, sample), run));
        return new Posterior(samples, seed);
    }

    /// <summary>
    /// With hardly more independent counts than states, the prior outweighs the data and moves population to the
    /// well-sampled side of the slowest process. Its eigenvector has mean 0 under the estimate, so the samples' means
    /// should straddle 0.
    /// </summary>
    public Posterior WarnIfDisplaced(MarkovChain estimate, RunContext run)
    {
        // Fewer samples fall to one side by chance.
        const int fewestSamples = 40;
        if (Chains.Count < fewestSamples || estimate.Size < 2)
            return this;
        double[] slowest = estimate.SlowestMode(run);
        var means = Interval.Of(
            Chains.Select(chain => VectorMath.Dot(chain.Stationary, slowest)),
            Interval.DefaultConfidence
        );
        if (means.Lower > 1e-9 || means.Upper < -1e-9)
        {
            run.Warn(
                "The samples' populations lie to one side of the estimate, "
                    + "because there are too few independent counts per state. Do not rely on these error bars: "
                    + "use fewer states, or a shorter lag."
            );
        }

        return this;
    }

    private static void WarnOfOverlap(CountMatrix counts, RunContext run)
    {
        if (counts is not { CountMode: CountMode.Sliding, Lag: > 1 })
            return;
        run.Warn(
            "Sliding counts overlap, so error bars from them alone are too narrow. "
                + Advice.Of($"Pipe the discrete trajectories to {Option.ModelAtLag}.", $"Use {Option.EffectiveCounts}.")
        );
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

        // A state that hardly ever stays cannot become a trap.
        var few = Enumerable
            .Range(0, counts.Size)
            .Where(state => exits[state] <= FewExits && counts[state, state] >= Math.Min(1, exits[state]))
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
