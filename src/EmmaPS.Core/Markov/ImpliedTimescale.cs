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

    /// <summary>Models at two lags that share less of their population describe different systems.</summary>
    private const double LeastSharedPopulation = 0.8;

    /// <summary>Where metastable sets are known: those that the process exchanges, and what changes.</summary>
    /// <remarks>For a memory model: the spread over its fitting windows.</remarks>
    public string? Description { get; init; }

    /// <summary>For a memory model: the least timescale over its fitting windows.</summary>
    public double? WindowLower { get; init; }

    /// <summary>For a memory model: the greatest timescale over its fitting windows.</summary>
    public double? WindowUpper { get; init; }

    /// <summary>False if the data do not determine the timescale, which is then NaN with no interval.</summary>
    public bool IsDetermined { get; init; } = true;

    /// <summary>The model's timescale, whether or not the data determine it.</summary>
    internal double RawTimescale =>
        IsDetermined ? Timescale : LagTime * Spectrum.Timescale(new(Eigenvalue, EigenvalueImaginary));

    public override string ToString() =>
        IsDetermined
            ? $"t{Process} = {Timescale:G5} {TimeUnit} at lag {LagTime:G5}"
            : $"t{Process} undetermined at lag {LagTime:G5}";

    internal static List<ImpliedTimescale> Of(MarkovModel model, int? wanted, double confidence, RunContext run)
    {
        int count = Math.Min(wanted ?? DefaultCount, model.StateCount - 1);
        if (count < (wanted ?? 1))
        {
            run.Warn(
                $"A model of {Phrase.Count(model.StateCount, "state")} has only {Phrase.Count(count, "timescale")}."
            );
        }

        // The stationary process has no timescale.
        double[] Times(Spectrum of) => [.. of.Timescales.Skip(1).Take(count).Select(lags => model.LagTime * lags)];
        double[] TimesOf(MarkovChain chain, RunContext inner) => Times(new Spectrum(chain, count + 1, inner));
        var spectrum = new Spectrum(model.Chain, count + 1, run);
        double[] times = Times(spectrum);
        bool[] isDetermined = Determinacy.Of(model, times, TimesOf, k => $"the timescale of process {k + 2}", run);
        var intervalOf = model.Intervals(confidence, run, TimesOf);
        List<ImpliedTimescale> rows = [];
        for (int k = 0; k < count; k++)
        {
            var eigenvalue = spectrum.Values[k + 1];
            var (lower, upper) = isDetermined[k] ? intervalOf(k) : default;
            rows.Add(
                new ImpliedTimescale(
                    model.Lag,
                    model.LagTime,
                    k + 2,
                    eigenvalue.Real,
                    eigenvalue.Imaginary,
                    isDetermined[k] ? times[k] : double.NaN,
                    lower,
                    upper,
                    model.TimeUnit
                )
                {
                    IsDetermined = isDetermined[k],
                }
            );
        }

        return rows;
    }

    /// <summary>
    /// One model per lag, made on all threads. Its messages are passed on with the lag that they concern. A lag that
    /// is too long for the data is left out with a warning.
    /// </summary>
    internal static List<ImpliedTimescale> OverLags(
        int[] lags,
        Func<int, RunContext, MarkovModel> estimate,
        int? count,
        double confidence,
        RunContext run
    )
    {
        ScannedLag Scan(int lag)
        {
            var inner = run.Quiet();
            var model = estimate(lag, inner);
            var populations = model.States.Zip(model.Chain.Stationary).ToDictionary();
            return new ScannedLag(lag, Of(model, count, confidence, inner), populations, inner);
        }

        var attempts = run.Map("Estimating models", lags.Length, i => LagAttempt.Of($"{lags[i]}", () => Scan(lags[i])));
        var scanned = LagAttempt.Results(attempts, run);
        RelayMessages(scanned, run);
        foreach (var (before, after) in scanned.Zip(scanned.Skip(1)))
            WarnOfDifferentStates(before, after, run);
        return [.. scanned.SelectMany(result => result.Rows)];
    }

    /// <summary>A warning that several lags share is given once.</summary>
    private static void RelayMessages(List<ScannedLag> scanned, RunContext run)
    {
        var warnings = scanned.SelectMany(result => result.Messages.Warnings.Select(text => (Text: text, result.Lag)));
        foreach (var lags in warnings.GroupBy(warning => warning.Text, warning => warning.Lag))
            run.Warn($"At lag {Phrase.List(lags)}: {lags.Key}");
        foreach (string note in scanned.SelectMany(result => result.Messages.Notes))
            run.Note(note);
    }

    private static void WarnOfDifferentStates(ScannedLag before, ScannedLag after, RunContext run)
    {
        int[] inBoth = [.. before.Populations.Keys.Where(after.Populations.ContainsKey)];
        double shareBefore = inBoth.Sum(state => before.Populations[state]);
        double shareAfter = inBoth.Sum(state => after.Populations[state]);
        double shared = Math.Min(shareBefore, shareAfter);
        if (shared < LeastSharedPopulation)
        {
            run.Warn(
                $"The models at lags {before.Lag} and {after.Lag} are of different connected sets, "
                    + $"and share only {Phrase.Percent(shared)} of their population. "
                    + "Their timescales do not lie on one curve. "
                    + Advice.Of($"Choose one set with {Option.State}.")
            );
        }
    }

    /// <param name="Populations">By state label.</param>
    private sealed record ScannedLag(
        int Lag,
        List<ImpliedTimescale> Rows,
        Dictionary<int, double> Populations,
        RunContext Messages
    );
}
