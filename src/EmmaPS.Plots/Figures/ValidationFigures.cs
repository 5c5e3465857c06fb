namespace EmmaPS.Plots;

internal static class ValidationFigures
{
    /// <summary>As many named rows as fit on a page.</summary>
    private const int MostRows = 40;

    /// <summary>As many charts of estimates as fit on a page.</summary>
    private const int MostQuantities = 6;

    private const string ScoreTitle = "VAMP-2 score";

    private static readonly Pen Plain = new(Palette.Faint, 1.6f, IsDashed: true);
    private static readonly Pen HeldOut = Pen.Dots(Palette.Of(0), 7);
    private static readonly Pen Training = Pen.Dots(Palette.Of(1), 7) with { IsHollow = true };

    public static Figure ChapmanKolmogorov(ChapmanKolmogorovPoint[] rows)
    {
        string unit = rows.Shared(row => row.TimeUnit, "time unit");
        rows.RequireOneEach(row => (row.Set, row.Step), "set and step");
        var sets = rows.OrderBy(row => row.Step).GroupBy(row => row.Set).OrderBy(set => set.Key).ToList();
        var figure = new Figure([.. sets.Take(Figure.MostCharts).Select(set => TestChart(set, unit))]);

        return figure
            .Note(
                "The probability of being in the starting set again. Line: the model's prediction. Points: "
                    + (
                        rows.All(row => double.IsNaN(row.StandardError))
                            ? "the given matrices."
                            : "the data, ± one standard error."
                    )
            )
            .Note(rows.Any(row => row.PlainPredicted is not null) ? "Dashed: a plain model, without memory." : null)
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
        int foldCount = rows.Shared(row => row.FoldCount, "number of folds");
        bool byLag = rows.DistinctBy(row => row.LagTime).Count() > 1;
        bool grows = rows.Zip(rows.Skip(1)).All(pair => pair.First.Dimension < pair.Second.Dimension);
        var figure = !byLag && rows.Length > 2 && grows ? ScoresBySize(rows) : ScoresByName(rows, byLag);
        figure.Key("Held out", HeldOut);
        figure.Key("Training", Training);
        return figure.Note($"Mean and standard error over {foldCount} folds.");
    }

    public static Figure MeanTimescales(MeanTimescale[] rows)
    {
        string unit = rows.Shared(row => row.TimeUnit, "time unit");
        var readable = ReadableUnit.For(rows.Max(row => row.Timescale), unit);
        return Estimates(
                rows.Select(row => new Estimate(
                    Numerals.WithUnit("Mean timescale", readable.Name),
                    $"{Phrase.Count(row.StateCount, "state")}, τ = {Numerals.Duration(row.LagTime, unit)}",
                    row.Timescale * readable.Factor,
                    row.Lower * readable.Factor,
                    row.Upper * readable.Factor
                ))
            )
            .NoteUndetermined(
                rows.Where(row => !row.IsDetermined).Select(row => Phrase.Count(row.StateCount, "state"))
            );
    }

    public static Figure Estimates(BootstrapEstimate[] rows) =>
        Estimates(rows.Select(row => new Estimate(row.Property, row.Name, row.Value, row.Lower, row.Upper)))
            .Note("Bars: bootstrap intervals.");

    /// <summary>One chart per quantity, with a named row per value.</summary>
    public static Figure Estimates(IEnumerable<Estimate> estimates)
    {
        var quantities = estimates.GroupBy(estimate => estimate.Quantity).ToList();
        var shown = quantities.Take(MostQuantities).Select(same => same.Take(MostRows).ToList()).ToList();
        float width = shown.Count == 1 ? 380 : 220;
        float height = Figure.ListHeight(shown.Max(rows => rows.Count));
        var figure = new Figure([.. shown.Select(EstimateChart)]) { ChartSize = new(width, height) };
        return figure.NotePart(shown.Sum(rows => rows.Count), quantities.Sum(same => same.Count()), "first", "values");
    }

    private static Datum WithError(double x, double y, double error) => new(x, y, y - error, y + error);

    private static Chart TestChart(IGrouping<int, ChapmanKolmogorovPoint> set, string unit)
    {
        string title = set.First().SetName ?? $"Set {set.Key}";
        var chart = new Chart(Axis.Time("Time", unit, minimum: 0), new Axis("Probability"), title);
        var predicted = set.Select(row => new Datum(row.Time, row.Predicted, row.Lower, row.Upper));
        chart.Curve(predicted, new Pen(Palette.Of(set.Key), 2));

        var plain = set.Where(row => row.PlainPredicted is not null).ToList();
        if (plain.Count > 0)
            chart.Line(plain.Select(row => new Datum(row.Time, row.PlainPredicted!.Value)), Plain);

        var within = Pen.Dots(Palette.Ink, 5);
        var outside = Pen.Dots(Palette.Ink, 6) with { IsHollow = true };
        foreach (var same in set.GroupBy(row => row.WithinError))
        {
            var estimated = same.Select(row => WithError(row.Time, row.Estimated, row.StandardError));
            chart.Points(estimated, same.Key ? within : outside);
        }

        return chart;
    }

    private static Figure ScoresBySize(CrossValidatedScore[] rows)
    {
        var scale = rows[^1].Dimension >= 10 * rows[0].Dimension ? AxisScale.Logarithmic : AxisScale.Whole;
        var chart = new Chart(new Axis("Number of states or dimensions", scale), new Axis(ScoreTitle));
        var training = rows.Select(row => new Datum(row.Dimension, row.TrainingScore));
        var heldOut = rows.Select(row => WithError(row.Dimension, row.Score, row.StandardError));
        chart.Line(training, Training with { Width = 1.2f, IsDashed = true });
        chart.Points(heldOut, HeldOut with { Width = 1.6f });
        return new Figure(chart);
    }

    private static Figure ScoresByName(CrossValidatedScore[] rows, bool byLag)
    {
        string NameOf(CrossValidatedScore row) =>
            byLag ? $"{row.Name}, τ = {Numerals.Duration(row.LagTime, row.TimeUnit)}" : row.Name;
        static (double, double?, double?) RangeOf(CrossValidatedScore row) =>
            (row.Score, row.Score - row.StandardError, row.Score + row.StandardError);

        var shown = rows.Take(MostRows).ToList();
        var chart = new Chart(new Axis(ScoreTitle), Axis.Named("", shown.Select(NameOf)));
        chart.Line(shown.Select((row, i) => new Datum(row.TrainingScore, i)), Training);
        Ranges(chart, shown.Select(RangeOf), HeldOut);
        return Figure.List(chart).NotePart(shown.Count, rows.Length, "first", "candidates");
    }

    private static Chart EstimateChart(List<Estimate> rows)
    {
        var scale = Axis.ScaleFor(rows.Select(row => row.Value), 30);
        var chart = new Chart(new Axis(rows[0].Quantity, scale), Axis.Named("", rows.Select(row => row.Name)));
        Ranges(chart, rows.Select(row => (row.Value, row.Lower, row.Upper)), Pen.Dots(Palette.Of(0), 7));
        return chart;
    }

    public static void Ranges(Chart chart, IEnumerable<(double Value, double? Lower, double? Upper)> values, Pen pen)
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
