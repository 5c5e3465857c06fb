namespace EmmaPS.Plots;

internal static class ProjectionFigures
{
    /// <summary>The charts of loadings that fill one row.</summary>
    private const int UsualComponents = 3;

    /// <summary>The charts of loadings that fit on a page.</summary>
    private const int MostComponents = 6;

    /// <summary>As many bars as fit the height of an ordinary chart.</summary>
    private const int UsualFeatures = 12;

    public static Figure Variance(ProjectionComponent[] rows, FigureOptions options)
    {
        rows.RequireOneEach(row => row.Name, "component");
        // Twice the kept components show what the cut leaves out.
        int usual = Math.Clamp(2 * rows.Count(row => row.Kept), 20, 100);
        var shown = rows.Take(options.CountOr(usual)).ToList();
        static string NumberOf(string name) => string.Concat(name.SkipWhile(char.IsLetter));
        var components = Axis.Named("Component", shown.Select(row => NumberOf(row.Name)));
        string quantity = rows[0].Name.StartsWith("PC", StringComparison.Ordinal) ? "variance" : "kinetic variance";
        var shares = shown.Select((row, i) => (row.Share, new Datum(i, row.CumulativeShare), row.Kept));
        return Variance(components, quantity, [.. shares]).NotePart(shown.Count, rows.Length, "first", "components");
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
        int count = Math.Min(UsualComponents, projection.Dimension);
        string[] names = options.Columns ?? [.. Enumerable.Range(0, count).Select(projection.ComponentName)];

        return Loadings([.. FeatureLoading.Of(projection, names, null, options.Run)], options);
    }

    /// <summary>The features that correlate most with any of the components, one chart per component.</summary>
    public static Figure Loadings(FeatureLoading[] rows, FigureOptions options)
    {
        var components = rows.GroupBy(row => row.Component).ToList();
        var shown = components.Take(MostComponents).ToList();
        int count = options.CountOr(UsualFeatures);
        int featureCount = shown.Max(component => component.Count());
        bool threeFit = shown.Count == 3 && rows.All(row => row.Feature.Length <= 18);
        var figure = new Figure([.. shown.Select(component => LoadingChart(component, count))])
        {
            ColumnCount = threeFit ? 3 : Math.Min(shown.Count, 2),
            ChartSize = new(shown.Count == 1 ? 340 : 190, Figure.ListHeight(Math.Min(count, featureCount))),
        };
        return figure
            .NotePart(count, featureCount, "most correlated", "features")
            .NotePart(shown.Count, components.Count, "first", "components");
    }

    private static Chart LoadingChart(IGrouping<string, FeatureLoading> component, int count)
    {
        var strongest = component.OrderByDescending(row => Math.Abs(row.Correlation)).Take(count).ToList();
        var correlation = new Axis("Correlation") { Minimum = -1.05, Maximum = 1.05 };
        var chart = new Chart(correlation, Axis.Named("", strongest.Select(row => row.Feature)), component.Key);
        foreach (var sign in strongest.Index().GroupBy(entry => entry.Item.Correlation > 0))
        {
            var bars = sign.Select(entry => (0.0, entry.Item.Correlation, entry.Index - 0.35, entry.Index + 0.35));
            chart.Boxes(bars, Palette.Diverging(sign.Key ? 0.95 : 0.05));
        }

        chart.Divider(0);
        return chart;
    }

    private static Figure Variance(Axis components, string quantity, (double Share, Datum Cumulative, bool Kept)[] rows)
    {
        var chart = new Chart(components, new Axis($"Share of the {quantity}") { Minimum = 0, Maximum = 1.04 });
        var figure = new Figure(chart);
        string keptLabel = rows.All(row => row.Kept) ? "Each" : "Kept";
        foreach (var same in rows.GroupBy(row => row.Kept))
        {
            var pen = same.Key
                ? figure.Key(keptLabel, Pen.Area(Palette.Of(0)))
                : figure.Key("Dropped", Pen.Area(Palette.Faint));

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
