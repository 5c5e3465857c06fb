using MathNet.Numerics.Distributions;

namespace EmmaPS;

/// <summary>The equilibrium average of an observable, Σ πᵢ aᵢ.</summary>
/// <param name="Column">The column of per-frame data that was averaged; null for other observables.</param>
public sealed record Expectation(string? Column, double Value, double? Lower, double? Upper)
{
    /// <summary>The set within which the average is taken; null for one over all states.</summary>
    public int? Set { get; init; }

    /// <summary>Null for a set without a name.</summary>
    public string? SetName { get; init; }

    internal static IEnumerable<Expectation> Of(
        MarkovModel model,
        IReadOnlyList<StateObservable> observables,
        double confidence,
        RunContext run
    )
    {
        double[] Averages(MarkovChain chain) =>
            [.. observables.Select(observable => VectorMath.Dot(chain.Stationary, observable.Values))];
        var intervalOf = model.Intervals(confidence, run, (chain, _) => Averages(chain));
        double errors = Normal.InvCDF(0, 1, (1 + confidence) / 2);
        Expectation Row(double value, int i)
        {
            // The errors of the populations and of the means within the states add in squares.
            double noise = errors * observables[i].Noise;
            double? Widened(double? end, int side) =>
                end is null || noise == 0 ? end : value + side * double.Hypot(end.Value - value, noise);
            var (lower, upper) = intervalOf(i);
            return new Expectation(observables[i].Column, value, Widened(lower, -1), Widened(upper, 1));
        }

        return Averages(model.Chain).Select(Row);
    }
}

/// <summary>One point of a relaxation curve or correlation function.</summary>
/// <param name="Step">The number of lags.</param>
public sealed record CurvePoint(int Step, double Time, double Value, double? Lower, double? Upper, string TimeUnit);

/// <summary>One term γ λᵏ of a curve. Process 1 is the level at which the curve ends.</summary>
/// <param name="Amplitude">The real part of γ.</param>
/// <param name="Lower">Of the amplitude.</param>
/// <param name="Eigenvalue">The real part of λ.</param>
public sealed record FingerprintPeak(
    int Process,
    double Timescale,
    double Amplitude,
    double? Lower,
    double? Upper,
    double? TimescaleLower,
    double? TimescaleUpper,
    double Eigenvalue,
    double EigenvalueImaginary,
    double AmplitudeImaginary,
    string TimeUnit
)
{
    /// <summary>False if the data do not determine the timescale, which is then NaN with no interval.</summary>
    public bool IsDetermined { get; init; } = true;
}

/// <summary>How a curve is computed. With all processes, both give the same values.</summary>
public enum CurveMethod
{
    /// <summary>From powers of the transition matrix.</summary>
    Direct,

    /// <summary>As a sum over eigenvalues.</summary>
    Spectral,
}
