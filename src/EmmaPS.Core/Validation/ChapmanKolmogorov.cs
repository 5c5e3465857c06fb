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
    public override string ToString() => $"set {Set} at step {Step}";
}

/// <summary>The Chapman-Kolmogorov test of Prinz et al. (2011), section IV F.</summary>
internal static class ChapmanKolmogorov
{
    private const int DefaultSteps = 10;

    /// <summary>Up to this size a model is tested state by state; a larger one on its PCCA+ sets.</summary>
    private const int FewStates = 6;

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
        data ??= model.Counts?.DiscreteTrajectories is { Count: > 0 } counted
            ? counted
            : throw EmmaException.Argument(
                "NoTrajectories",
                "The model was made from a matrix and has no trajectories to compare with. "
                    + "Give them with -DiscreteTrajectory."
            );
        var counter = new TransitionCounter(data, model.Index);
        int lag = LagInFrames(model, counter.Timing),
            longest = data.Max(trajectory => trajectory.FrameCount);
        int[] multiples =
        [
            .. steps?.Distinct().Order() ?? Enumerable.Range(1, Math.Clamp((longest - 1) / lag, 2, DefaultSteps)),
        ];
        if ((long)multiples[^1] * lag >= longest)
        {
            throw EmmaException.Argument(
                "LagTooLong",
                $"Step {multiples[^1]} spans {Phrase.Count((long)multiples[^1] * lag, "frame")}, "
                    + $"but the longest trajectory has only {longest:N0}. Use smaller steps or a shorter lag."
            );
        }

        var observed = run.Map("Counting at longer lags", multiples.Length, k =>
        {
            var counts = counter.Pairs(multiples[k] * lag, 1, run);
            return sets.Select(set => Observe(model.Chain, counts, set.States)).ToArray();
        });
        double[] Predict(MarkovChain chain, RunContext context) =>
            [.. sets.SelectMany(set => Return(chain, hidden, set.States, multiples, context))];
        double[] predicted = Predict(model.Chain, run);
        var intervalOf = model.Intervals(confidence, run, Predict);
        double width = Normal.InvCDF(0, 1, (1 + confidence) / 2);
        List<ChapmanKolmogorovPoint> points = [];
        foreach (var (position, prediction) in predicted.Index())
        {
            var (set, k) = Math.DivRem(position, multiples.Length);
            var (estimate, pairs) = observed[k][set];
            if (pairs == 0)
            {
                run.Warn(
                    $"Set {sets[set].Number} is not tested at steps for which the data hold no pair of frames "
                        + "that starts in it."
                );
                continue;
            }

            // Of the sliding pairs at k lags, one in k·lag is independent. An estimate of exactly 0 or 1 has no spread
            // of its own, so the comparison takes the larger of its error and the one that the prediction implies.
            double Error(double p) => Math.Sqrt((double)multiples[k] * lag * Math.Max(0, p * (1 - p)) / pairs);
            bool within =
                Math.Abs(prediction - estimate) <= width * Math.Max(Error(estimate), Error(prediction)) + 1e-12;
            var (lower, upper) = intervalOf(position);
            points.Add(
                new ChapmanKolmogorovPoint(
                    sets[set].Number,
                    multiples[k],
                    model.Timing.TimeOf((long)multiples[k] * model.Lag),
                    prediction,
                    lower,
                    upper,
                    estimate,
                    Error(estimate),
                    within,
                    model.TimeUnit
                )
            );
        }

        return points.Count > 0
            ? points
            : throw EmmaException.Input(
                "NoTransitions",
                "The trajectories never visit the sets, so there is nothing to compare. "
                    + "Check that they use the model's labels."
            );
    }

    /// <summary>The model's lag in frames of the data, which may have been saved at another interval.</summary>
    private static int LagInFrames(MarkovModel model, Timing data) =>
        data.Unit != model.TimeUnit && (model.Timing == Timing.Frames || data == Timing.Frames)
            ? model.Lag
            : data.ToFrames(new TimeValue(model.LagTime, model.TimeUnit));

    /// <summary>
    /// The chance to be in the set after each number of steps, from the stationary distribution within it.
    /// </summary>
    private static IEnumerable<double> Return(
        MarkovChain chain,
        HiddenMarkovModel? hidden,
        int[] states,
        int[] steps,
        RunContext run
    )
    {
        // A hidden state is inside with the probability that it shows one of the set's states.
        double[] inside = hidden is null
            ? chain.Indicator(states)
            : [.. hidden.Emissions.ToRows().Select(row => states.Sum(state => row[state]))];
        chain = hidden?.Model.Chain ?? chain;
        return chain
            .Propagate(
                VectorMath.ToDistribution(inside.Select((weight, i) => weight * chain.Stationary[i])),
                steps,
                run
            )
            .Select((distribution, k) => steps[k] == 0 ? 1 : Math.Min(1, VectorMath.Dot(distribution, inside)));
    }

    /// <summary>The same from counts, with the number of pairs that start in the set.</summary>
    private static (double Probability, double Pairs) Observe(MarkovChain chain, SparseMatrix counts, int[] states)
    {
        double[] started = counts.RowSums(),
            stayed = counts.Multiply(chain.Indicator(states));
        int[] seen = [.. states.Where(state => started[state] > 0)];
        return (
            chain.Average([.. stayed.Select((count, i) => count / started[i])], seen),
            seen.Sum(state => started[state])
        );
    }
}
