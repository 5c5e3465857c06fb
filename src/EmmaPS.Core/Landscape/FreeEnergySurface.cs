namespace EmmaPS;

/// <summary>
/// F = −kT ln P over one or two columns, from the frames as they were sampled or reweighted by a model.
/// </summary>
internal sealed class FreeEnergySurface
{
    private readonly long frameCount;
    private readonly LabelledFrames? states;

    /// <summary>Null for a raw surface.</summary>
    private readonly MarkovModel? weighting;

    /// <summary>Of the frames, if each has a weight of its own.</summary>
    private readonly double? totalWeight;

    /// <summary>Every frame counts once.</summary>
    public FreeEnergySurface(IReadOnlyList<Trajectory> trajectories, SurfaceGrid grid, RunContext run)
        : this(trajectories, null, grid, run) { }

    /// <summary>Every frame counts by its weight.</summary>
    public FreeEnergySurface(
        IReadOnlyList<Trajectory> trajectories,
        SurfaceGrid grid,
        FrameWeights weights,
        RunContext run
    )
    {
        frameCount = trajectories.Sum(trajectory => (long)trajectory.FrameCount);
        Histogram = FrameHistogram.Of(trajectories, null, grid, run, weights.Values);
        EmmaPS.FrameWeights.RequireEnough(weights.EffectiveCount, frameCount, run);
        totalWeight = weights.Total;
    }

    /// <summary>
    /// Reweighted by the model of <paramref name="states"/>, if there is one and <paramref name="raw"/> is false.
    /// </summary>
    public FreeEnergySurface(LabelledFrames states, bool raw, SurfaceGrid grid, RunContext run)
        : this(states.RequireSources(), states, grid, run)
    {
        if (raw || states.Model is not { } model)
            return;
        weighting = model;
        FrameWeights = states.FrameWeights(model.Chain);
        long outside = frameCount - states.FrameCounts.Sum();
        if (outside > 0)
        {
            run.Warn(
                $"{outside:N0} of {Phrase.Count(frameCount, "frame")} are in no state of the model, and have no weight."
            );
        }

        int[] unseen = [.. Enumerable.Range(0, model.StateCount).Where(state => states.FrameCounts[state] == 0)];
        if (unseen.Length > 0)
        {
            run.Warn(
                "No frame is in these states, so the surface lacks their probability of "
                    + $"{model.Chain.Population(unseen):G3}: {Phrase.List(model.Index.LabelsAt(unseen))}."
            );
        }
    }

    private FreeEnergySurface(
        IReadOnlyList<Trajectory> trajectories,
        LabelledFrames? states,
        SurfaceGrid grid,
        RunContext run
    )
    {
        this.states = states;
        frameCount = trajectories.Sum(trajectory => (long)trajectory.FrameCount);
        Histogram = FrameHistogram.Of(trajectories, states?.Positions, grid, run, states?.Shares);
    }

    public FrameHistogram Histogram { get; }

    /// <summary>For the methods of <see cref="Histogram"/>; null for a raw surface.</summary>
    public double[]? FrameWeights { get; }

    /// <summary>Every bin, empty or not, with the last axis running fastest.</summary>
    /// <param name="sets">Those of the model, if the rows are to name them.</param>
    /// <param name="intervalOf">Of each bin's probability; by default from the samples of the model.</param>
    public IEnumerable<FreeEnergyBin> Rows(
        MetastableSets? sets,
        EnergyScale energy,
        double confidence,
        RunContext run,
        Func<int, Interval>? intervalOf = null
    )
    {
        double[] frames = Histogram.Sum(null);
        double[] probabilities = Probabilities();
        double largest = probabilities.Max();
        if (largest == 0 && totalWeight is not null)
            throw EmmaException.Input("NoWeight", "None of the frames in the bins has any weight. Widen the range.");
        if (largest == 0)
        {
            throw EmmaException.Input(
                "NoWeight",
                "None of the frames in the bins is in a state of the model. "
                    + "Check that the labels are the model's, widen the range, or use -Raw."
            );
        }

        double FreeEnergy(double probability) => energy.FreeEnergy(probability / largest);

        MemoryBudget.Require(
            8.0 * Histogram.BinCount * (weighting?.SampleCount ?? 0),
            $"Error bars for {Histogram.BinCount:N0} bins",
            "Use a smaller -BinCount."
        );
        intervalOf ??= weighting?.Intervals(confidence, run, (chain, _) => Histogram.Sum(states!.FrameWeights(chain)));
        int?[]? stateOf = states is null ? null : Histogram.Dominant(states.Index.Labels, FrameWeights);
        int?[]? setOf = sets is null ? null : Histogram.Dominant(sets.SetOf, FrameWeights);
        SurfaceAxis x = Histogram.Axes[0];
        var y = Histogram.Axes.ElementAtOrDefault(1);
        foreach (var (bin, probability) in probabilities.Index())
        {
            run.ThrowIfCancelled();
            var (xBin, yBin) = Math.DivRem(bin, y?.Bins.BinCount ?? 1);
            var (lower, upper) = probability > 0 && intervalOf is not null ? intervalOf(bin).Map(FreeEnergy) : default;
            yield return new FreeEnergyBin(
                x.Middle(xBin),
                y?.Middle(yBin),
                FreeEnergy(probability),
                lower,
                upper,
                energy.Unit,
                probability,
                (long)frames[bin],
                stateOf?[bin],
                setOf?[bin],
                x.Name,
                x.Unit,
                x.Width,
                y?.Name,
                y?.Unit,
                y?.Width
            )
            {
                SetName = sets?.Names[setOf?[bin]],
            };
        }
    }

    private double[] Probabilities()
    {
        if (totalWeight is { } total)
            return [.. Histogram.SumShares().Select(weight => weight / total)];
        return FrameWeights is null
            ? [.. Histogram.Sum(null).Select(count => count / frameCount)]
            : Histogram.Sum(FrameWeights);
    }
}
