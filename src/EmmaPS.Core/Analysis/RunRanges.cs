namespace EmmaPS;

/// <summary>The two sides of a gap in one column that no run crosses.</summary>
/// <param name="Lower">The positions of the runs below the gap, and likewise <paramref name="Upper"/>.</param>
/// <param name="IsSharp">Whether single frames show the gap. If only their means do, clusters would bridge it.</param>
internal sealed record RunGap(int Column, int[] Lower, int[] Upper, bool IsSharp);

/// <summary>
/// The range that each run covers in each column, frame by frame and as means over ever longer windows. The means see
/// through noise that blurs a difference between runs.
/// </summary>
internal sealed class RunRanges
{
    private const int WindowGrowth = 4;

    /// <summary>A run needs this many windows to have a range and a spread.</summary>
    private const int FewestWindows = 8;

    /// <summary>Longer runs are thinned.</summary>
    private const int MostFramesPerRun = 100_000;

    /// <summary>
    /// In standard deviations within a run. Runs that explore one basin leave narrower gaps by chance.
    /// </summary>
    private const double NarrowestGap = 2;

    /// <summary>In standard deviations. Noise spans less, even in the longest run.</summary>
    private const double WidestNoise = 10;

    /// <summary>Of a column's variance. A gap that explains less only sets a few stray runs apart.</summary>
    private const double LeastExplained = 0.5;

    /// <summary>By run, then by column.</summary>
    private readonly Series[][] series;

    /// <summary>The runs of two frames or more, since a single frame can cross nothing.</summary>
    private readonly int[] moving;

    private readonly int levelCount;

    public RunRanges(IReadOnlyList<Trajectory> points, DataExtent extent, RunContext run)
    {
        int stride = (extent.LongestLength - 1) / MostFramesPerRun + 1;
        List<int> windows = [1];
        while (windows[^1] * WindowGrowth * FewestWindows <= extent.TypicalLength / stride)
            windows.Add(windows[^1] * WindowGrowth);
        levelCount = windows.Count;
        moving = [.. Enumerable.Range(0, points.Count).Where(index => points[index].FrameCount > stride)];
        series = run.Map("Comparing the runs", points.Count, index =>
            Array.ConvertAll(RunSeries.Read(points[index], stride, run), values => Summarize(values, windows))
        );
    }

    /// <summary>The gaps of all columns that have one, in their order.</summary>
    public List<RunGap> Gaps() =>
        moving.Length < 2 ? [] : [.. Enumerable.Range(0, series[0].Length).Select(GapIn).OfType<RunGap>()];

    /// <summary>The motion of a column within these runs, each about its own mean.</summary>
    public MemorySums Within(int column, IEnumerable<int> runs) =>
        MemorySums.Total(runs.Select(run => series[run][column].Memory));

    private static Series Summarize(float[] values, List<int> windows)
    {
        double mean = RunSeries.Mean(values);
        Cover CoverOf(int window)
        {
            int count = Math.Max(1, values.Length / window);
            double low = double.PositiveInfinity;
            double high = double.NegativeInfinity;
            double squares = 0;
            for (int i = 0; i < count; i++)
            {
                int end = i == count - 1 ? values.Length : (i + 1) * window;
                double value = RunSeries.Mean(values.AsSpan((i * window)..end));
                low = Math.Min(low, value);
                high = Math.Max(high, value);
                squares += (value - mean) * (value - mean);
            }

            return new Cover(low, high, squares / count, count);
        }

        return new Series(values.Length, mean, MemorySums.Of(values, mean), [.. windows.Select(CoverOf)]);
    }

    private RunGap? GapIn(int column)
    {
        int[] runs = [.. moving.OrderBy(run => series[run][column].Mean)];
        Series[] sorted = [.. runs.Select(run => series[run][column])];
        double span = sorted[^1].Mean - sorted[0].Mean;
        for (int level = 0; level < levelCount; level++)
        {
            Cover[] covers = [.. sorted.Select(one => one.Covers[level])];
            double noise = TypicalDeviation(covers);
            if (Split(sorted, covers, noise) is { } split)
                return new RunGap(column, runs[..split], runs[split..], IsSharp: level == 0);

            // Longer windows would average a short visit to the other side away.
            double crossing = Math.Max(WidestNoise * noise, span / 2);
            if (covers.Any(cover => cover.High - cover.Low >= crossing))
                return null;
        }

        return null;
    }

    /// <summary>The median over the runs, which the few that cross do not raise.</summary>
    private static double TypicalDeviation(Cover[] covers)
    {
        int fewest = Math.Min(FewestWindows, covers.Max(cover => cover.WindowCount));
        var usable = covers.Where(cover => cover.WindowCount >= fewest);
        double[] variances = [.. usable.Select(cover => cover.Variance).Order()];
        return Math.Sqrt(variances[variances.Length / 2]);
    }

    /// <summary>The number of runs below the gap that explains most of the variance; null if none counts.</summary>
    private static int? Split(Series[] sorted, Cover[] covers, double noise)
    {
        double frames = sorted.Sum(one => (double)one.FrameCount);
        double mean = sorted.Sum(one => one.FrameCount * one.Mean) / frames;
        double squares = sorted.Zip(covers, (one, cover) => one.FrameCount * Moment(one, cover, mean)).Sum();
        double[] lowestFrom = [.. covers.Select(cover => cover.Low)];
        for (int i = covers.Length - 2; i >= 0; i--)
            lowestFrom[i] = Math.Min(lowestFrom[i], lowestFrom[i + 1]);

        int? best = null;
        double mostExplained = LeastExplained * squares;
        double highest = double.NegativeInfinity;
        double framesBelow = 0;
        double sumBelow = 0;
        for (int split = 1; split < sorted.Length; split++)
        {
            var last = sorted[split - 1];
            highest = Math.Max(highest, covers[split - 1].High);
            framesBelow += last.FrameCount;
            sumBelow += last.FrameCount * (last.Mean - mean);

            // The sum of squares between the two sides.
            double explained = sumBelow * sumBelow * frames / (framesBelow * (frames - framesBelow));
            if (lowestFrom[split] - highest > NarrowestGap * noise && explained > mostExplained)
            {
                best = split;
                mostExplained = explained;
            }
        }

        return best;
    }

    /// <summary>The mean square of a run's windows about the mean of all runs.</summary>
    private static double Moment(Series one, Cover cover, double mean) => cover.Variance + Math.Pow(one.Mean - mean, 2);

    /// <summary>What the means over the windows of one length cover.</summary>
    private readonly record struct Cover(double Low, double High, double Variance, int WindowCount);

    /// <summary>One column of one run.</summary>
    private sealed record Series(int FrameCount, double Mean, MemorySums Memory, Cover[] Covers);
}
