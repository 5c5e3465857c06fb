namespace EmmaPS;

/// <summary>The relaxation time −τ / ln |λ| of one process. The slowest is process 2.</summary>
/// <param name="Lag">In frames.</param>
/// <param name="Eigenvalue">Its real part.</param>
public sealed record ImpliedTimescale(
    int Lag,
    double LagTime,
    int Process,
    double Eigenvalue,
    double EigenvalueImaginary,
    double Timescale,
    double? Lower,
    double? Upper,
    string TimeUnit
)
{
    internal const int DefaultCount = 5;

    private const double LeastSharedPopulation = 0.8;

    public override string ToString() => $"t{Process} = {Timescale:G5} {TimeUnit} at lag {LagTime:G5}";

    internal static List<ImpliedTimescale> Of(MarkovModel model, int? wanted, double confidence, RunContext run)
    {
        int count = Math.Min(wanted ?? DefaultCount, model.StateCount - 1);
        if (count < (wanted ?? 1))
        {
            run.Warn(
                $"A model of {Phrase.Count(model.StateCount, "state")} has only {Phrase.Count(count, "timescale")}."
            );
        }

        var values = new Spectrum(model.Chain, count + 1, run).Values;
        var interval = model.Intervals(confidence, run, (chain, inner) =>
            [.. new Spectrum(chain, count + 1, inner).Values.Select(value => model.LagTime * Spectrum.Timescale(value))]
        );
        List<ImpliedTimescale> rows =
        [
            .. Enumerable
                .Range(1, count)
                .Select(k => new ImpliedTimescale(
                    model.Lag,
                    model.LagTime,
                    k + 1,
                    values[k].Real,
                    values[k].Imaginary,
                    model.LagTime * Spectrum.Timescale(values[k]),
                    interval(k).Lower,
                    interval(k).Upper,
                    model.TimeUnit
                )),
        ];
        if (
            rows.Where(row => row.Timescale < row.Lower).Select(row => row.Process).ToList() is { Count: > 0 } displaced
        )
        {
            run.Warn(
                $"The timescale of process {Phrase.List(displaced)} lies below its interval: "
                    + "in the samples, rarely visited states or a process of similar speed take its rank. "
                    + "Invoke-Bootstrap gives an interval that does not rest on them."
            );
        }

        return rows;
    }

    /// <summary>
    /// One model per lag, made on all threads. Its messages are passed on with the lag that they concern.
    /// </summary>
    internal static List<ImpliedTimescale> OverLags(
        int[] lags,
        Func<int, RunContext, MarkovModel> estimate,
        int? count,
        double confidence,
        RunContext run
    )
    {
        var results = run.Map("Estimating models", lags.Length, i =>
        {
            var inner = run.Quiet();
            var model = estimate(lags[i], inner);
            return (
                Rows: Of(model, count, confidence, inner),
                Messages: inner,
                Populations: model.States.Zip(model.Chain.Stationary).ToDictionary()
            );
        });
        foreach (
            var same in results
                .SelectMany((result, i) => result.Messages.Warnings.Select(text => (Text: text, Lag: lags[i])))
                .GroupBy(warning => warning.Text)
        )
        {
            run.Warn($"At lag {Phrase.List(same.Select(warning => warning.Lag))}: {same.Key}");
        }

        for (int i = 1; i < lags.Length; i++)
        {
            var (before, after) = (results[i - 1].Populations, results[i].Populations);
            int[] both = [.. before.Keys.Where(after.ContainsKey)];
            if (
                Math.Min(both.Sum(state => before[state]), both.Sum(state => after[state]))
                is < LeastSharedPopulation
                    and var shared
            )
            {
                run.Warn(
                    $"The models at lags {lags[i - 1]} and {lags[i]} are of different connected sets, "
                        + $"and share only {Phrase.Percent(shared)} of their population. "
                        + "Their timescales do not lie on one curve. "
                        + Advice.Of($"Choose one set with {Option.State}.")
                );
            }
        }

        foreach (string note in results.SelectMany(result => result.Messages.Notes))
            run.Note(note);
        return [.. results.SelectMany(result => result.Rows)];
    }
}
