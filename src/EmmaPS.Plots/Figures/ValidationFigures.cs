namespace EmmaPS.Plots;

internal static class ValidationFigures
{
    private const int MostRows = 40;

    public static Figure ChapmanKolmogorov(ChapmanKolmogorovPoint[] rows)
    {
        string unit = rows.Shared(row => row.TimeUnit, "time unit");
        rows.RequireOneEach(row => (row.Set, row.Step), "set and step");
        var sets = rows.OrderBy(row => row.Step).GroupBy(row => row.Set).OrderBy(set => set.Key).ToList();
        var estimate = Pen.Dots(Palette.Ink, 5);
        var outside = Pen.Dots(Palette.Ink, 6) with { IsHollow = true };
        var figure = new Figure([
            .. sets.Take(Figure.MostCharts)
                .Select(set =>
                {
                    var chart = new Chart(
                        Axis.Time("Time", unit, minimum: 0),
                        new Axis("Probability"),
                        $"Set {set.Key}"
                    );
                    chart.Curve(
                        set.Select(row => new Datum(row.Time, row.Predicted, row.Lower, row.Upper)),
                        new Pen(Palette.Of(set.Key), 2)
                    );
                    foreach (var same in set.GroupBy(row => row.WithinError))
                    {
                        chart.Points(
                            same.Select(row => new Datum(
                                row.Time,
                                row.Estimated,
                                row.Estimated - row.StandardError,
                                row.Estimated + row.StandardError
                            )),
                            same.Key ? estimate : outside
                        );
                    }
                    return chart;
                }),
        ]);
        return figure
            .Note(
                "The probability of being in the starting set again. Line: the model's prediction. Points: "
                    + "the data, ± one standard error."
            )
            .Note(
                rows.Any(row => row.Lower is not null)
                    ? "Band: the interval of the prediction, which the test does not use."
                    : null
            )
            .Note(
                rows.All(row => row.WithinError)
                    ? null
                    : "Open points lie further from the line than their errors allow."
            )
            .NotePart(figure.Charts.Count, sets.Count, "first", "sets");
    }

    /// <summary>Candidates that grow in size are drawn over their size, and any others by name.</summary>
    public static Figure Scores(CrossValidatedScore[] rows)
    {
        const string score = "VAMP-2 score";
        Pen test = Pen.Dots(Palette.Of(0), 7),
            training = Pen.Dots(Palette.Of(1), 7) with { IsHollow = true };
        string note = $"Mean and standard error over {rows.Shared(row => row.FoldCount, "number of folds")} folds.";
        bool byLag = rows.DistinctBy(row => row.LagTime).Count() > 1;
        Figure figure;
        if (
            !byLag
            && rows.Length > 2
            && rows.Zip(rows.Skip(1)).All(pair => pair.First.Dimension < pair.Second.Dimension)
        )
        {
            var chart = new Chart(
                new Axis(
                    "Number of states or dimensions",
                    rows[^1].Dimension >= 10 * rows[0].Dimension ? AxisScale.Logarithmic : AxisScale.Whole
                ),
                new Axis(score)
            );
            chart.Line(
                rows.Select(row => new Datum(row.Dimension, row.TrainingScore)),
                training with
                {
                    Width = 1.2f,
                    IsDashed = true,
                }
            );
            chart.Points(
                rows.Select(row => new Datum(
                    row.Dimension,
                    row.Score,
                    row.Score - row.StandardError,
                    row.Score + row.StandardError
                )),
                test with
                {
                    Width = 1.6f,
                }
            );
            figure = new Figure(chart);
        }
        else
        {
            var shown = rows.Take(MostRows).ToList();
            var chart = new Chart(
                new Axis(score),
                Axis.Named(
                    "",
                    shown.Select(row =>
                        byLag ? $"{row.Name}, τ = {Numerals.Duration(row.LagTime, row.TimeUnit)}" : row.Name
                    )
                )
            );
            chart.Line(shown.Select((row, i) => new Datum(row.TrainingScore, i)), training);
            Ranges(
                chart,
                shown.Select(row =>
                    (row.Score, (double?)row.Score - row.StandardError, (double?)row.Score + row.StandardError)
                ),
                test
            );
            figure = Figure.List(chart).NotePart(shown.Count, rows.Length, "first", "candidates");
        }

        figure.Key("Held out", test);
        figure.Key("Training", training);
        return figure.Note(note);
    }

    public static Figure MeanTimescales(MeanTimescale[] rows)
    {
        string unit = rows.Shared(row => row.TimeUnit, "time unit");
        return Estimates(
            rows.Select(row => new Estimate(
                Numerals.WithUnit("Mean timescale", unit),
                $"{Phrase.Count(row.StateCount, "state")}, τ = {Numerals.Duration(row.LagTime, unit)}",
                row.Timescale,
                row.Lower,
                row.Upper
            ))
        );
    }

    public static Figure Estimates(BootstrapEstimate[] rows) =>
        Estimates(rows.Select(row => new Estimate(row.Property, row.Name, row.Value, row.Lower, row.Upper)))
            .Note("Bars: bootstrap intervals.");

    /// <summary>One chart per quantity, with a named row per value.</summary>
    public static Figure Estimates(IEnumerable<Estimate> estimates)
    {
        var quantities = estimates.GroupBy(estimate => estimate.Quantity).ToList();
        var shown = quantities.Take(6).Select(same => same.Take(MostRows).ToList()).ToList();
        return new Figure([
            .. shown.Select(rows =>
            {
                var chart = new Chart(
                    new Axis(rows[0].Quantity, Axis.ScaleFor(rows.Select(row => row.Value), 30)),
                    Axis.Named("", rows.Select(row => row.Name))
                );
                Ranges(chart, rows.Select(row => (row.Value, row.Lower, row.Upper)), Pen.Dots(Palette.Of(0), 7));
                return chart;
            }),
        ])
        {
            ChartSize = new(shown.Count == 1 ? 380 : 220, Figure.ListHeight(shown.Max(rows => rows.Count))),
        }.NotePart(shown.Sum(rows => rows.Count), quantities.Sum(same => same.Count()), "first", "values");
    }

    private static void Ranges(Chart chart, IEnumerable<(double Value, double? Lower, double? Upper)> values, Pen pen)
    {
        foreach (var (row, (value, lower, upper)) in values.Index())
        {
            if (lower <= upper)
                chart.Segment(lower.Value, row, upper!.Value, row, new Pen(pen.Color));
            chart.Line([new Datum(value, row)], pen);
        }
    }
}

internal sealed record Estimate(string Quantity, string Name, double Value, double? Lower, double? Upper);
