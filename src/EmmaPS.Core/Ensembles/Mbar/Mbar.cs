namespace EmmaPS;

/// <summary>From ensembles to their free energies by MBAR, with bootstrap samples if they are asked for.</summary>
internal sealed record Mbar
{
    /// <summary>With fewer frames in common, the error of a free energy between two ensembles is above kT.</summary>
    private const double ScantOverlap = 1;

    /// <summary>With fewer, a free energy between two ensembles is a guess.</summary>
    private const double LeastOverlap = 0.01;

    /// <summary>In kT. Newton's method leaves about the square of its last step.</summary>
    private const double SampleTolerance = 0.01;

    public int MaximumIteration { get; init; } = 500;

    /// <summary>In kT.</summary>
    public double Tolerance { get; init; } = 1e-8;

    public int SampleCount { get; init; }

    public int? Seed { get; init; }

    public MbarModel Estimate(IReadOnlyList<ThermodynamicEnsemble> given, RunContext run)
    {
        var (ensembles, unbiased) = EnsembleList.WithUnbiased(EnsembleList.Checked(given));
        var frames = new MbarFrames(ensembles);
        double[][] once = frames.Once();
        double[] counts = frames.Counts(once);
        var mixture = frames.Mixture(MbarEquations.Guess(frames.MeanBiases(run), frames.Sampled), counts);
        DenseMatrix Overlap() => frames.Overlap(mixture, once, run);
        var (iterations, converged) = MbarEquations.Refine(mixture, counts, Overlap, Tolerance, MaximumIteration, run);
        var overlap = Overlap();
        RequireOverlap(overlap, frames.Sampled, run);
        run.Note(
            $"MBAR on {counts.Sum():N0} frames of {Phrase.Count(counts.Length, "ensemble")} took "
                + $"{Phrase.Count(iterations, "iteration")}."
        );
        if (!converged)
        {
            run.Warn(
                $"MBAR has not converged after {Phrase.Count(iterations, "iteration")}. "
                    + "Raise -MaximumIteration, and check that the ensembles overlap."
            );
        }

        double[] energies = FreeEnergies(frames, mixture, once, run);
        return new MbarModel(ensembles, frames, energies, Shares(overlap, frames))
        {
            UnbiasedEnsemble = unbiased,
            Converged = converged,
            IterationCount = iterations,
            Resampling =
                SampleCount == 0
                    ? null
                    : Resample(EnsembleBlocks.Of(ensembles, frames, mixture, run), frames, energies, run),
        };
    }

    /// <summary>Of all ensembles, relative to the first.</summary>
    private static double[] FreeEnergies(
        MbarFrames frames,
        EnsembleMixture mixture,
        double[][] multiplicities,
        RunContext run
    )
    {
        double[] counts = frames.Counts(multiplicities);
        double EnergyOf(int ensemble)
        {
            int position = Array.IndexOf(frames.Sampled, ensemble);
            return position < 0
                ? frames.Reweight(ensemble, mixture, multiplicities, run).FreeEnergy
                : mixture.LogWeights[position] - Math.Log(counts[position]);
        }

        double[] energies = [.. Enumerable.Range(0, frames.EnsembleCount).Select(EnergyOf)];
        return [.. energies.Select(energy => energy - energies[0])];
    }

    /// <summary>The overlap over all ensembles, with each sampled row scaled to sum to 1.</summary>
    private static DenseMatrix Shares(DenseMatrix overlap, MbarFrames frames)
    {
        var shares = new DenseMatrix(frames.EnsembleCount, frames.EnsembleCount);
        foreach (var (row, from) in frames.Sampled.Index())
        {
            foreach (var (to, share) in frames.Sampled.Zip(VectorMath.ToDistribution(overlap.Row(row).ToArray())))
                shares[from, to] = share;
        }

        return shares;
    }

    private static void RequireOverlap(DenseMatrix overlap, int[] sampled, RunContext run)
    {
        const string Remedy = "Simulate ensembles in between, and check the units of energies and kT.";
        List<string> Groups(double least)
        {
            int[] component = StrongComponents.Of(SparseMatrix.FromDense(overlap), least);
            var groups = sampled.Index().GroupBy(entry => component[entry.Index], entry => entry.Item);
            return [.. groups.Select(group => $"({Phrase.List(group)})")];
        }

        if (Groups(LeastOverlap) is { Count: > 1 } apart)
        {
            throw EmmaException.Input(
                "NoOverlap",
                $"The ensembles fall into {apart.Count} groups that do not overlap, so free energies between them "
                    + $"are not determined: {Phrase.List(apart)}. {Remedy}"
            );
        }

        if (Groups(ScantOverlap) is { Count: > 1 } loose)
        {
            run.Warn(
                $"The ensembles fall into {loose.Count} groups that hardly overlap, so free energies between them "
                    + $"are uncertain by more than kT, whatever the error bars say: {Phrase.List(loose)}. {Remedy}"
            );
        }
    }

    private MbarBootstrap Resample(EnsembleBlocks blocks, MbarFrames frames, double[] estimate, RunContext run)
    {
        double bytes = (double)sizeof(double) * SampleCount * (blocks.BlockCount + estimate.Length);
        MemoryBudget.Require(bytes, $"{SampleCount:N0} samples", "Use a smaller -SampleCount.");
        int seed = RandomStream.SeedOrNew(Seed);
        MbarSample Sample(int index)
        {
            var quiet = run.Quiet();
            double[] blockWeights = blocks.Draw(new RandomStream(seed, index));
            double[][] multiplicities = blocks.Multiplicities(blockWeights);
            double[] counts = frames.Counts(multiplicities);
            var mixture = frames.Mixture(frames.Sampled.Select(k => estimate[k]), counts);
            DenseMatrix Overlap() => frames.Overlap(mixture, multiplicities, quiet);
            MbarEquations.Refine(mixture, counts, Overlap, SampleTolerance, MaximumIteration, quiet);
            return new MbarSample(blockWeights, FreeEnergies(frames, mixture, multiplicities, quiet));
        }

        return new MbarBootstrap(seed, blocks, run.Map("Resampling blocks of frames", SampleCount, Sample));
    }
}

/// <summary>One solution of MBAR.</summary>
/// <param name="BlockWeights">Null for the estimate itself, in which every frame counts once.</param>
internal sealed record MbarSample(double[]? BlockWeights, double[] FreeEnergies);

internal sealed record MbarBootstrap(int Seed, EnsembleBlocks Blocks, MbarSample[] Samples);
