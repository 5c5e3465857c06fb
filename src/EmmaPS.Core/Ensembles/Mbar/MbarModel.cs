using System.Collections.ObjectModel;

namespace EmmaPS;

/// <summary>
/// The free energies of several thermodynamic ensembles, and with them the weight of every frame in each. It has no
/// states and no kinetics.
/// </summary>
public sealed class MbarModel
{
    internal MbarModel(
        IReadOnlyList<ThermodynamicEnsemble> ensembles,
        MbarFrames frames,
        double[] freeEnergies,
        DenseMatrix overlap
    )
    {
        Ensembles = ensembles.ToArray().AsReadOnly();
        Frames = frames;
        Estimate = new MbarSample(null, freeEnergies);
        FreeEnergies = freeEnergies.AsReadOnly();
        Overlap = overlap;
    }

    public ReadOnlyCollection<ThermodynamicEnsemble> Ensembles { get; }

    public int EnsembleCount => Ensembles.Count;

    /// <summary>The number of the ensemble with no bias; null for ensembles at several temperatures.</summary>
    public int? UnbiasedEnsemble { get; internal init; }

    public long FrameCount => Ensembles.Sum(ensemble => ensemble.FrameCount);

    /// <summary>−ln(Zₖ / Z₀) of each ensemble.</summary>
    public ReadOnlyCollection<double> FreeEnergies { get; }

    public bool Converged { get; internal init; }

    public int IterationCount { get; internal init; }

    /// <summary>The number of bootstrap samples behind the error bars.</summary>
    public int SampleCount => Samples.Length;

    /// <summary>Null without samples.</summary>
    public int? Seed => Resampling?.Seed;

    internal MbarFrames Frames { get; }

    internal DenseMatrix Overlap { get; }

    internal MbarBootstrap? Resampling { get; init; }

    internal MbarSample Estimate { get; }

    /// <summary>The runs, whole and in the order given, which per-frame data must follow.</summary>
    internal DiscreteTrajectory[] Labels => [.. Frames.Runs.Select(run => run.States)];

    private MbarSample[] Samples => Resampling?.Samples ?? [];

    /// <summary>
    /// Entry (k, l) is the probability that a frame of ensemble k would be put down to ensemble l. The row of an
    /// ensemble without frames is 0.
    /// </summary>
    public double[][] GetOverlap() => Overlap.ToRows();

    /// <summary>The weight of each frame in one ensemble, by run. The weights sum to 1.</summary>
    public double[][] GetWeights(int ensemble) => Weights(Choose(ensemble), Estimate, new RunContext());

    public override string ToString() =>
        $"{Phrase.Count(FrameCount, "frame")} in {Phrase.Count(EnsembleCount, "ensemble")}";

    /// <summary>The ensemble that a query is about: by default the unbiased one.</summary>
    internal int Choose(int? ensemble)
    {
        int chosen = ensemble
            ?? UnbiasedEnsemble
            ?? throw EmmaException.Argument(
                "MissingParameter",
                $"The ensembles differ in temperature. Choose one with -Ensemble, from 0 to {EnsembleCount - 1}."
            );
        return chosen >= 0 && chosen < EnsembleCount
            ? chosen
            : throw EmmaException.Argument(
                "EnsembleNotFound",
                $"There are ensembles 0 to {EnsembleCount - 1}, so there is no ensemble {chosen}."
            );
    }

    internal double[][] Weights(int ensemble, MbarSample sample, RunContext run)
    {
        double[][] multiplicities = sample.BlockWeights is { } weights
            ? Resampling!.Blocks.Multiplicities(weights)
            : Frames.Once();
        var mixture = Frames.Mixture(Frames.Sampled.Select(k => sample.FreeEnergies[k]), Frames.Counts(multiplicities));
        return Frames.Reweight(ensemble, mixture, multiplicities, run).Weights;
    }

    /// <summary>The intervals of quantities that follow from the weights of the frames in one ensemble.</summary>
    internal Func<int, Interval> Intervals(
        int ensemble,
        double confidence,
        RunContext run,
        Func<double[][], double[]> quantities
    ) =>
        Interval.Over(Estimate, Samples, confidence, run, (sample, inner) =>
            quantities(Weights(ensemble, sample, inner))
        );

    internal IEnumerable<EnsembleFreeEnergy> Rows(double confidence, RunContext run)
    {
        var intervalOf = Interval.Over(Estimate, Samples, confidence, run, (sample, _) => sample.FreeEnergies);
        foreach (var (k, ensemble) in Ensembles.Index())
        {
            var (lower, upper) = intervalOf(k);
            yield return new EnsembleFreeEnergy(
                k,
                ensemble.Name,
                FreeEnergies[k],
                "kT",
                ensemble.KT,
                ensemble.FrameCount,
                StateCount: 0,
                Coverage: 0
            )
            {
                Lower = lower,
                Upper = upper,
            };
        }
    }
}
