namespace EmmaPS;

/// <summary>From counts to a model on their largest connected set.</summary>
internal static class MarkovEstimation
{
    /// <summary>Counts and estimates. Without a count mode, the counts are sliding ones.</summary>
    public static MarkovModel Estimate(
        TransitionCounter counter,
        int lag,
        CountMode? mode,
        double prior,
        EstimationOptions options,
        RunContext run
    )
    {
        var counts = counter.Count(lag, mode ?? CountMode.Sliding, prior, run);
        return Estimate(counts, new ModelRecipe(mode, prior, options), run);
    }

    public static MarkovModel Estimate(CountMatrix counts, EstimationOptions options, RunContext run) =>
        Estimate(counts, new ModelRecipe(counts.CountMode, counts.Prior, options), run);

    private static MarkovModel Estimate(CountMatrix counts, ModelRecipe recipe, RunContext run)
    {
        var options = recipe.Options;
        Validate(options);
        int[] kept = ConnectedStates(counts, options, run);
        var index = counts.Index.Subset(kept);
        var matrix = counts.Matrix.Submatrix(kept);
        var (chain, iterations, converged) = Fit(matrix, index, options, run);
        if (!converged)
        {
            run.Warn(
                $"The reversible estimate has not converged after {Phrase.Count(iterations, "iteration")}. "
                    + "It obeys detailed balance, but is not the most likely one. "
                    + Advice.Of($"Raise {Option.MaximumIteration}.")
            );
        }

        string states = Phrase.Count(kept.Length, "state");
        string effort = iterations > 0 ? $", in {Phrase.Count(iterations, "iteration")}" : "";
        run.Note($"{options.Estimator} estimate on {states} at a lag of {Phrase.Count(counts.Lag, "frame")}{effort}.");
        var posterior = options.SampleCount > 0 ? Posterior.Draw(counts, kept, chain, options, run) : null;
        return new MarkovModel(index, chain, counts.Lag, counts.Timing)
        {
            Estimator = options.Estimator,
            Converged = converged,
            Counts = counts,
            CountFraction = matrix.Values.Sum() / counts.TotalCount,
            Posterior = posterior,
            Recipe = recipe.WithSamples(options.SampleCount, posterior?.Seed),
        };
    }

    /// <summary>The ascending positions of the labels in -State.</summary>
    public static int[] ChosenStates(StateIndex index, IReadOnlyList<int>? labels)
    {
        if (labels is null)
            return [.. Enumerable.Range(0, index.Count)];
        var unknown = labels.Where(label => index.PositionOf(label) < 0).ToList();
        return unknown.Count == 0
            ? [.. labels.Select(index.PositionOf).Distinct().Order()]
            : throw EmmaException.NotFound(
                "StateNotFound",
                $"-State names states that are not in the data: {Phrase.List(unknown)}."
            );
    }

    private static void Validate(EstimationOptions options)
    {
        if (options.StationaryDistribution is not null && options.Estimator != Estimator.Reversible)
        {
            throw EmmaException.Argument(
                "ConflictingParameters",
                "-StationaryDistribution needs the Reversible estimator."
            );
        }

        if (
            options.SampleCount > 0
            && (options.Estimator == Estimator.Symmetrized || options.StationaryDistribution is not null)
        )
        {
            throw EmmaException.Argument(
                "ConflictingParameters",
                "-SampleCount needs the Reversible or NonReversible estimator, "
                    + "with no -StationaryDistribution. Use Invoke-Bootstrap for the others."
            );
        }
    }

    /// <summary>The ascending positions of the largest connected set. A warning names the other states.</summary>
    public static int[] ConnectedStates(CountMatrix counts, EstimationOptions options, RunContext run)
    {
        int[] allowed = ChosenStates(counts.Index, options.States);
        int offered = allowed.Length;
        if (options.StationaryDistribution is { } given)
        {
            var missing = counts
                .Index.LabelsAt(allowed)
                .Where(label => !(given.GetValueOrDefault(label, -1) >= 0))
                .ToList();
            if (missing.Count > 0)
            {
                throw EmmaException.Argument(
                    "InvalidDistribution",
                    "-StationaryDistribution has no probability, or a negative one, for these states: "
                        + $"{Phrase.List(missing)}."
                );
            }

            allowed = [.. allowed.Where(position => given[counts.Index[position]] > 0)];
        }

        // With π given, a transition seen one way fixes the way back as well.
        var matrix = counts.Matrix.Submatrix(allowed);
        var sets = Connectivity.Sets(
            matrix,
            options.MinimumCount,
            options.StationaryDistribution is null ? null : matrix.Add(matrix.Transpose())
        );
        var (largest, weight) = sets.FirstOrDefault();
        if (weight == 0)
        {
            throw EmmaException.Input(
                "NotConnected",
                $"No state is ever returned to after a lag of {Phrase.Count(counts.Lag, "frame")}, "
                    + "so no states are connected. Use fewer clusters, a shorter lag or more data."
            );
        }

        int[] kept = [.. largest.Select(position => allowed[position])];
        if (kept.Length < offered)
        {
            var heaviest = sets.MaxBy(set => set.Weight);
            Message other =
                heaviest.Weight > weight
                    ? $" Another set, of {Phrase.Count(heaviest.Positions.Length, "state")}, "
                        + $"holds {Phrase.Percent(heaviest.Weight / counts.TotalCount)} of the counts; "
                        + Advice.Of(
                            $"{Option.ConnectedSets} lists its states, which you can choose with {Option.State}.",
                            $"{Option.ConnectedSets} lists its states."
                        )
                    : "";
            run.Warn(
                $"The largest connected set holds {kept.Length:N0} of {Phrase.Count(offered, "state")} "
                    + $"({Phrase.Percent((double)kept.Length / offered)}) and "
                    + $"{Phrase.Percent(weight / counts.TotalCount)} of the counts. Left out: "
                    + $"{Phrase.List(counts.Index.LabelsAt(ChosenStates(counts.Index, options.States).Except(kept)))}."
                    + other
            );
        }

        return kept;
    }

    private static (MarkovChain Chain, int Iterations, bool Converged) Fit(
        SparseMatrix counts,
        StateIndex index,
        EstimationOptions options,
        RunContext run
    )
    {
        if (options.StationaryDistribution is { } given)
        {
            return FixedStationaryEstimator.Estimate(
                counts,
                VectorMath.ToDistribution(index.Labels.Select(label => given[label])),
                options.MaximumIteration ?? 100_000,
                options.Tolerance,
                run
            );
        }

        if (options.Estimator == Estimator.NonReversible)
            return (MarkovChain.FromMatrix(counts.NormalizeRows(), run), 0, true);
        if (options.Estimator == Estimator.Symmetrized)
            return (MarkovChain.FromFlows(counts.Add(counts.Transpose())), 0, true);
        var likelihood = new ReversibleLikelihood(counts);
        var (u, iterations, converged) = likelihood.Minimize(options.MaximumIteration ?? 1000, options.Tolerance, run);
        return (MarkovChain.FromFlows(likelihood.Flows(u)), iterations, converged);
    }
}
