using System.Numerics;
using System.Runtime.CompilerServices;

namespace EmmaPS;

/// <summary>
/// A signal w Pᵏ a over the number of lags k: an ensemble is prepared with weights w and read out by the observable a
/// (Noé et al. 2011). Relaxation and correlation experiments differ only in w.
/// </summary>
/// <param name="prepare">
/// Gives w and a for the estimate or for a posterior sample, since they can depend on its π.
/// </param>
internal sealed class KineticExperiment(
    MarkovModel model,
    Func<MarkovChain, (double[] Weights, double[] Readout)> prepare
)
{
    /// <summary>
    /// The whole spectrum, whose cost grows with the cube of the states, is the default up to this many.
    /// </summary>
    private const int WholeSpectrumStates = 2000;

    /// <summary>A larger model gives this many of its slowest processes by default.</summary>
    private const int LargeModelProcesses = 50;

    private const int DefaultPointCount = 50;

    /// <summary>From given weights, in the order of the states.</summary>
    public static KineticExperiment Relaxation(MarkovModel model, double[] initial, double[] observable, RunContext run)
    {
        double sum = initial.Sum();
        if (initial.Min() < 0 || sum == 0)
        {
            throw EmmaException.Argument(
                "InvalidDistribution",
                "An initial distribution has no negative entry, and some probability on the states of the model."
            );
        }

        if (Math.Abs(sum - 1) > 1e-6)
            run.Warn($"The initial distribution sums to {sum:G6} over the states of the model, and is scaled to 1.");
        double[] start = VectorMath.ToDistribution(initial);
        return new(model, _ => (start, observable));
    }

    /// <summary>From the equilibrium within some states, given as positions.</summary>
    public static KineticExperiment Release(MarkovModel model, int[] states, double[] observable) =>
        new(model, chain =>
            (VectorMath.ToDistribution(Product(chain.Indicator(states), chain.Stationary)), observable)
        );

    /// <summary>
    /// From p₀ ∝ π^(T₂/T₁), which holds if each state has one energy at both temperatures. The model is at T₂.
    /// </summary>
    public static KineticExperiment TemperatureJump(
        MarkovModel model,
        double before,
        double after,
        double[] observable
    ) => new(model, chain =>
        {
            double largest = chain.Stationary.Max();
            var weights = chain.Stationary.Select(probability => Math.Pow(probability / largest, after / before));
            return (VectorMath.ToDistribution(weights), observable);
        });

    /// <summary>E[a(0) b(k)] at equilibrium.</summary>
    /// <param name="normalize">Gives both a mean of 0 and a variance of 1 first.</param>
    public static KineticExperiment Correlation(
        MarkovModel model,
        double[] first,
        double[] second,
        bool normalize = false
    ) =>
        new(model, chain =>
            normalize
                ? (Product(Standardize(first, chain), chain.Stationary), Standardize(second, chain))
                : (Product(first, chain.Stationary), second)
        );

    /// <param name="steps">
    /// In any order; by default 0 and a logarithmic series up to five times the slowest timescale.
    /// </param>
    /// <param name="count">For the spectral method: the number of processes, with the stationary one.</param>
    public IEnumerable<CurvePoint> Curve(
        IReadOnlyList<int>? steps,
        CurveMethod method,
        int? count,
        double confidence,
        RunContext run
    )
    {
        steps ??= DefaultSteps(run);
        if (steps.Min() < 0)
            throw EmmaException.Argument("InvalidTime", $"A curve starts at step 0, so it has no step {steps.Min()}.");
        int[] ascending = [.. steps.Distinct().Order()];
        int processes = method == CurveMethod.Spectral ? ProcessCount(count, run) : 0;
        double[] Values(MarkovChain chain, RunContext inner)
        {
            if (method == CurveMethod.Spectral)
            {
                // Σ γ λᵏ
                var terms = Terms(chain, processes, inner);
                double Signal(int step) => terms.Sum(term => (term.Amplitude * Complex.Pow(term.Value, step)).Real);
                return [.. ascending.Select(Signal)];
            }

            var (weights, readout) = prepare(chain);
            return MatrixPowers.Signal(chain, chain.Matrix, weights, readout, ascending, inner);
        }

        double[] values = Values(model.Chain, run);
        var intervalOf = model.Intervals(confidence, run, Values);
        return steps
            .Select(step => Array.BinarySearch(ascending, step))
            .Select(i => new CurvePoint(
                ascending[i],
                model.Timing.TimeOf((long)ascending[i] * model.Lag),
                values[i],
                intervalOf(i).Lower,
                intervalOf(i).Upper,
                model.TimeUnit
            ));
    }

    /// <summary>The terms of the curve, slowest first. Posterior samples are matched by that order.</summary>
    public IEnumerable<FingerprintPeak> Fingerprint(int? count, double confidence, RunContext run)
    {
        var terms = Terms(model.Chain, ProcessCount(count, run), run);
        var intervalOf = model.Intervals(confidence, run, (chain, inner) =>
            [.. Terms(chain, terms.Length, inner).SelectMany(term => new[] { term.Amplitude.Real, term.Timescale })]
        );

        // The stationary process has no timescale to determine.
        double[] TimesOf(MarkovChain chain, RunContext inner) =>
            [0, .. new Spectrum(chain, terms.Length, inner).Timescales.Skip(1).Select(lags => model.LagTime * lags)];
        double[] times = [0, .. terms.Skip(1).Select(term => term.Timescale)];
        bool[] isDetermined = Determinacy.Of(model, times, TimesOf, k => $"the timescale of process {k + 1}", run);
        foreach (var (k, (value, timescale, amplitude)) in terms.Index())
        {
            Interval height = intervalOf(2 * k);
            Interval time = isDetermined[k] ? intervalOf(2 * k + 1) : default;
            yield return new FingerprintPeak(
                k + 1,
                isDetermined[k] ? timescale : double.NaN,
                amplitude.Real,
                height.Lower,
                height.Upper,
                time.Lower,
                time.Upper,
                value.Real,
                value.Imaginary,
                amplitude.Imaginary,
                model.TimeUnit
            )
            {
                IsDetermined = isDetermined[k],
            };
        }
    }

    private static double[] Product(double[] x, double[] y) => [.. x.Zip(y, (a, b) => a * b)];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Complex Dot(Complex[] vector, double[] values)
    {
        var sum = vector[0] * values[0];
        for (int i = 1; i < vector.Length; i++)
            sum += vector[i] * values[i];
        return sum;
    }

    private static double[] Standardize(double[] values, MarkovChain chain)
    {
        if (values.Max() - values.Min() <= 1e-13 * Math.Abs(values[0]))
        {
            throw EmmaException.Argument(
                "ConstantObservable",
                "The observable is the same in every state, so it has no variance to normalize by."
            );
        }

        double mean = VectorMath.Dot(chain.Stationary, values);
        double[] centred = [.. values.Select(value => value - mean)];
        VectorMath.Scale(centred, 1 / Math.Sqrt(VectorMath.Dot(chain.Stationary, Product(centred, centred))));
        return centred;
    }

    /// <summary>Each eigenvalue with its timescale and γ = (w · r)(l · a).</summary>
    private (Complex Value, double Timescale, Complex Amplitude)[] Terms(MarkovChain chain, int count, RunContext run)
    {
        var (weights, readout) = prepare(chain);
        var spectrum = new Spectrum(chain, count, run);
        Complex[] amplitudes =
        [
            .. spectrum.Pairs(run).Select(pair => Dot(pair.Right, weights) * Dot(pair.Left, readout)),
        ];
        return
        [
            .. spectrum.Values.Select((value, k) => (value, model.LagTime * spectrum.Timescales[k], amplitudes[k])),
        ];
    }

    private int ProcessCount(int? wanted, RunContext run)
    {
        if (wanted > model.StateCount)
            run.Warn($"A model of {Phrase.Count(model.StateCount, "state")} has only as many processes.");
        if (wanted is not null || model.StateCount <= WholeSpectrumStates)
            return Math.Min(wanted ?? int.MaxValue, model.StateCount);
        run.Warn(
            $"Only the slowest {LargeModelProcesses} of {model.StateCount:N0} processes are used. "
                + Advice.Of($"Choose another number with {Option.Count}.")
        );
        return LargeModelProcesses;
    }

    private int[] DefaultSteps(RunContext run)
    {
        double slowest = model.StateCount == 1 ? 0 : Spectrum.Timescale(new Spectrum(model.Chain, 2, run).Values[1]);
        double last = double.IsFinite(slowest) ? Math.Clamp(5 * slowest, 10, int.MaxValue) : 10.0 * model.StateCount;
        return
        [
            0,
            .. Enumerable
                .Range(0, DefaultPointCount)
                .Select(i => (int)Math.Round(Math.Pow(last, i / (DefaultPointCount - 1.0))))
                .Distinct(),
        ];
    }
}
