namespace EmmaPS;

/// <summary>An equal-tailed interval from samples. Both ends are null where there are no samples.</summary>
internal readonly record struct Interval(double? Lower, double? Upper)
{
    public const double DefaultConfidence = 0.95;

    /// <summary>
    /// The one mechanism behind every error bar: evaluates <paramref name="quantities"/> on the estimate and on each
    /// sample, and returns a lookup from a quantity's position to its interval.
    /// </summary>
    public static Func<int, Interval> Over<T>(
        T estimate,
        IReadOnlyList<T> samples,
        double confidence,
        RunContext run,
        Func<T, RunContext, double[]> quantities
    )
    {
        if (samples.Count == 0)
            return _ => default;
        double[] estimated = quantities(estimate, run.Quiet());
        double[][] values = run.Map("Evaluating samples", samples.Count, index =>
            quantities(samples[index], run.Quiet())
        );
        return position => Of(values.Select(sample => sample[position]), confidence).Holding(estimated[position]);
    }

    /// <summary>Values that are NaN are left out.</summary>
    public static Interval Of(IEnumerable<double> values, double confidence)
    {
        double[] sorted = [.. values.Where(value => !double.IsNaN(value))];
        Array.Sort(sorted);
        if (sorted.Length == 0)
            return default;
        double lower = Quantile(sorted, (1 - confidence) / 2);
        double upper = Quantile(sorted, (1 + confidence) / 2);
        return new Interval(lower, upper);
    }

    /// <summary>
    /// Widened as far as the estimate. Samples can all lie to one side of it where a quantity is the largest or the
    /// smallest of several noisy ones, as a timescale among processes of similar speed is.
    /// </summary>
    public Interval Holding(double estimate) =>
        this is { Lower: { } lower, Upper: { } upper } && !double.IsNaN(estimate)
            ? new(Math.Min(lower, estimate), Math.Max(upper, estimate))
            : this;

    /// <summary>The least interval that holds both. One that is not known adds nothing.</summary>
    public Interval Spanning(Interval other)
    {
        double?[] lowers = [Lower, other.Lower];
        double?[] uppers = [Upper, other.Upper];
        return new Interval(lowers.Min(), uppers.Max());
    }

    /// <summary>The interval of a monotonic function of the quantity.</summary>
    public Interval Map(Func<double, double> monotonic)
    {
        if (Lower is null || Upper is null)
            return default;
        double first = monotonic(Lower.Value);
        double second = monotonic(Upper.Value);
        return new Interval(Math.Min(first, second), Math.Max(first, second));
    }

    /// <summary>
    /// Interpolates at rank p(n + 1), for which a further sample falls inside with the stated probability
    /// (Hyndman and Fan's definition 6). Infinite values are allowed.
    /// </summary>
    private static double Quantile(double[] sorted, double probability)
    {
        double rank = Math.Clamp(probability * (sorted.Length + 1) - 1, 0, sorted.Length - 1);
        double part = rank % 1;
        double below = sorted[(int)rank];
        double above = sorted[(int)Math.Ceiling(rank)];
        return below == above ? below : (1 - part) * below + part * above;
    }
}
