using MathNet.Numerics.LinearAlgebra;

namespace EmmaPS;

/// <summary>Fits windows of a series of matrices, and chooses among them.</summary>
internal sealed class WindowSearch
{
    /// <summary>A process whose eigenvalue is below this has decayed, and its logarithm is mostly noise.</summary>
    public const double Decayed = 0.05;

    /// <summary>An eigenvalue below this is zero to the digits of a stored matrix.</summary>
    private const double Vanished = 1e-8;

    /// <summary>So many lags are used even if a process has decayed by then, as long as they have logarithms.</summary>
    private const int FewestLags = 3;

    /// <summary>
    /// Without a range, windows start at this share of the longest lag or later. Earlier ones fit the lags that still
    /// have memory best, and give timescales that are too short.
    /// </summary>
    private const double EarliestShare = 1.0 / 3;

    /// <summary>The windows of a search start and end on at most so many lags.</summary>
    private const int MostEnds = 20;

    /// <summary>The windows that double the lag end on at most so many lags.</summary>
    private const int MostDoublings = 50;

    /// <summary>The largest error of exp(ln T) that is taken as rounding.</summary>
    private const double LogarithmTolerance = 1e-6;

    private readonly LagSeries series;
    private readonly double[] populations;
    private readonly Matrix<double>[] logarithms;
    private readonly RunContext run;

    /// <param name="named">
    /// The window or range that the user gave, which is used even where a process has decayed.
    /// </param>
    public WindowSearch(LagSeries series, LagWindow? named, RunContext run)
    {
        this.series = series;
        this.run = run;
        populations = series.Populations(run);
        double[] fastest = run.Map("Finding eigenvalues", series.Lags.Length, position =>
            MatrixFunctions.Eigenvalues(series.Matrices[position])[^1].Real
        );
        int positive = fastest.TakeWhile(value => value > Vanished).Count();
        int needed = named?.Last + 1 ?? 2;
        if (positive < needed)
            throw NoLogarithm(positive);
        int lasting = fastest.TakeWhile(value => value >= Decayed).Count();
        int usable = Math.Max(lasting, Math.Min(positive, Math.Max(needed, FewestLags)));
        logarithms = run.Map("Taking logarithms", usable, Logarithm);
    }

    /// <summary>The number of lags, from the first on, that can be fitted.</summary>
    public int UsableCount => logarithms.Length;

    public LagWindow LateLags
    {
        get
        {
            int last = UsableCount - 1;
            int first = Array.FindIndex(series.Lags, lag => lag >= EarliestShare * series.Lags[last]);
            return new LagWindow(Math.Min(first, last - 1), last);
        }
    }

    public WindowFit Fit(LagWindow window) => WindowFit.Through(series.Lags[window.Range], logarithms[window.Range]);

    /// <summary>The physical window within a range that has the least error over all lags from its start on.</summary>
    /// <param name="leastShare">Of the range, that a window must span.</param>
    public LagWindow? Best(LagWindow range, double leastShare)
    {
        bool IsWide(int first, int last) => last > first && last - first >= leastShare * (range.Last - range.First);
        int[] ends = Thinned(range.First, range.Last, MostEnds);
        LagWindow[] windows =
        [
            .. ends.SelectMany(first =>
                ends.Where(last => IsWide(first, last)).Select(last => new LagWindow(first, last))
            ),
        ];
        double[] errors = run.Map("Fitting windows", windows.Length, k =>
        {
            var fit = Fit(windows[k]);
            return fit.IsPhysical ? Error(fit, range.First) : double.PositiveInfinity;
        });
        var physical = Enumerable.Range(0, windows.Length).Where(k => double.IsFinite(errors[k])).ToList();
        return physical.Count == 0 ? null : windows[physical.MinBy(k => errors[k])];
    }

    /// <summary>
    /// The windows from half of a lag to that lag. They are wide enough to show a trend through noise.
    /// </summary>
    public LagWindow[] Doublings()
    {
        int StartFor(int last) => Math.Max(0, Array.FindLastIndex(series.Lags, lag => lag <= series.Lags[last] / 2));
        return [.. Thinned(1, UsableCount - 1, MostDoublings).Select(last => new LagWindow(StartFor(last), last))];
    }

    /// <summary>The root mean square of πᵢ (Tᵢⱼ − predicted), over all lags from a position on.</summary>
    public double Error(WindowFit fit, int first)
    {
        double sum = 0;
        foreach (var (predicted, matrix) in fit.Predict(series.Lags[first..]).Zip(series.Matrices[first..]))
        {
            run.ThrowIfCancelled();
            var deviations = (predicted - matrix).RowNorms(2);
            sum += populations.Select((population, state) => Math.Pow(population * deviations[state], 2)).Sum();
        }

        return Math.Sqrt(sum / (series.Lags.Length - first)) / populations.Length;
    }

    /// <summary>The label of the state that is least often seen again at a lag, beyond what chance gives.</summary>
    public int MostFleeting(int position) =>
        series.Index[
            Enumerable
                .Range(0, populations.Length)
                .MinBy(i => (series.Matrices[position][i, i] - populations[i]) / (1 - populations[i]))
        ];

    /// <summary>Evenly spaced positions, with both ends.</summary>
    private static int[] Thinned(int first, int last, int most)
    {
        int gaps = Math.Min(most - 1, last - first);
        return [.. Enumerable.Range(0, gaps + 1).Select(k => first + k * (last - first) / Math.Max(1, gaps))];
    }

    private Matrix<double> Logarithm(int position)
    {
        var logarithm = MatrixFunctions.Log(series.Matrices[position]);
        if ((MatrixFunctions.Exp(logarithm) - series.Matrices[position]).InfinityNorm() <= LogarithmTolerance)
            return logarithm;
        throw EmmaException.Input(
            "DefectiveMatrix",
            $"The transition matrix at the lag {series.Describe(position)} has no full set of eigenvectors, "
                + "so its logarithm cannot be taken. Use other lags or fewer sets."
        );
    }

    private EmmaException NoLogarithm(int position)
    {
        var value = MatrixFunctions.Eigenvalues(series.Matrices[position])[^1];
        string fault =
            value.Imaginary == 0
                ? $"the eigenvalue {value.Real:G3}: a process has decayed into noise, or alternates"
                : $"the complex eigenvalues {value.Real:G3} ± {Math.Abs(value.Imaginary):G3}i: a process has "
                    + "decayed into noise, or goes round in a cycle";
        return EmmaException.Input(
            "NoLogarithm",
            $"The transition matrix at the lag {series.Describe(position)} has {fault}. The fit takes logarithms, "
                + "and needs eigenvalues with a positive real part. Use shorter lags, or join the most fleeting "
                + $"state, {MostFleeting(position)}, to a neighbour."
        );
    }
}
