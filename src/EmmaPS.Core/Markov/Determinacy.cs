using System.Runtime.CompilerServices;

namespace EmmaPS;

/// <summary>
/// Tells which times of a model the data determine; every query of a time or a rate asks here. A time is undetermined
/// if it lies far beyond the simulated time and the data do not fix its order of magnitude either. The first alone is
/// no fault, since well-sampled short steps can add up to a long passage.
/// </summary>
internal static class Determinacy
{
    /// <summary>Times up to this multiple of the simulated time are never questioned.</summary>
    private const double FarBeyond = 10;

    /// <summary>An interval whose ends differ by more than this factor fixes no order of magnitude.</summary>
    private const double WidestSpread = 100;

    /// <summary>The fewest samples that give a 95% interval.</summary>
    private const int SampleCount = 40;

    /// <summary>Fixed, so that every query of a model comes to the same answer.</summary>
    private const int Seed = 1;

    /// <summary>No sample lowers a probability by more than this, which keeps its chain within range.</summary>
    private const double SmallestFactor = 1e-12;

    /// <summary>The samples of models that have too few of their own. They are drawn only when first needed.</summary>
    private static readonly ConditionalWeakTable<MarkovModel, IReadOnlyList<MarkovChain>> Drawn = [];

    private static readonly AsyncLocal<bool> IsSuspended = new();

    /// <summary>Whether each time is determined. One warning names those that are not.</summary>
    /// <param name="times">Of the model, in its time unit. A rate enters as its inverse.</param>
    /// <param name="timesOf">The same times of a sample.</param>
    /// <param name="nameOf">For the warning, such as "the lifetime of set 2".</param>
    public static bool[] Of(
        MarkovModel model,
        double[] times,
        Func<MarkovChain, RunContext, double[]> timesOf,
        Func<int, string> nameOf,
        RunContext run
    )
    {
        bool[] isDetermined = [.. times.Select(_ => true)];
        double simulated = SimulatedTime(model);
        int[] suspects = [.. Enumerable.Range(0, times.Length).Where(i => times[i] > FarBeyond * simulated)];
        if (suspects.Length == 0 || IsSuspended.Value)
            return isDetermined;

        var samples = SamplesOf(model, run.Quiet());
        double[][] sampled = run.Map("Evaluating samples", samples.Count, sample =>
        {
            double[] all = timesOf(samples[sample], run.Quiet());
            return Array.ConvertAll(suspects, i => all[i]);
        });
        foreach (var (k, i) in suspects.Index())
        {
            var spread = Interval.Of(sampled.Select(values => values[k]), Interval.DefaultConfidence);
            var (lower, upper) = spread.Holding(times[i]);
            isDetermined[i] = upper <= WidestSpread * lower;
        }

        var names = suspects.Where(i => !isDetermined[i]).Select(nameOf).ToList();
        if (names.Count > 0)
        {
            run.Warn(
                $"The data do not determine {Phrase.List(names)}. The model's times lie far beyond the "
                    + $"{ReadableUnit.Estimate(simulated, model.TimeUnit)} that were simulated, "
                    + "and are uncertain by more than "
                    + $"a factor of {WidestSpread}, because a transition was seen only one way or hardly at all. "
                    + "Simulate more from the rarely visited states, or use a shorter lag or fewer states."
            );
        }

        return isDetermined;
    }

    /// <summary>
    /// Runs queries that keep every number. An interval over resamples needs its extremes, and would be too narrow
    /// without them.
    /// </summary>
    public static T KeepingAllNumbers<T>(Func<T> queries)
    {
        bool before = IsSuspended.Value;
        IsSuspended.Value = true;
        try
        {
            return queries();
        }
        finally
        {
            IsSuspended.Value = before;
        }
    }

    /// <summary>Infinite for a model whose times do not rest on counted trajectories alone, and for a sample.</summary>
    private static double SimulatedTime(MarkovModel model)
    {
        var trajectories = model.Counts?.DiscreteTrajectories ?? [];
        bool hasGivenPopulations =
            model.Reweighted is not null || model.Recipe?.Options.StationaryDistribution is not null;
        if (trajectories.Count == 0 || hasGivenPopulations || model.IsSample)
            return double.PositiveInfinity;
        return model.Timing.TimeOf(trajectories.Sum(trajectory => (long)trajectory.FrameCount));
    }

    private static IReadOnlyList<MarkovChain> SamplesOf(MarkovModel model, RunContext run) =>
        model.SampleCount >= SampleCount ? model.Posterior!.Chains : Drawn.GetValue(model, _ => Draw(model, run));

    private static IReadOnlyList<MarkovChain> Draw(MarkovModel model, RunContext run)
    {
        var counts = model.Counts!;
        bool followsFromCounts = counts.CountMode is not null && model.Estimator is not (null or Estimator.Symmetrized);
        if (!followsFromCounts)
            return Perturbed(model, counts, run);
        var options = new EstimationOptions
        {
            Estimator = model.Estimator!.Value,
            SampleCount = SampleCount,
            Seed = Seed,
        };
        int[] kept = [.. model.States.Select(counts.Index.PositionOf)];
        return Posterior.Draw(counts, kept, model.Chain, options, run).Chains;
    }

    /// <summary>
    /// For a projected, hidden or symmetrized model. A probability that rests on n independent counts is multiplied by
    /// a gamma variate of shape n and mean 1.
    /// </summary>
    private static MarkovChain[] Perturbed(MarkovModel model, CountMatrix counts, RunContext run)
    {
        var counted = model.Index.Reindex(counts.Matrix, counts.Index);
        double overlap = counts.CountMode == CountMode.Sliding ? counts.Lag : 1;
        return run.Map("Drawing samples", SampleCount, sample =>
        {
            var random = new RandomStream(Seed, sample);
            double Perturb(int from, int to, double probability)
            {
                double independent = counted[from, to] / overlap;
                double factor = independent > 0 ? random.NextGamma(independent) / independent : 0;
                return probability * Math.Max(SmallestFactor, factor);
            }

            return MarkovChain.FromMatrix(model.Chain.Matrix.Map(Perturb).NormalizeRows(), run);
        });
    }
}
