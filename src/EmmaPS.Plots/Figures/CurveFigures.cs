namespace EmmaPS.Plots;

internal static class CurveFigures
{
    /// <summary>As many curves as can be followed where they cross.</summary>
    private const int UsualCurves = 7;

    public static Figure Autocorrelations(IReadOnlyList<Trajectory> trajectories, FigureOptions options)
    {
        var set = TrajectorySet.Of(trajectories);
        string[] names = options.Columns ?? [.. set.Columns.Names.Take(options.CountOr(UsualCurves))];
        return Autocorrelations([.. new AutocorrelationEstimator().Estimate(set, names, options.Run)], names.Length)
            .NotePart(names.Length, options.Columns?.Length ?? set.Dimension, "first", "columns");
    }

    public static Figure Autocorrelations(Autocorrelation[] rows, FigureOptions options) =>
        Autocorrelations(rows, options.CountOr(UsualCurves));

    public static Figure Table(TableCurve[] curves, FigureOptions options)
    {
        options.AcceptColumns();
        double[] xs = curves[0].X;
        var chart = new Chart(
            new Axis(curves[0].XName, xs.All(double.IsInteger) ? AxisScale.Whole : AxisScale.Linear),
            new Axis(curves.Length == 1 ? curves[0].YName : "Value")
        );
        var figure = new Figure(chart);
        bool isOrdered = xs.Zip(xs.Skip(1)).All(pair => pair.First < pair.Second);
        foreach (var (i, curve) in curves.Index())
        {
            var pen = isOrdered
                ? Pen.Through(xs.Length, Palette.Of(i))
                : StateFigures.DotsFor(xs.Length, Palette.Of(i));
            chart.Line(
                xs.Zip(curve.Y, (x, y) => new Datum(x, y)),
                curves.Length > 1 ? figure.Key(curve.YName, pen) : pen
            );
        }

        return figure;
    }

    /// <summary>Over many lags the axis is logarithmic, or the decay would hide in its first pixels.</summary>
    private static Figure Autocorrelations(Autocorrelation[] rows, int count)
    {
        string unit = rows.Shared(row => row.TimeUnit, "time unit");
        rows.RequireOneEach(row => (row.Column, row.Lag), "column and lag");
        var scale = Axis.ScaleFor(rows.Select(row => row.LagTime).Where(time => time > 0), 200);
        var chart = new Chart(
            new Axis("Lag time", scale) { TimeUnit = unit, Minimum = scale == AxisScale.Linear ? 0 : null },
            new Axis("Autocorrelation")
        );
        var figure = new Figure(chart);
        chart.Level(0);
        var columns = rows.Where(row => chart.X.CanShow(row.LagTime))
            .OrderBy(row => row.Lag)
            .GroupBy(row => row.Column)
            .ToList();
        foreach (var (i, column) in columns.Take(count).Index())
        {
            // On a logarithmic axis, lags within 0.2% of each other fall on the same spot.
            var points =
                scale == AxisScale.Linear ? column : column.DistinctBy(row => Math.Floor(500 * Math.Log(row.LagTime)));
            chart.Line(
                points.Select(row => new Datum(row.LagTime, row.Value)),
                figure.Key(column.Key, Pen.Through(column.Count(), Palette.Of(i)))
            );
        }

        return figure.NotePart(count, columns.Count, "first", "columns");
    }
}
