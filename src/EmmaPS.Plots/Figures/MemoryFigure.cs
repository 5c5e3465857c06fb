namespace EmmaPS.Plots;

/// <summary>The timescales of a memory model over its fitting windows, beside those of plain models.</summary>
internal static class MemoryFigure
{
    /// <param name="estimates">Of the processes to draw.</param>
    public static Figure Of(MemoryModel model, ImpliedTimescale[] estimates)
    {
        var windows = model.GetWindows();
        var lags = Axis.Time("Lag time τ", model.TimeUnit, minimum: 0);
        Chart ChartOf(ImpliedTimescale estimate)
        {
            var own = windows.Where(window => window.Process == estimate.Process).ToList();
            var times = new Axis(Numerals.Subscript("t", estimate.Process), AxisScale.Linear)
            {
                TimeUnit = model.TimeUnit,
            };
            var chart = new Chart(lags, times);
            var color = Palette.Of(estimate.Process - 2);
            if (estimate.IsDetermined)
            {
                double[] ends = [model.WindowStart, model.WindowEnd];
                var level = ends.Select(lag => new Datum(lag, estimate.Timescale, estimate.Lower, estimate.Upper));
                chart.Curve(level, new Pen(color, 3.5f));
            }

            chart.Line(own.Select(window => new Datum(window.WindowEnd, window.PlainTimescale)), Plain);
            chart.Line(own.Select(window => new Datum(window.WindowEnd, window.Timescale)), Fitted);
            return chart;
        }

        var figure = Figure.Stack([.. estimates.Take(Figure.MostCharts).Select(ChartOf)]);
        figure.Key("Memory, fitted from τ/2 to τ", Fitted);
        figure.Key("Plain model at τ", Plain);
        var undetermined = estimates.Where(estimate => !estimate.IsDetermined);
        return figure
            .Note("Thick line: the estimate, over the window that it was fitted on.")
            .Note(model.SampleCount > 0 ? "Band: its 95% interval." : null)
            .NoteUndetermined(undetermined.Select(estimate => Numerals.Subscript("t", estimate.Process)));
    }

    private static Pen Fitted => new(Palette.Ink, 1.6f);

    private static Pen Plain => new(Palette.Faint, 1.6f, IsDashed: true);
}
