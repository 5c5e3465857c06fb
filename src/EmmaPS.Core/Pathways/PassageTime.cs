namespace EmmaPS;

/// <summary>The mean time to first reach any state of To, from the equilibrium distribution within From.</summary>
/// <param name="From">State labels, or set numbers where sets were asked for.</param>
public sealed record PassageTime(
    StateList From,
    StateList To,
    double Time,
    double? Lower,
    double? Upper,
    string TimeUnit
)
{
    /// <summary>Null unless From stands for named sets.</summary>
    public string? FromName { get; init; }

    /// <summary>Null unless To stands for named sets.</summary>
    public string? ToName { get; init; }

    /// <summary>False if the data do not determine the time, which is then NaN with no interval.</summary>
    public bool IsDetermined { get; init; } = true;

    internal static IEnumerable<PassageTime> Of(
        MarkovModel model,
        IReadOnlyList<Reaction> reactions,
        double confidence,
        RunContext run
    )
    {
        double[] Times(MarkovChain chain, RunContext context)
        {
            // One solve serves all reactions with the same end.
            var times = new double[reactions.Count];
            foreach (var sameEnd in reactions.Index().GroupBy(entry => string.Join(' ', entry.Item.Target)))
            {
                double[] steps = chain.PassageSteps(sameEnd.First().Item.Target, context);
                foreach (var (i, reaction) in sameEnd)
                    times[i] = chain.Average(steps, reaction.Source) * model.LagTime;
            }

            return times;
        }

        StateList From(int i) => reactions[i].FromSet ?? model.Index.LabelsAt(reactions[i].Source);
        StateList To(int i) => reactions[i].ToSet ?? model.Index.LabelsAt(reactions[i].Target);
        string NameOf(int i) => $"the passage time from {Phrase.List(From(i), 2)} to {Phrase.List(To(i), 2)}";
        double[] estimates = Times(model.Chain, run);
        bool[] isDetermined = Determinacy.Of(model, estimates, Times, NameOf, run);
        var intervalOf = model.Intervals(confidence, run, Times);
        PassageTime Row(Reaction reaction, int i)
        {
            double time = isDetermined[i] ? estimates[i] : double.NaN;
            var (lower, upper) = isDetermined[i] ? intervalOf(i) : default;
            return new PassageTime(From(i), To(i), time, lower, upper, model.TimeUnit)
            {
                FromName = reaction.FromName(model),
                ToName = reaction.ToName(model),
                IsDetermined = isDetermined[i],
            };
        }

        return reactions.Select(Row);
    }
}
