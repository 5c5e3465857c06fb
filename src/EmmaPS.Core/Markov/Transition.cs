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

    /// <summary>
    /// False if the data do not determine the rate and the time, which are then NaN with no intervals.
    /// </summary>
    public bool IsDetermined { get; init; } = true;

    internal static IEnumerable<Transition> Of(MarkovModel model, double confidence, RunContext run)
    {
        var entries = model.Chain.Matrix.Entries().ToList();
        var intervalOf = model.Intervals(confidence, run, (chain, _) =>
            [.. entries.Select(entry => chain.Matrix[entry.Row, entry.Column])]
        );
        var counts = model.Counts is null ? null : model.Index.Reindex(model.Counts.Matrix, model.Counts.Index);
        bool[] isDetermined = Determined(model, entries, run);
        foreach (var (k, (from, to, probability)) in entries.Index())
        {
            var (lower, upper) = intervalOf(k);
            double? RateOf(double? value) => from == to ? null : value / model.LagTime;
            double? rate = isDetermined[k] ? RateOf(probability) : double.NaN;
            double? lowerRate = isDetermined[k] ? RateOf(lower) : null;
            double? upperRate = isDetermined[k] ? RateOf(upper) : null;
            yield return new Transition(
                model.Index[from],
                model.Index[to],
                probability,
                lower,
                upper,
                rate,
                lowerRate,
                upperRate,
                1 / rate,
                1 / upperRate,
                1 / lowerRate,
                counts?[from, to],
                model.TimeUnit
            )
            {
                IsDetermined = isDetermined[k],
                FromName = model.StateNames[model.Index[from]],
                ToName = model.StateNames[model.Index[to]],
            };
        }
    }

    private static bool[] Determined(MarkovModel model, List<MatrixEntry> entries, RunContext run)
    {
        // A stay has no rate.
        double WaitFor(MatrixEntry entry, MarkovChain chain) =>
            entry.Row == entry.Column ? 0 : model.LagTime / chain.Matrix[entry.Row, entry.Column];
        double[] Waits(MarkovChain chain, RunContext _) => [.. entries.Select(entry => WaitFor(entry, chain))];
        string NameOf(int k) => $"the rate from {model.Index[entries[k].Row]} to {model.Index[entries[k].Column]}";
        return Determinacy.Of(model, Waits(model.Chain, run), Waits, NameOf, run);
    }
}
