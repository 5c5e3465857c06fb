namespace EmmaPS;

/// <summary>
/// Solutions of TRAM with random weights on blocks of time. They share the estimate's states and transitions.
/// </summary>
/// <param name="Samples">Without mixtures.</param>
internal sealed record TramBootstrap(int Seed, TramSolution[] Samples)
{
    /// <summary>Every block keeps this much, so that its counts stay far above the solver's pseudocount.</summary>
    private const double SmallestWeight = 1e-4;

    /// <summary>In kT, far below the width of an interval.</summary>
    private const double Tolerance = 1e-3;

    /// <param name="mixture">Of the ensembles, for the correlation times.</param>
    public static TramBootstrap Draw(TramModel model, EnsembleMixture mixture, Tram options, RunContext run)
    {
        var estimate = model.Solution;
        double numbers =
            2.0 * estimate.Energies.Values.Length + 2.0 * estimate.Counts.Sum(counts => counts.Values.Length);
        MemoryBudget.Require(
            sizeof(double) * numbers * options.SampleCount,
            $"{options.SampleCount:N0} samples",
            "Use a smaller -SampleCount."
        );
        var all = new MbarFrames(model.Ensembles);
        var blocks = EnsembleBlocks.Of(model.Ensembles, all, mixture, run);
        int seed = RandomStream.SeedOrNew(options.Seed);
        (TramSolution Solution, bool Converged) Sample(int index)
        {
            var quiet = run.Quiet();
            double[] weights = Array.ConvertAll(blocks.Draw(new RandomStream(seed, index)), weight =>
                Math.Max(weight, SmallestWeight)
            );
            var multiplicities = all.Runs.Zip(blocks.Multiplicities(weights)).ToDictionary();
            var frames = new PooledFrames(model.Ensembles, model.Index, quiet, multiplicities);
            SparseMatrix[] counts =
            [
                .. model.Ensembles.Select(ensemble => Counts(model, ensemble, multiplicities, quiet)),
            ];
            var equations = new TramEquations(frames, counts, estimate.Energies);
            bool converged = equations.Solve(options.MaximumIteration, Tolerance, quiet).Converged;
            return (equations.Solution(counts, quiet) with { Mixtures = [] }, converged);
        }

        var samples = run.Map("Resampling blocks of frames", options.SampleCount, Sample);
        int unfinished = samples.Count(sample => !sample.Converged);
        if (unfinished > 0)
        {
            run.Warn(
                $"{unfinished:N0} of {Phrase.Count(samples.Length, "sample")} have not converged, so the error bars "
                    + "are rough. Raise -MaximumIteration, and check that the ensembles overlap."
            );
        }

        return new TramBootstrap(seed, [.. samples.Select(sample => sample.Solution)]);
    }

    /// <summary>
    /// A pair counts as often as the rarer of its frames, since no state can have more pairs than frames.
    /// </summary>
    private static SparseMatrix Counts(
        TramModel model,
        ThermodynamicEnsemble ensemble,
        Dictionary<SampledRun, double[]> multiplicities,
        RunContext run
    )
    {
        Dictionary<(int From, int To), double> sums = [];
        foreach (var ((source, range), labels) in ensemble.Stretches.Zip(ensemble.DiscreteTrajectories))
        {
            run.ThrowIfCancelled();
            int[] states = model.Index.Encode(labels.Labels);
            double[] times = multiplicities[source];
            for (int end = model.Lag; end < states.Length; end++)
            {
                int start = end - model.Lag;
                if (states[start] < 0 || states[end] < 0)
                    continue;
                var pair = (states[start], states[end]);
                sums[pair] = sums.GetValueOrDefault(pair) + Math.Min(times[range[start]], times[range[end]]);
            }
        }

        return SparseMatrix.FromEntries(
            model.StateCount,
            sums.Select(sum => new MatrixEntry(sum.Key.From, sum.Key.To, sum.Value))
        );
    }
}
