using MathNet.Numerics.LinearAlgebra;

namespace EmmaPS;

/// <summary>
/// Checks that a fit rests on transitions that outlast its lags, and not on the noise of recrossings.
/// </summary>
internal static class LastingTransitions
{
    /// <summary>Less than half a transition is none.</summary>
    private const double None = 0.5;

    /// <summary>A rate that rests on no more transitions is not known to a factor of five.</summary>
    private const double Few = 2.5;

    public static void RequirePhysical(WindowFit fit, LagSeries series, LagWindow window)
    {
        if (!double.IsFinite(fit.Timescale(0)))
            throw Unphysical(series, window, "has a process that does not decay");
        if (fit.IsPhysical)
            return;
        int emptiest = fit.Populations.Index().MinBy(state => state.Item).Index;
        throw Unphysical(series, window, $"leaves state {series.Index[emptiest]} no population");
    }

    /// <summary>Nᵢ Kᵢⱼ transitions lead from i to j. Each state must be both entered and left.</summary>
    /// <param name="starts">Nᵢ: the pairs that start in each state.</param>
    public static void Require(WindowFit fit, LagSeries series, LagWindow window, Vector<double> starts, RunContext run)
    {
        var exits = -starts.PointwiseMultiply(fit.Rates.Diagonal());
        var entries = starts * fit.Rates + exits;
        var fewer = exits.PointwiseMinimum(entries);
        int rarest = fewer.MinimumIndex();
        if (fewer[rarest] < None)
        {
            string direction = exits[rarest] < None ? "out of" : "into";
            throw Unphysical(series, window, $"rests on no transition {direction} state {series.Index[rarest]}");
        }

        var rare = series.Index.LabelsAt(Enumerable.Range(0, fewer.Count).Where(state => fewer[state] < Few));
        if (rare.Count > 0)
        {
            run.Warn(
                $"State {Phrase.List(rare)} is entered or left for longer than the lags only once or twice, so its "
                    + "rates and population are rough. Simulate more from there, or use fewer sets."
            );
        }
    }

    private static EmmaException Unphysical(LagSeries series, LagWindow window, string fault) =>
        EmmaException.Input(
            "UnphysicalFit",
            $"The fit from {series.Describe(window.First)} to {series.Describe(window.Last)} {fault}. Too few "
                + "transitions outlast these lags, in one direction at least. Use a wider or earlier window, fewer "
                + "sets or more data."
        );
}
