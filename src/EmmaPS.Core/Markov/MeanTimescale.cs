namespace EmmaPS;

/// <summary>
/// The mean of a model's slowest relaxation timescales. A discretization can only shorten them, so of two models at the
/// same lag the one with the larger mean is the better (Noé and Clementi 2015).
/// </summary>
/// <param name="Lag">In frames.</param>
public sealed record MeanTimescale(
    int Lag,
    double LagTime,
    int StateCount,
    int TimescaleCount,
    double Timescale,
    double? Lower,
    double? Upper,
    string TimeUnit
)
{
    /// <summary>False if the data do not determine the mean, which is then NaN with no interval.</summary>
    public bool IsDetermined { get; init; } = true;

    internal static MeanTimescale Of(MarkovModel model, int? wanted, double confidence, RunContext run)
    {
        int count = wanted ?? Math.Clamp(model.StateCount - 1, 1, ImpliedTimescale.DefaultCount);
        int present = Math.Min(count, model.StateCount - 1);
        if (present < count)
        {
            run.Warn(
                $"A model of {Phrase.Count(model.StateCount, "state")} has only "
                    + $"{Phrase.Count(present, "timescale")}; the missing ones count as 0."
            );
        }

        double[] Sum(MarkovChain chain, RunContext context)
        {
            double[] timescales = new Spectrum(chain, present + 1, context).Timescales;
            return [model.LagTime * timescales.Skip(1).Take(present).Sum()];
        }

        // The sum is judged, since the mean could hide an undetermined timescale among short ones.
        double[] sum = Sum(model.Chain, run);
        bool isDetermined = Determinacy.Of(model, sum, Sum, _ => "the mean timescale", run)[0];
        var intervalOfSum = isDetermined ? model.Intervals(confidence, run, Sum)(0) : default;
        var (lower, upper) = intervalOfSum.Map(total => total / count);
        double shown = isDetermined ? sum[0] / count : double.NaN;
        return new MeanTimescale(model.Lag, model.LagTime, model.StateCount, count, shown, lower, upper, model.TimeUnit)
        {
            IsDetermined = isDetermined,
        };
    }
}
