namespace EmmaPS.Plots;

internal static class TimescaleFigures
{
    /// <summary>A second result, such as that of a hidden model, is dashed.</summary>
    public static Figure OverLags(ImpliedTimescale[] rows)
    {
        string unit = rows.Shared(row => row.TimeUnit, "time unit");
        double shortest = rows.Min(row => row.LagTime);
        double longest = rows.Max(row => row.LagTime);
        bool isWide = longest > 200 * shortest;
        var lags = new Axis("Lag time τ", isWide ? AxisScale.Logarithmic : AxisScale.Linear)
        {
            TimeUnit = unit,
            Minimum = isWide ? null : 0,
        };

        // Noise far below the lag would squeeze the timescales that matter.
        double floor = shortest / 10;
        bool isCut = rows.Any(row => (row.Lower ?? row.Timescale) < floor) && rows.Any(row => row.Timescale > shortest);
        var chart = new Chart(
            lags,
            new Axis("Implied timescale", AxisScale.Logarithmic) { TimeUnit = unit, Minimum = isCut ? floor : null }
        );
        var figure = new Figure(chart);
        chart.Y.Include(shortest, longest);
        chart.Area(Diagonal(lags), Palette.Shade);
        var results = rows.Results(row => (row.LagTime, row.Process));
        if (results.Count > 2)
            rows.RequireOneEach(row => (row.LagTime, row.Process), "lag and process");
        foreach (var (result, same) in results.Index())
        {
            foreach (var process in same.GroupBy(row => row.Process).OrderBy(process => process.Key))
            {
                var pen = figure.Key(
                    Numerals.Subscript("t", process.Key),
                    Pen.Through(process.Count(), Palette.Of(process.Key - 2))
                );
                var points = process
                    .OrderBy(row => row.LagTime)
                    .Select(row => new Datum(row.LagTime, row.Timescale, row.Lower, row.Upper));
                bool isSecond = result > 0;
                chart.Curve(points, pen with { IsDashed = isSecond, IsHollow = isSecond });
            }
        }

        if (results.Count > 1)
            figure.Key("Second result", new Pen(Palette.Ink, IsDashed: true));
        figure.Key("t < τ", Pen.Area(Palette.Shade));
        string Undetermined(IGrouping<int, ImpliedTimescale> process)
        {
            string at = Phrase.List(process.Select(row => Numerals.Duration(row.LagTime, unit)).Distinct(), 4);
            return $"{Numerals.Subscript("t", process.Key)} at τ = {at}";
        }

        return figure.NoteUndetermined(
            rows.Where(row => !row.IsDetermined).GroupBy(row => row.Process).Select(Undetermined)
        );
    }

    public static Figure Spectrum(ImpliedTimescale[] rows)
    {
        string unit = rows.Shared(row => row.TimeUnit, "time unit");
        rows.RequireOneEach(row => row.Process, "process");
        var chart = new Chart(
            Processes(rows.Min(row => row.Process), rows.Max(row => row.Process)),
            new Axis("Implied timescale", AxisScale.Logarithmic) { TimeUnit = unit }
        );
        var figure = new Figure(chart);
        double lag = rows[0].LagTime;
        chart.Y.Include(lag);
        figure.Key($"t < τ = {Numerals.Duration(lag, unit)}", Pen.Area(Palette.Shade));
        chart.Area([new(double.NegativeInfinity, 0, 0, lag), new(double.PositiveInfinity, 0, 0, lag)], Palette.Shade);

        chart.Points(
            rows.Select(row => new Datum(row.Process, row.Timescale, row.Lower, row.Upper)),
            Pen.Dots(Palette.Of(0), 7)
        );
        var undetermined = rows.Where(row => !row.IsDetermined);
        return figure.NoteUndetermined(undetermined.Select(row => Numerals.Subscript("t", row.Process)));
    }

    /// <summary>Complex eigenvalues are drawn in the unit circle.</summary>
    public static Figure Eigenvalues(ImpliedTimescale[] rows)
    {
        string lag = Numerals.Duration(rows.Shared(row => row.LagTime, "lag"), rows[0].TimeUnit);
        string note = $"At a lag of {lag}.";
        var dots = Pen.Dots(Palette.Of(0), 7);
        if (rows.Any(row => row.EigenvalueImaginary != 0))
        {
            var plane = new Chart(new Axis("Re λ"), new Axis("Im λ"));
            var angles = Enumerable.Range(0, 121).Select(i => i * Math.Tau / 120);
            plane.Line(angles.Select(angle => new Datum(Math.Cos(angle), Math.Sin(angle))), Pen.Guide);

            plane.Points([new(1, 0), .. rows.Select(row => new Datum(row.Eigenvalue, row.EigenvalueImaginary))], dots);
            return new Figure(plane) { ChartSize = new(330, 330) }.Note(note);
        }

        var chart = new Chart(Processes(1, rows.Max(row => row.Process)), new Axis("Eigenvalue λ"));
        chart.Level(0);
        chart.Points([new(1, 1), .. rows.Select(row => new Datum(row.Process, row.Eigenvalue))], dots);
        return new Figure(chart).Note(note);
    }

    private static Axis Processes(int first, int last) =>
        new("Process", AxisScale.Whole) { Minimum = first - 0.6, Maximum = last + 0.6 };

    /// <summary>
    /// The region under t = τ. It is evaluated when it is drawn, once the range of the lags is known.
    /// </summary>
    private static IEnumerable<Datum> Diagonal(Axis lags)
    {
        const int steps = 200;
        var (low, high) = lags.Range;
        for (int i = 0; i <= steps; i++)
        {
            double position = low + (high - low) * Math.Pow((double)i / steps, 2);
            double lag = lags.Scale == AxisScale.Logarithmic ? Math.Pow(10, position) : position;
            yield return new Datum(lag, lag, 0, lag);
        }
    }
}
