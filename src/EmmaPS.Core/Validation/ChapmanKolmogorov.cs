using System.Collections.ObjectModel;
using MathNet.Numerics.Distributions;

namespace EmmaPS;

/// <summary>
/// The probability of being in a set again, Step lags after starting in it: from the model, and from the data.
/// </summary>
/// <param name="Lower">Of the prediction.</param>
/// <param name="StandardError">Of the estimate.</param>
public sealed record ChapmanKolmogorovPoint(
    int Set,
    int Step,
    double Time,
    double Predicted,
    double? Lower,
    double? Upper,
    double Estimated,
    double StandardError,
    bool WithinError,
    string TimeUnit
)
{
    /// <summary>Null for a set without a name.</summary>
    public string? SetName { get; init; }

    /// <summary>For a memory model: the prediction of a Markov model whose lag is one step.</summary>
    public double? PlainPredicted { get; init; }

    /// <summary>For a memory model: whether PlainPredicted passes.</summary>
    public bool? PlainWithinError { get; init; }

    public override string ToString() => $"set {Set} at step {Step}";

    internal ChapmanKolmogorovPoint Named(SetNames names) => this with { SetName = names[Set] };
}

/// <summary>The Chapman-Kolmogorov test of Prinz et al. (2011).</summary>
internal static class ChapmanKolmogorov
{
    public const int DefaultSteps = 10;

    /// <summary>Up to this size a model is tested state by state; a larger one on its PCCA+ sets.</summary>
    private const int FewStates = 6;

    /// <summary>Probabilities that differ by less are equal, even where both have an error of zero.</summary>
    private const double Rounding = 1e-12;

    /// <summary>A set of a single state is reported under that state's label.</summary>
    public static IEnumerable<(int Number, int[] States)> DefaultSets(MarkovModel model, RunContext run) =>
        model.StateCount <= FewStates
            ? model.States.Select((label, state) => (label, new[] { state }))
            : Pcca.Lump(model, null, run).Positions.Index();

    /// <param name="sets">Positions in the model, each with the number to report.</param>
    /// <param name="steps">Multiples of the lag; by default 1 to 10, as far as the data reach.</param>
    /// <param name="data">By default, the trajectories that the model was counted from.</param>
    /// <param name="hidden">
    /// A hidden model behind the states of <paramref name="model"/>, which then makes the predictions.
    /// </param>
    public static List<ChapmanKolmogorovPoint> Test(
        MarkovModel model,
        IReadOnlyList<(int Number, int[] States)> sets,
        IReadOnlyList<int>? steps,
        IReadOnlyList<DiscreteTrajectory>? data,
        double confidence,
        RunContext run,
        HiddenMarkovModel? hidden = null
    )
    {
        data ??= CountedTrajectories(model);
        var counter = new TransitionCounter(data, model.Index);
        int lag = LagInFrames(model, counter.Timing);
        int[] multiples = StepsWithinData(steps, lag, data.Max(trajectory => trajectory.FrameCount), run);
        var byStep = run.Map("Counting at longer lags", multiples.Length, k =>
        {
            var counts = counter.Pairs(multiples[k] * lag, 1, run);
            var returns = SetReturn.Observe(model.Chain, counts, sets.Select(set => set.States));
            return (Returns: returns, Started: counts.RowSums());
        });

        double[] Predictions(MarkovChain chain, DenseMatrix? emissions, RunContext context)
        {
            var returns = Array.ConvertAll(byStep, step =>
                emissions is null ? step.Returns : SetReturn.Behind(emissions, step.Returns, step.Started)
            );
            var bySet = sets.Select((_, set) => Array.ConvertAll(returns, step => step[set]));
            return [.. bySet.SelectMany(ofSet => Predict(chain, ofSet, multiples, context))];
        }

        double[] predicted = Predictions((hidden?.Model ?? model).Chain, hidden?.Tables.Emissions, run);
        var intervalOf = hidden is null
            ? model.Intervals(confidence, run, (chain, context) => Predictions(chain, null, context))
            : hidden.Intervals(confidence, run, (one, context) => Predictions(one.Chain, one.Emissions, context));

        double allowedErrors = Normal.InvCDF(0, 1, (1 + confidence) / 2);
        List<ChapmanKolmogorovPoint> points = [];
        foreach (var (position, prediction) in predicted.Index())
        {
            var (set, k) = Math.DivRem(position, multiples.Length);
            var observed = byStep[k].Returns[set];
            if (observed.Pairs == 0)
            {
                run.Warn(NotTested(sets[set].Number));
                continue;
            }

            int span = multiples[k] * lag;
            double error = StandardError(observed.Probability, observed.Pairs, span);
            var (lower, upper) = intervalOf(position);
            points.Add(
                new ChapmanKolmogorovPoint(
                    sets[set].Number,
                    multiples[k],
                    model.Timing.TimeOf((long)multiples[k] * model.Lag),
                    prediction,
                    lower,
                    upper,
                    observed.Probability,
                    error,
                    Agrees(prediction, observed, span, allowedErrors),
                    model.TimeUnit
                )
            );
        }

        return points.Count > 0 ? points : throw NeverVisited();
    }

    /// <summary>
    /// An estimate of exactly 0 or 1 has no spread of its own, so the comparison takes the larger of its error and the
    /// one that the prediction implies.
    /// </summary>
    public static bool Agrees(double prediction, SetReturn observed, int span, double allowedErrors)
    {
        double error = StandardError(observed.Probability, observed.Pairs, span);
        double largerError = Math.Max(error, StandardError(prediction, observed.Pairs, span));
        return Math.Abs(prediction - observed.Probability) <= allowedErrors * largerError + Rounding;
    }

    public static string NotTested(int set) =>
        $"Set {set} is not tested at steps for which the data hold no pair of frames that starts in it.";

    public static EmmaException NeverVisited() =>
        EmmaException.Input(
            "NoTransitions",
            "The trajectories never visit the sets, so there is nothing to compare. "
                + "Check that they use the model's labels."
        );

    private static ReadOnlyCollection<DiscreteTrajectory> CountedTrajectories(MarkovModel model)
    {
        if (model.Counts is { DiscreteTrajectories.Count: > 0 })
            return model.Counts.DiscreteTrajectories;
        throw EmmaException.Argument(
            "NoTrajectories",
            "The model was made from a matrix and has no trajectories to compare with. "
                + "Give them with -DiscreteTrajectory."
        );
    }

    /// <summary>
    /// The ascending steps. Those beyond the data are left out, unless no step above 1 would be left to test.
    /// </summary>
    public static int[] StepsWithinData(IReadOnlyList<int>? wanted, int lag, int longest, RunContext run)
    {
        int lastPossible = (longest - 1) / lag;
        var asked = wanted ?? Enumerable.Range(1, Math.Clamp(lastPossible, 2, DefaultSteps));
        int[] steps = [.. asked.Distinct().Order()];
        int[] possible = [.. steps.Where(step => step <= lastPossible)];
        if (possible.Length == steps.Length)
            return steps;

        if (!possible.Any(step => step > 1))
        {
            string span = Phrase.Count((long)steps[^1] * lag, "frame");
            throw EmmaException.Argument(
                "LagTooLong",
                $"Step {steps[^1]} spans {span}, but the longest trajectory has only {longest:N0}. "
                    + "Use smaller steps or a shorter lag."
            );
        }

        string leftOut = Phrase.List(steps.Except(possible));
        run.Warn($"Step {leftOut} is left out: the longest trajectory reaches only to step {lastPossible}.");
        return possible;
    }

    /// <summary>The model's lag in frames of the data, which may have been saved at another interval.</summary>
    private static int LagInFrames(MarkovModel model, Timing data) =>
        data.Unit != model.TimeUnit && (model.Timing == Timing.Frames || data == Timing.Frames)
            ? model.Lag
            : data.ToFrames(new TimeValue(model.LagTime, model.TimeUnit));

    /// <summary>
    /// The chance to be in one set after each number of steps, from where the data start at that step.
    /// </summary>
    private static double[] Predict(MarkovChain chain, SetReturn[] returns, int[] steps, RunContext run)
    {
        var predictions = new double[steps.Length];

        // Pᵏ times the set's indicator: from each state, the chance to be inside after k steps.
        double[] endsInside = returns[0].Inside;
        int taken = 0;
        foreach (var (k, step) in steps.Index())
        {
            for (; taken < step; taken++)
            {
                run.ThrowIfCancelled();
                endsInside = chain.Matrix.Multiply(endsInside);
            }

            double chance = VectorMath.Dot(returns[k].Start, endsInside);
            predictions[k] = step == 0 ? 1 : Math.Min(1, chance);
        }

        return predictions;
    }

    /// <summary>Of the sliding pairs that span a number of frames, one in that number is independent.</summary>
    public static double StandardError(double probability, double pairs, int span)
    {
        double variance = Math.Max(0, probability * (1 - probability));
        return Math.Sqrt(variance * span / pairs);
    }
}
