namespace EmmaPS.Plots;

/// <summary>What an experiment would see. Results that are piped one after the other are drawn together.</summary>
internal static class ObservableFigures
{
    /// <summary>The error bars of faster processes would hide the stems.</summary>
    private const int LastWithBars = 6;

    public static Figure Curves(CurvePoint[] rows)
    {
        string unit = rows.Shared(row => row.TimeUnit, "time unit");
        var scale = Axis.ScaleFor(rows.Select(row => row.Time).Where(time => time > 0), 200);
        var chart = new Chart(
            new Axis("Time", scale) { TimeUnit = unit, Minimum = scale == AxisScale.Linear ? 0 : null },
            new Axis("Signal")
        );
        var figure = new Figure(chart);
        var curves = rows.Results(row => row.Time)
            .ConvertAll(curve => Array.FindAll(curve, row => chart.X.CanShow(row.Time)));
        foreach (var (i, curve) in curves.Index())
        {
            var pen = Pen.Through(curve.Length, Palette.Of(i));
            chart.Curve(
                curve.OrderBy(row => row.Time).Select(row => new Datum(row.Time, row.Value, row.Lower, row.Upper)),
                curves.Count > 1 ? figure.Key($"Curve {i + 1}", pen) : pen
            );
        }

        var starts = rows.Where(row => !chart.X.CanShow(row.Time)).Select(row => Numerals.Short(row.Value, 3)).ToList();
        return figure.Note(starts.Count > 0 ? $"At time 0: {Phrase.List(starts)}." : null);
    }

    /// <summary>One stem per process. The stationary one has no timescale, and is given in a note.</summary>
    public static Figure Fingerprints(FingerprintPeak[] rows)
    {
        var chart = new Chart(
            new Axis("Timescale", AxisScale.Logarithmic) { TimeUnit = rows.Shared(row => row.TimeUnit, "time unit") },
            new Axis("Amplitude")
        );
        var figure = new Figure(chart);
        var results = Array.FindAll(rows, row => row.Process > 1).Results(row => row.Process);
        chart.Level(0);
        foreach (var (i, peaks) in results.Index())
        {
            var pen = StateFigures.DotsFor(peaks.Length, Palette.Of(i));
            foreach (var peak in peaks.Where(peak => chart.X.CanShow(peak.Timescale)))
                DrawStem(chart, peak, pen);

            chart.Line(
                peaks.Select(peak => new Datum(peak.Timescale, peak.Amplitude)),
                results.Count > 1 ? figure.Key($"Fingerprint {i + 1}", pen) : pen
            );
        }

        var levels = rows.Where(row => row.Process == 1).Select(row => Numerals.Short(row.Amplitude, 3)).ToList();
        return figure
            .Note(levels.Count > 0 ? $"Stationary term: {Phrase.List(levels)}." : null)
            .Note(
                rows.Any(row => row.Process > LastWithBars && row.Lower is not null)
                    ? $"Error bars: up to process {LastWithBars}."
                    : null
            )
            .NoteUndetermined(rows.Where(row => !row.IsDetermined).Select(row => Numerals.Subscript("t", row.Process)))
            .Note(rows.Any(row => row.AmplitudeImaginary != 0) ? "Real parts of the amplitudes." : null);
    }

    public static Figure Expectations(Expectation[] rows)
    {
        static Estimate EstimateOf(Expectation row, int index) =>
            row.Set is null
                ? new("Equilibrium average", row.Column ?? $"Observable {index + 1}", row.Value, row.Lower, row.Upper)
                : new(
                    row.Column ?? "Mean within the set",
                    row.SetName ?? $"Set {row.Set}",
                    row.Value,
                    row.Lower,
                    row.Upper
                );
        return ValidationFigures.Estimates(rows.Select(EstimateOf));
    }

    private static void DrawStem(Chart chart, FingerprintPeak peak, Pen pen)
    {
        chart.Segment(peak.Timescale, 0, peak.Timescale, peak.Amplitude, new Pen(pen.Color, 2));
        if (peak.Process > LastWithBars)
            return;
        chart.Whiskers([new Datum(peak.Timescale, peak.Amplitude, peak.Lower, peak.Upper)], Palette.Ink);
        if (peak is { TimescaleLower: { } lower, TimescaleUpper: { } upper } && lower <= upper)
            chart.Segment(lower, peak.Amplitude, upper, peak.Amplitude, new Pen(Palette.Ink, 1.2f));
    }
}
