namespace EmmaPS;

/// <summary>One entry of a transition matrix.</summary>
/// <param name="Lower">Of the probability.</param>
/// <param name="Rate">
/// Probability / lag time, between different states: the rate constant where the probability is small.
/// </param>
/// <param name="TransitionTime">
/// 1 / Rate: the mean wait for this direct step, which is not the mean first passage time.
/// </param>
/// <param name="TransitionCount">Null for a model with no counts.</param>
public sealed record Transition(
    int From,
    int To,
    double Probability,
    double? Lower,
    double? Upper,
    double? Rate,
    double? RateLower,
    double? RateUpper,
    double? TransitionTime,
    double? TransitionTimeLower,
    double? TransitionTimeUpper,
    double? TransitionCount,
    string TimeUnit
)
{
    /// <summary>Null unless From stands for named sets.</summary>
    public string? FromName { get; init; }

    /// <summary>Null unless To stands for named sets.</summary>
    public string? ToName { get; init; }

    internal static IEnumerable<Transition> Of(MarkovModel model, double confidence, RunContext run)
    {
        var entries = model.Chain.Matrix.Entries().ToList();
        var intervalOf = model.Intervals(confidence, run, (chain, _) =>
            [.. entries.Select(entry => chain.Matrix[entry.Row, entry.Column])]
        );
        var counts = model.Counts is null ? null : model.Index.Reindex(model.Counts.Matrix, model.Counts.Index);
        foreach (var (k, (from, to, probability)) in entries.Index())
        {
            var (lower, upper) = intervalOf(k);
            double? RateOf(double? value) => from == to ? null : value / model.LagTime;
            yield return new Transition(
                model.Index[from],
                model.Index[to],
                probability,
                lower,
                upper,
                RateOf(probability),
                RateOf(lower),
                RateOf(upper),
                1 / RateOf(probability),
                1 / RateOf(upper),
                1 / RateOf(lower),
                counts?[from, to],
                model.TimeUnit
            )
            {
                FromName = model.StateNames[model.Index[from]],
                ToName = model.StateNames[model.Index[to]],
            };
        }
    }
}
