using MathNet.Numerics.Distributions;

namespace EmmaPS;

/// <summary>A rate that rests on a number of independent events in a time, with exact Poisson intervals.</summary>
internal readonly record struct EventRate(double Count, double Time)
{
    /// <summary>NaN without an event.</summary>
    public double Value => Count > 0 ? Count / Time : double.NaN;

    /// <summary>Garwood's interval. Without an event it runs from 0 to an upper bound.</summary>
    public Interval Interval(double confidence)
    {
        double lower = Count > 0 ? Gamma.InvCDF(Count, 1, (1 - confidence) / 2) / Time : 0;
        double upper = Gamma.InvCDF(Count + 1, 1, (1 + confidence) / 2) / Time;
        return new Interval(lower, upper);
    }

    /// <summary>
    /// The interval of this rate over another. Given the sum of the two counts, this one is binomial, and the interval
    /// of Clopper and Pearson holds for its odds.
    /// </summary>
    public Interval RatioInterval(EventRate other, double confidence)
    {
        static double Odds(double share) => share / (1 - share);
        double scale = other.Time / Time;
        double lower = Count > 0 ? scale * Odds(Beta.InvCDF(Count, other.Count + 1, (1 - confidence) / 2)) : 0;
        double upper =
            other.Count > 0
                ? scale * Odds(Beta.InvCDF(Count + 1, other.Count, (1 + confidence) / 2))
                : double.PositiveInfinity;
        return new Interval(lower, upper);
    }

    /// <summary>
    /// A better estimate of the same rate, resting on these events. Where it expects fewer in this time, the others
    /// were quick recrossings, which are not independent.
    /// </summary>
    public EventRate At(double rate)
    {
        double independent = Math.Clamp(rate * Time, 1, Math.Max(1, Count));
        return new EventRate(independent, independent / rate);
    }
}
