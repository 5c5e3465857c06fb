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

        var intervalOf = model.Intervals(confidence, run, Times);
        return Times(model.Chain, run)
            .Select(
                (time, i) =>
                    new PassageTime(
                        reactions[i].FromSet ?? model.Index.LabelsAt(reactions[i].Source),
                        reactions[i].ToSet ?? model.Index.LabelsAt(reactions[i].Target),
                        time,
                        intervalOf(i).Lower,
                        intervalOf(i).Upper,
                        model.TimeUnit
                    )
                    {
                        FromName = reactions[i].FromName(model),
                        ToName = reactions[i].ToName(model),
                    }
            );
    }
}
