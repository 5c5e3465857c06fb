using System.Collections.ObjectModel;
using System.Numerics;

namespace EmmaPS;

/// <summary>The timescale of one process, from a fit over one window of lags. The slowest is process 2.</summary>
/// <param name="PlainTimescale">Of a Markov model at the lag WindowEnd.</param>
/// <param name="IsInSpread">Whether the window counts towards WindowLower and WindowUpper.</param>
public sealed record MemoryWindow(
    double WindowStart,
    double WindowEnd,
    int Process,
    double Timescale,
    double PlainTimescale,
    bool IsInSpread,
    string TimeUnit
);

/// <param name="Timescales">In frames, slowest first.</param>
internal sealed record DoublingFit(LagWindow Window, double[] Timescales, bool IsInSpread);

/// <summary>
/// The long-time kinetics between a few states that have memory, from the integrative generalized master equation.
/// </summary>
public sealed class MemoryModel : IModelSource
{
    internal MemoryModel(MarkovModel model, LagSeries series, LagWindow window, WindowFit fit, WindowFit[] samples)
    {
        LongTimeModel = model;
        Series = series;
        Window = window;
        Fit = fit;
        Samples = samples;
    }

    /// <summary>The labels of the states, ascending.</summary>
    public StateList States => LongTimeModel.States;

    public int StateCount => LongTimeModel.StateCount;

    /// <summary>The lags of all matrices, in frames.</summary>
    public ReadOnlyCollection<int> Lags => Series.Lags.AsReadOnly();

    /// <summary>The first fitted lag, as a time.</summary>
    public double WindowStart => TimeAt(Window.First);

    /// <summary>The last fitted lag, as a time.</summary>
    public double WindowEnd => TimeAt(Window.Last);

    /// <summary>The slowest timescale.</summary>
    public double Timescale => TimeStep * Fit.Timescale(0);

    /// <summary>The least value of the slowest timescale over the fitting windows.</summary>
    public double WindowLower => Spread(0).Lower;

    /// <summary>The greatest value of the slowest timescale over the fitting windows.</summary>
    public double WindowUpper => Spread(0).Upper;

    /// <summary>The root mean square error of the flows πᵢ Tᵢⱼ, over the lags that the window was judged on.</summary>
    public double Error { get; internal init; }

    public double TimeStep => LongTimeModel.TimeStep;

    public string TimeUnit => LongTimeModel.TimeUnit;

    /// <summary>The number of bootstrap samples behind the error bars.</summary>
    public int SampleCount => Samples.Length;

    public int? Seed => LongTimeModel.Seed;

    MarkovModel IModelSource.Model => LongTimeModel;

    /// <summary>exp(K τ) at the shortest lag, without negative entries.</summary>
    internal MarkovModel LongTimeModel { get; }

    internal LagSeries Series { get; }

    internal LagWindow Window { get; }

    internal WindowFit Fit { get; }

    internal WindowFit[] Samples { get; }

    internal DoublingFit[] Doublings { get; init; } = [];

    /// <summary>
    /// The timescales from windows that run from half of a lag to that lag, beside the plain model's.
    /// </summary>
    public MemoryWindow[] GetWindows() => [.. Doublings.SelectMany(RowsOf)];

    /// <summary>K = ln T̂ per unit of time, one row per state. Each row sums to 0.</summary>
    public double[][] GetRates() => (Fit.Rates / TimeStep).ToRowArrays();

    /// <summary>A in T(t) = A exp(K t), one row per state.</summary>
    public double[][] GetAmplitude() => Fit.Amplitude.ToRowArrays();

    public override string ToString() =>
        $"{Phrase.Count(StateCount, "state")} with memory, fitted from {WindowStart} to {WindowEnd} {TimeUnit}";

    /// <summary>From the fit itself, since the chain keeps only its slowest timescales.</summary>
    internal List<ImpliedTimescale> Timescales(int? wanted, double confidence, RunContext run)
    {
        var rows = ImpliedTimescale.Of(LongTimeModel, wanted, confidence, run);
        double[] TimesOf(WindowFit fit, RunContext _) => [.. rows.Select((_, k) => TimeStep * fit.Timescale(k))];
        double[] times = TimesOf(Fit, run);
        var intervalOf = Interval.Over(Fit, Samples, confidence, run, TimesOf);
        ImpliedTimescale OfFit(ImpliedTimescale row, int k)
        {
            var eigenvalue = Complex.Exp(Fit.Exponents[k] * LongTimeModel.Lag);
            var (lower, upper) = intervalOf(k);
            var spread = Spread(k);
            return row with
            {
                Eigenvalue = eigenvalue.Real,
                EigenvalueImaginary = eigenvalue.Imaginary,
                Timescale = times[k],
                Lower = lower,
                Upper = upper,
                WindowLower = spread.Lower,
                WindowUpper = spread.Upper,
                Description = DescribeSpread(k),
            };
        }

        return [.. rows.Select((row, k) => row.IsDetermined ? OfFit(row, k) : row)];
    }

    /// <param name="process">From 0 for the slowest.</param>
    internal string DescribeSpread(int process)
    {
        var (lower, upper) = Spread(process);
        string least = ReadableUnit.Estimate(lower, TimeUnit);
        return double.IsFinite(upper)
            ? $"{least} to {ReadableUnit.Estimate(upper, TimeUnit)} over the windows"
            : $"{least} or more over the windows";
    }

    private (double Lower, double Upper) Spread(int process)
    {
        var others = Doublings.Where(fit => fit.IsInSpread).Select(fit => fit.Timescales[process]);
        double[] frames = [Fit.Timescale(process), .. others];
        return (TimeStep * frames.Min(), TimeStep * frames.Max());
    }

    private double TimeAt(int position) => Series.Timing.TimeOf(Series.Lags[position]);

    private IEnumerable<MemoryWindow> RowsOf(DoublingFit fit)
    {
        double start = TimeAt(fit.Window.First);
        double end = TimeAt(fit.Window.Last);
        double[] plain = Series.PlainTimescales(fit.Window.Last);
        return fit.Timescales.Select(
            (frames, k) => new MemoryWindow(start, end, k + 2, TimeStep * frames, plain[k], fit.IsInSpread, TimeUnit)
        );
    }
}
