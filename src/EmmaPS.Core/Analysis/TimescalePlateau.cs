namespace EmmaPS;

/// <summary>The implied timescales over rising lags, and the lag from which the slowest is level.</summary>
internal sealed class TimescalePlateau
{
    private const string Name = "Lag";

    /// <summary>
    /// The change of the slowest timescale that still counts as level; sampling noise can widen it, up to a limit.
    /// </summary>
    private const double Tolerance = 0.1,
        WidestTolerance = 0.25;

    /// <summary>
    /// A lag is compared with those up to this multiple of it, and the scan goes on to the second for the figure.
    /// </summary>
    private const int Reach = 5,
        Overview = 20;

    /// <summary>
    /// It is also compared with those up to this share of the timescale: one that is level at very short lags can still
    /// rise later.
    /// </summary>
    private const double LongReach = 0.1;

    private readonly DataExtent extent;
    private readonly List<ImpliedTimescale> rows = [];

    /// <summary>The slowest timescale by lag, both in frames.</summary>
    private readonly SortedDictionary<int, double> slowest = [];

    public TimescalePlateau(
        TransitionCounter counter,
        ModelRecipe recipe,
        DataExtent extent,
        int? givenLag,
        RunContext run
    )
    {
        this.extent = extent;
        int[] lags =
        [
            .. extent
                .RoundLags.Union(givenLag is { } given ? [given, (int)Math.Min(2L * given, extent.LongestLag)] : [])
                .Order(),
        ];
        using var progress = run.Begin("Scanning lags", lags.Length);
        foreach (int lag in lags)
        {
            var quiet = run.Quiet();
            if (TooLittleData.OrNull(() => recipe.Estimate(counter, lag, quiet)) is not { StateCount: > 1 } model)
            {
                break;
            }

            var found = ImpliedTimescale.Of(model, null, Interval.DefaultConfidence, quiet);
            rows.AddRange(found);
            slowest[lag] = lag * SpectralGap.Timescale(found.Max(row => row.Eigenvalue));
            progress.Advance();
            bool hasDecayed = lag > 2 * slowest[lag],
                isPastPlateau = lag >= (long)Overview * FirstLevelLag && lag >= LongReach * slowest[lag];
            if (lag >= (long)Reach * (givenLag ?? 1) && (hasDecayed || isPastPlateau))
                break;
        }
    }

    public ImpliedTimescale[] Rows => [.. rows];

    /// <summary>In frames, at a lag of one frame; 0 if no model could be estimated.</summary>
    public double FirstTimescale => slowest.GetValueOrDefault(1);

    private int? FirstLevelLag => slowest.Keys.Cast<int?>().FirstOrDefault(lag => IsLevel(lag!.Value));

    public (int Lag, AnalysisChoice Choice) Choose(int? givenLag, bool hasSlowProcess)
    {
        (int, AnalysisChoice) Chosen(int lag, string reason) =>
            (lag, AnalysisChoice.Chosen(Name, extent.DescribeLag(lag), reason));
        if (givenLag is { } given)
            return (given, AnalysisChoice.Given(Name, extent.DescribeLag(given), nameof(AnalysisOptions.Lag)));
        if (!hasSlowProcess)
            return Chosen(1, "The connected states show no slow process whose timescale could level off.");
        if (FirstLevelLag is { } level)
            return Chosen(level, $"The shortest lag from which the slowest timescale is level: {Describe(level)}.");
        int[] candidates = [.. slowest.Keys.Where(lag => Later(lag).Length > 0 && (lag == 1 || slowest[lag] > lag))];
        if (candidates.Length == 0)
            return Chosen(1, "The trajectories are too short to compare lags.");

        // A timescale that keeps pace with the lag belongs to a process that the data never complete.
        int flattest = candidates.MinBy(lag => Math.Abs(Change(lag)));
        return Change(flattest) > 0.5
            ? Chosen(
                candidates[^1],
                "The slowest timescale grows with every lag, so this is the longest lag that can be checked."
            )
            : Chosen(flattest, "The slowest timescale is level at no lag; here it changes least.");
    }

    /// <summary>Beyond one frame, a lag near the timescale does not count: there is nothing left to compare.</summary>
    public bool IsLevel(int lag) =>
        Later(lag) is { Length: > 0 } later
        && slowest[lag] >= (lag == 1 ? SpectralGap.Resolved : 2 * lag)
        && later.All(other =>
            Math.Abs(slowest[other] / slowest[lag] - 1) <= Math.Clamp(3 * Noise(lag, other), Tolerance, WidestTolerance)
        );

    public string Describe(int lag) =>
        Later(lag) switch
        {
            [] => "the data allow no longer lag to compare with",
            _ when lag > 1 && slowest[lag] < 2 * lag => "the lag is more than half of t2",
            var later => $"t2 changes by {Change(lag) * 100:+0;-0;0}% up to a lag of "
                + $"{extent.DescribeTime(later[^1])}{(IsLevel(lag) && Math.Abs(Change(lag)) > Tolerance ? ", within its noise" : "")}",
        };

    /// <summary>
    /// The lags to compare with: to at least twice this one, and further while the process has not decayed.
    /// </summary>
    private int[] Later(int lag)
    {
        int doubled = slowest.Keys.FirstOrDefault(other => other >= 2L * lag);
        return doubled == 0 || !slowest.TryGetValue(lag, out double timescale)
            ? []
            :
            [
                .. slowest.Keys.Where(other =>
                    other > lag
                    && other
                        <= Math.Max(doubled, Math.Min(Math.Max((double)Reach * lag, LongReach * timescale), timescale))
                ),
            ];
    }

    private double Change(int lag) =>
        Later(lag)
            .Select(other => slowest[other] / slowest[lag] - 1)
            .Select(change => double.IsNaN(change) ? 0 : change)
            .MaxBy(Math.Abs);

    /// <summary>
    /// The relative standard error of the difference between two lags' timescales, if the process is Markovian. The
    /// estimate at the shorter lag is then the efficient one, so their variances subtract. Each is Bartlett's, for an
    /// autoregressive series.
    /// </summary>
    private double Noise(int lag, int other)
    {
        double timescale = slowest[lag],
            decay = Math.Exp(-2 / timescale);
        double Variance(int frames)
        {
            double left = Math.Pow(decay, frames);
            return ((1 + decay) * (1 - left) / (1 - decay) - 2.0 * frames * left)
                / extent.FrameCount
                / (left * Math.Pow(frames / timescale, 2));
        }

        double difference = Variance(other) - Variance(lag);
        return difference > 0 ? Math.Sqrt(difference) : 0;
    }
}
