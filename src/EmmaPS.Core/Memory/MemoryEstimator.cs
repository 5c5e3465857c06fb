namespace EmmaPS;

/// <summary>From trajectories, or from matrices at several lags, to a memory model.</summary>
internal sealed record MemoryEstimator
{
    /// <summary>The windows of the spread end on lags that span this factor, up to the longest.</summary>
    private const int SpreadFactor = 10;

    /// <summary>A slowest timescale that changes by more than this factor over the windows has no plateau.</summary>
    private const double PlateauFactor = 1.25;

    /// <summary>
    /// A slowest timescale that moves by more than this share when negative rates are mended is reported.
    /// </summary>
    private const double ToleratedShift = 0.05;

    /// <summary>
    /// Without a given range, a window spans this share of the late lags, since narrow ones are noisy.
    /// </summary>
    private const double NarrowestShare = 0.25;

    /// <summary>
    /// Up to this share of the samples may have no chain. Mostly a fleeting or rare set is to blame, which says little
    /// of the other sets.
    /// </summary>
    private const double ToleratedFailures = 0.1;

    /// <summary>The first and the last lag to fit.</summary>
    public TimeValue[]? Window { get; init; }

    /// <summary>The first and the last lag between which windows are tried.</summary>
    public TimeValue[]? SearchRange { get; init; }

    public IReadOnlyList<int>? States { get; init; }

    public int SampleCount { get; init; }

    public int? Seed { get; init; }

    /// <param name="wanted">All lags, or the longest alone, or null to have them chosen.</param>
    public MemoryModel Estimate(IReadOnlyList<DiscreteTrajectory> trajectories, TimeValue[]? wanted, RunContext run)
    {
        var all = new TransitionCounter(trajectories);
        LagSeries.RequireFewStates(States?.Count ?? all.Index.Count);
        int[] given = [.. (wanted ?? []).Select(all.Timing.ToFrames)];
        int[] ends = NamedEnds(all.Timing);
        int? named = (given.Length > 0 ? given : ends).Cast<int?>().Max();
        var links = all.Count(named ?? 1, CountMode.Sliding, 0, run.Quiet());
        int[] kept = MarkovEstimation.ConnectedStates(links, new EstimationOptions { States = States }, run);
        LagSeries.RequireFewStates(kept.Length);
        var index = all.Index.Subset(kept);

        MemoryModel FitAt(int[] lags)
        {
            LagSeries.RequireLags(lags);
            LagCheck.Require(lags[^1], trajectories.Select(one => (one.Name, one.FrameCount)), run);
            var blocks = new LagCounts(trajectories, index, lags, run);
            var series = SeriesOf(blocks, index, lags, all.Timing);
            var counts = all.Count(lags[0], CountMode.Sliding, 0, run.Quiet());
            return Fit(series, counts, blocks, warnsOfUnused: wanted is not null, run);
        }

        if (named is { } last)
            return FitAt(given.Length > 1 ? given : MemoryLags.UpTo(last, ends));

        int longest = MemoryLags.Longest(trajectories, new TransitionCounter(trajectories, index), run);
        try
        {
            return FitAt(MemoryLags.UpTo(longest, []));
        }
        catch (EmmaException failure) when (MayBeFromEnds(failure) && longest >= 2 * MemoryLags.FewestFrames)
        {
            var model = FitAt(MemoryLags.UpTo(longest / 2, []));
            run.Warn($"The lags were halved, so the timescales may be too short. {failure.Message}");
            return model;
        }
    }

    public MemoryModel Estimate(LagSeries series, RunContext run) => Fit(series, null, null, warnsOfUnused: true, run);

    /// <summary>
    /// A transition near an end of a run shows only at short lags, and may be the only one of its kind.
    /// </summary>
    private static bool MayBeFromEnds(EmmaException failure) =>
        failure.Id is "UnphysicalFit" or "NotConnected" or "NoTransitions" or "NoLogarithm";

    private static LagSeries SeriesOf(LagCounts blocks, StateIndex index, int[] lags, Timing timing)
    {
        var totals = blocks.Totals();
        var unseen = Enumerable
            .Range(0, index.Count)
            .Where(i => totals.Any(counts => counts.Row(i).Sum() == 0))
            .ToList();
        if (unseen.Count > 0)
        {
            throw EmmaException.Input(
                "NoTransitions",
                $"State {Phrase.List(index.LabelsAt(unseen))} is never followed for as long as the longest lag, "
                    + $"{timing.TimeOf(lags[^1]):G6} {timing.Unit}. Use a shorter -Lag, or leave it out with -State."
            );
        }

        return new LagSeries(index, timing, lags, [.. totals.Select(counts => counts.NormalizeRows(1))]);
    }

    private MemoryModel Fit(
        LagSeries series,
        CountMatrix? counts,
        LagCounts? blocks,
        bool warnsOfUnused,
        RunContext run
    )
    {
        var named = NamedLags(series);
        var search = new WindowSearch(series, named, run);
        if (warnsOfUnused && named is null && search.UsableCount < series.Lags.Length)
        {
            run.Warn(
                $"Lags beyond {series.Describe(search.UsableCount - 1)} are not fitted, because the fastest process "
                    + $"has decayed there. To use them, join state {search.MostFleeting(search.UsableCount)} to a "
                    + "neighbour, or name a -Window."
            );
        }

        var range = named ?? search.LateLags;
        var best = Window is null ? search.Best(range, named is null ? NarrowestShare : 0) : null;
        var window = best ?? range;
        var fit = search.Fit(window);
        LastingTransitions.RequirePhysical(fit, series, window);
        if (blocks is not null)
            LastingTransitions.Require(fit, series, window, blocks.Totals()[window.Last].RowSums(), run);
        run.Note($"Fitted the lags from {series.Describe(window.First)} to {series.Describe(window.Last)}.");

        int seed = RandomStream.SeedOrNew(Seed);
        var samples = SampleCount > 0 ? Resample(blocks!, series, window, seed, run) : [];
        int lag = series.Lags[0];
        var model = new MarkovModel(series.Index, fit.ToChain(lag, run), lag, series.Timing)
        {
            Counts = counts,
            IsFromMemoryModel = true,
            Posterior = SampleCount > 0 ? new Posterior(ChainsOf(samples, lag, run), seed) : null,
        };
        var memory = new MemoryModel(model, series, window, fit, samples)
        {
            Error = search.Error(fit, range.First),
            Doublings = Doublings(search, series, run),
        };
        WarnOfShift(memory, run);
        WarnOfTrend(memory, run);
        return memory;
    }

    private static DoublingFit[] Doublings(WindowSearch search, LagSeries series, RunContext run)
    {
        var windows = search.Doublings();
        int longest = series.Lags[search.UsableCount - 1];
        int earliest = Array.FindLastIndex(windows, window => series.Lags[window.Last] <= longest / SpreadFactor);
        return run.Map("Fitting windows", windows.Length, k =>
        {
            var fit = search.Fit(windows[k]);
            double[] timescales = [.. Enumerable.Range(0, series.Index.Count - 1).Select(fit.Timescale)];
            return new DoublingFit(windows[k], timescales, IsInSpread: k >= earliest);
        });
    }

    private WindowFit[] Resample(LagCounts blocks, LagSeries series, LagWindow window, int seed, RunContext run)
    {
        blocks.RequireBlocks();
        MemoryBudget.Require(
            SampleCount * (40.0 * series.Index.Count * series.Index.Count + 600),
            $"{SampleCount:N0} samples",
            "Use a smaller -SampleCount."
        );
        return run.Map("Drawing samples", SampleCount, sample =>
        {
            var counts = blocks.Draw(window, new RandomStream(seed, sample));
            var logarithms = counts.Select(matrix => MatrixFunctions.Log(matrix.NormalizeRows(1)));
            return WindowFit.Through(series.Lags[window.Range], [.. logarithms]);
        });
    }

    private static MarkovChain[] ChainsOf(WindowFit[] samples, int lag, RunContext run)
    {
        WindowFit[] physical = [.. samples.Where(sample => sample.IsPhysical)];
        int failures = samples.Length - physical.Length;
        if (failures > ToleratedFailures * samples.Length)
        {
            run.Warn(
                $"In {failures:N0} of {Phrase.Count(samples.Length, "sample")} a process does not decay or a "
                    + "population is negative, so the data hardly determine the fit. Only timescales and the "
                    + "Chapman-Kolmogorov test get intervals. Use fewer sets, shorter lags or more data."
            );
            return [];
        }

        if (failures > 0)
            run.Note($"{Phrase.Count(failures, "sample")} had no chain, and count for timescales and the test alone.");
        return run.Map("Drawing samples", physical.Length, sample => physical[sample].ToChain(lag, run));
    }

    /// <summary>The two ends of -Window or -SearchRange in frames; none if neither is given.</summary>
    private int[] NamedEnds(Timing timing)
    {
        if (Window is not null && SearchRange is not null)
        {
            throw EmmaException.Argument(
                "ConflictingParameters",
                "-Window names the window, and -SearchRange has one chosen. Give one of them."
            );
        }

        int[] ends = [.. (Window ?? SearchRange ?? []).Select(timing.ToFrames)];
        if (ends is [] || (ends is [var first, var last] && first < last))
            return ends;
        throw EmmaException.Argument(
            "InvalidWindow",
            $"{NamedParameter} takes the first and the last lag, in that order, but got {Phrase.List(ends)} frames."
        );
    }

    private string NamedParameter => Window is null ? "-SearchRange" : "-Window";

    private LagWindow? NamedLags(LagSeries series)
    {
        if (NamedEnds(series.Timing) is not [var start, var end])
            return null;
        int first = Array.FindIndex(series.Lags, lag => lag >= start);
        int last = Array.FindLastIndex(series.Lags, lag => lag <= end);
        if (end <= series.Lags[^1] && first < last)
            return new LagWindow(first, last);
        throw EmmaException.Argument(
            "InvalidWindow",
            $"{NamedParameter} runs from {start:N0} to {end:N0} frames. It must hold two of the lags or more, and "
                + $"end within them: {Phrase.List(series.Lags, 4)}, up to {series.Lags[^1]:N0} frames."
        );
    }

    private static void WarnOfShift(MemoryModel memory, RunContext run)
    {
        double mended = memory.LongTimeModel.LagTime * new Spectrum(memory.LongTimeModel.Chain, 2, run).Timescales[1];
        if (Math.Abs(mended / memory.Timescale - 1) <= ToleratedShift)
            return;
        run.Warn(
            "The fit has negative rates. Passage times and fluxes come from a chain without them, whose slowest "
                + $"timescale is {mended:G5} {memory.TimeUnit} in place of {memory.Timescale:G5}. Use fewer sets."
        );
    }

    private static void WarnOfTrend(MemoryModel memory, RunContext run)
    {
        if (memory.WindowUpper <= PlateauFactor * memory.WindowLower)
            return;
        run.Warn(
            $"The slowest timescale has no plateau: it is {memory.DescribeSpread(0)}. Memory outlasts the lags, or "
                + "the data are few. Give this spread with the estimate; Export-Plot shows the trend."
        );
    }
}
