namespace EmmaPS.Plots;

internal static class ProjectionFigures
{
    private const int UsualComponents = 3,
        MostComponents = 6;

    public static Figure Variance(ProjectionComponent[] rows, FigureOptions options)
    {
        rows.RequireOneEach(row => row.Name, "component");
        var shown = rows.Take(options.CountOr(Math.Clamp(2 * rows.Count(row => row.Kept), 20, 100))).ToList();
        return Variance(
                Axis.Named("Component", shown.Select(row => row.Name.TrimStart([.. row.Name.Where(char.IsLetter)]))),
                rows[0].Name.StartsWith("PC", StringComparison.Ordinal) ? "variance" : "kinetic variance",
                [.. shown.Select((row, i) => (row.Share, new Datum(i, row.CumulativeShare), row.Kept))]
            )
            .NotePart(shown.Count, rows.Length, "first", "components");
    }

    public static Figure Variance(KineticVariance[] rows)
    {
        rows.RequireOneEach(row => row.Process, "process");
        return Variance(
            Axis.Numbered("Process", rows.Select(row => row.Process)),
            "kinetic variance",
            [.. rows.Select((row, i) => (row.Share, new Datum(i, row.CumulativeShare, row.Lower, row.Upper), true))]
        );
    }

    /// <summary>The states on the first two axes of the map, or by label on its only one.</summary>
    public static Figure KineticMap(KineticCoordinate[] rows)
    {
        rows.RequireOneEach(row => (row.Process, row.State), "process and state");
        var axes = rows.GroupBy(row => row.Process).Take(2).ToList();
        static Axis AxisOf(int process) =>
            new($"Kinetic coordinate {Numerals.Subscript("λ", process)}{Numerals.Subscript("ψ", process)}");
        var chart = new Chart(
            AxisOf(axes[0].Key),
            axes.Count == 2 ? AxisOf(axes[1].Key) : new Axis("State", AxisScale.Whole)
        );
        var places = axes[0]
            .Join(
                axes[^1],
                row => row.State,
                row => row.State,
                (x, y) => (x.State, Point: new Datum(x.Coordinate, axes.Count == 2 ? y.Coordinate : y.State))
            )
            .ToList();
        chart.Label(places);
        chart.Line(places.Select(place => place.Point), StateFigures.DotsFor(places.Count, Palette.Of(0)));
        return new Figure(chart);
    }

    public static Figure Loadings(Projection projection, FigureOptions options)
    {
        string[] names = options.Columns
            ??
            [
                .. Enumerable
                    .Range(0, Math.Min(UsualComponents, projection.Dimension))
                    .Select(projection.ComponentName),
            ];
        return Loadings([.. FeatureLoading.Of(projection, names, null, options.Run)], options);
    }

    /// <summary>The features that correlate most with any of the components, one chart per component.</summary>
    public static Figure Loadings(FeatureLoading[] rows, FigureOptions options)
    {
        var components = rows.GroupBy(row => row.Component).ToList();
        var shown = components.Take(MostComponents).ToList();
        int count = options.CountOr(12);
        var figure = new Figure([
            .. shown.Select(component =>
            {
                var strongest = component.OrderByDescending(row => Math.Abs(row.Correlation)).Take(count).ToList();
                var chart = new Chart(
                    new Axis("Correlation") { Minimum = -1.05, Maximum = 1.05 },
                    Axis.Named("", strongest.Select(row => row.Feature)),
                    component.Key
                );
                foreach (var sign in strongest.Index().GroupBy(entry => entry.Item.Correlation > 0))
                {
                    chart.Boxes(
                        sign.Select(entry => (0.0, entry.Item.Correlation, entry.Index - 0.35, entry.Index + 0.35)),
                        Palette.Diverging(sign.Key ? 0.95 : 0.05)
                    );
                }
                chart.Divider(0);
                return chart;
            }),
        ])
        {
            ColumnCount = Math.Min(shown.Count, shown.Count == 3 && rows.All(row => row.Feature.Length <= 18) ? 3 : 2),
            ChartSize = new(
                shown.Count == 1 ? 340 : 190,
                Figure.ListHeight(Math.Min(count, shown.Max(component => component.Count())))
            ),
        };
        return figure
            .NotePart(count, shown.Max(component => component.Count()), "most correlated", "features")
            .NotePart(shown.Count, components.Count, "first", "components");
    }

    private static Figure Variance(Axis components, string quantity, (double Share, Datum Cumulative, bool Kept)[] rows)
    {
        var chart = new Chart(components, new Axis($"Share of the {quantity}") { Minimum = 0, Maximum = 1.04 });
        var figure = new Figure(chart);
        foreach (var same in rows.GroupBy(row => row.Kept))
        {
            var pen = figure.Key(
                rows.All(row => row.Kept) ? "Each"
                    : same.Key ? "Kept"
                    : "Dropped",
                Pen.Area(same.Key ? Palette.Of(0) : Palette.Faint)
            );
            chart.Boxes(
                same.Select(row => (row.Cumulative.X - 0.4, row.Cumulative.X + 0.4, 0.0, row.Share)),
                pen.Color
            );
        }

        chart.Curve(
            rows.Select(row => row.Cumulative),
            figure.Key("Cumulative", Pen.Through(rows.Length, Palette.Of(1)))
        );
        return figure;
    }
}
