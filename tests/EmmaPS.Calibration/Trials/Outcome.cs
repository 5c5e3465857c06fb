using MathNet.Numerics.Statistics;

namespace EmmaPS.Calibration;

/// <summary>One estimate with its 95% interval, beside the exact value.</summary>
internal sealed record Outcome(double Exact, double Estimate, double? Lower, double? Upper)
{
    public bool HoldsExact => Lower <= Exact && Exact <= Upper;

    /// <summary>The share of the outcomes whose interval holds the exact value.</summary>
    public static double Coverage(IEnumerable<Outcome> outcomes) =>
        outcomes.Select(outcome => outcome.HoldsExact ? 1.0 : 0).DefaultIfEmpty(double.NaN).Average();

    /// <summary>
    /// The median width of the intervals over the width of the range that holds 95% of the estimates, both on a
    /// logarithmic scale.
    /// </summary>
    public static double RelativeWidth(IEnumerable<Outcome> outcomes)
    {
        var finite = outcomes.Where(outcome => outcome is { Lower: > 0, Upper: > 0 }).ToList();
        double[] errors = [.. finite.Select(outcome => Math.Log(outcome.Estimate / outcome.Exact))];
        double[] widths = [.. finite.Select(outcome => Math.Log(outcome.Upper!.Value / outcome.Lower!.Value))];
        return Statistics.Median(widths) / (Statistics.Quantile(errors, 0.975) - Statistics.Quantile(errors, 0.025));
    }
}
