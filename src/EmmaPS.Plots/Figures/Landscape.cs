using ScottPlot;
using SkiaSharp;

namespace EmmaPS.Plots;

/// <summary>A free-energy surface or profile on its grid, and the figures that are drawn over it.</summary>
/// <param name="Y">Null for a profile.</param>
/// <param name="Bins">With the last axis running fastest; null where a row was filtered out.</param>
internal sealed record Landscape(SurfaceAxis X, SurfaceAxis? Y, FreeEnergyBin?[] Bins)
{
    private static readonly Pen Contour = new(Palette.Ink.WithAlpha(0.4), 0.5f);

    private double[] Energies => field ??= [.. Bins.Select(bin => bin?.FreeEnergy ?? double.PositiveInfinity)];

    private double Highest => Energies.Where(double.IsFinite).DefaultIfEmpty().Max();

    private double Lowest => Energies.Where(double.IsFinite).DefaultIfEmpty().Min();

    private string EnergyUnit => Bins.First(bin => bin is not null)!.EnergyUnit;

    private string EnergyTitle => Numerals.WithUnit("Free energy", EnergyUnit);

    private double ContourStep => TickMarks.Steps(Math.Max(Highest - Lowest, 1) / 6).First();

    public string? ContourNote =>
        Y is null ? null : $"Lines: free energy, every {Numerals.Short(ContourStep)} {EnergyUnit}.";

    public static Landscape Of(IReadOnlyList<Trajectory> trajectories, FigureOptions options) =>
        Of(new FreeEnergySurface(trajectories, options.Grid(), options.Run), null, options);

    public static Landscape Of(FreeEnergySurface surface, MetastableSets? sets, FigureOptions options) =>
        new(
            surface.Histogram.Axes[0],
            surface.Histogram.Axes.ElementAtOrDefault(1),
            [.. surface.Rows(sets, options.Energy, Interval.DefaultConfidence, options.Run)]
        );

    /// <summary>From rows in any order, some of which may be missing.</summary>
    public static Landscape Of(FreeEnergyBin[] rows)
    {
        var first = rows[0];
        rows.Shared(row => (row.XName, row.YName, row.XWidth, row.YWidth, row.EnergyUnit), "columns, bins or unit");
        rows.RequireOneEach(row => (row.X, row.Y), "the bin at");
        var x = AxisThrough(first.XName, first.XUnit, rows.Select(row => row.X), first.XWidth);
        var y = first.YName is null
            ? null
            : AxisThrough(first.YName, first.YUnit!, rows.Select(row => row.Y!.Value), first.YWidth!.Value);
        return Of(x, y, rows);
    }

    public static Landscape Of(SurfaceAxis x, SurfaceAxis? y, IEnumerable<FreeEnergyBin> rows)
    {
        var landscape = new Landscape(x, y, new FreeEnergyBin?[x.Bins.BinCount * (y?.Bins.BinCount ?? 1)]);
        foreach (var row in rows)
            landscape.Bins[landscape.BinAt(row.X, row.Y)] = row;
        return landscape;
    }

    public static SurfaceAxis AxisThrough(string name, string unit, IEnumerable<double> middles, double width)
    {
        double low = middles.Min() - width / 2;
        double high = middles.Max() + width / 2;
        return new SurfaceAxis(name, unit, new GridAxis(low, high, (int)Math.Round((high - low) / width)), 0);
    }

    public Figure FreeEnergy(Func<double, Color>? colors = null) => FigureOf(EnergyChart(colors));

    public Figure FigureOf(params Chart[] charts)
    {
        if (charts.Length > 1)
            return new Figure(charts) { ChartSize = new(250, 230) };
        return new Figure(charts) { ChartSize = Y is null ? new(440, 310) : new(380, 350) };
    }

    public Figure Sets()
    {
        int[] sets = [.. Bins.Select(bin => bin?.Set).OfType<int>()];
        if (sets.Length == 0)
        {
            throw EmmaException.Argument(
                "KindNotAvailable",
                "These rows name no sets. Pipe metastable sets into Get-FreeEnergySurface."
            );
        }

        return FigureOf(SetChart())
            .KeySets(sets, NameOf)
            .Note("Colour: the set with the most weight in each bin.")
            .Note(ContourNote);
    }

    public Chart EnergyChart(Func<double, Color>? colors = null)
    {
        if (Y is null)
        {
            return Profile(
                EnergyTitle,
                Bins.Select((bin, i) => new Datum(X.Middle(i), Energies[i], bin?.Lower, bin?.Upper))
            );
        }

        // About 24 colours at most, which change at round energies.
        double step = TickMarks.Steps(Math.Max(Highest - Lowest, 1) / 24).First();
        double firstStep = Math.Floor(Lowest / step);
        double lastStep = Math.Floor(Highest / step);
        int count = Math.Max(2, (int)(lastStep - firstStep) + 1);
        var scale = new ColorScale(
            EnergyTitle,
            firstStep * step,
            (firstStep + count) * step,
            colors ?? Palette.Sequential,
            count
        );
        var chart = Surface("");
        new Field(X, Y, Energies).Fill(chart, scale);

        return chart;
    }

    public Chart SetChart(string title = "")
    {
        int?[] sets = [.. Bins.Select(bin => bin?.Set)];
        var chart = Y is null ? EnergyChart() : Surface(title);
        var members = sets.Index()
            .Where(bin => bin.Item is not null)
            .GroupBy(bin => bin.Item!.Value, bin => bin.Index)
            .OrderBy(set => set.Key)
            .ToList();
        foreach (var set in members)
        {
            if (Y is null)
            {
                chart.Line(
                    set.Where(bin => double.IsFinite(Energies[bin]))
                        .Select(bin => new Datum(X.Middle(bin), Energies[bin])),
                    Pen.Dots(Palette.Of(set.Key))
                );
                continue;
            }

            // The outline closes the seam between two sets.
            var region = new Field(X, Y, [.. sets.Select(other => other == set.Key ? 1.0 : 0)]);
            region.FillAbove(chart, 0.5, Palette.Of(set.Key));
            region.Outline(chart, 0.5, new Pen(Palette.Of(set.Key), 0.5f));
        }

        if (Y is null)
            return chart;
        Contours(chart);
        (string, SKPoint) TagAtMinimum(IGrouping<int, int> set, ChartView view)
        {
            int deepest = set.MinBy(bin => Energies[bin]);
            var (i, j) = Math.DivRem(deepest, Y.Bins.BinCount);
            return (NameOf(set.Key) ?? $"{set.Key}", view.At(X.Middle(i), Y.Middle(j)));
        }

        chart.Paint(view => view.Tags(members.Select(set => TagAtMinimum(set, view)), Lettering.Normal));

        return chart;
    }

    /// <summary>One value per bin, in colour under the contours of the free energy.</summary>
    public Chart ValueChart(double[] values, ColorScale scale, string title)
    {
        if (Y is null)
        {
            return Profile(
                scale.Title == "" ? title : scale.Title,
                values.Select((value, i) => new Datum(X.Middle(i), value))
            );
        }

        var chart = Surface(title);
        new Field(X, Y, values).Fill(chart, scale);
        Contours(chart);
        return chart;
    }

    /// <summary>A point of the surface, or of the curve of a profile.</summary>
    public Datum PointAt(double x, double? y) => new(x, y ?? Energies[BinAt(x, y)]);

    private static Axis AxisOf(SurfaceAxis axis)
    {
        bool isAngle = axis.Unit == ColumnSet.Radians;
        var scale = isAngle ? AxisScale.Angle : AxisScale.Linear;
        double margin = isAngle ? 0 : 0.03 * (axis.Bins.Maximum - axis.Bins.Minimum);

        return new Axis(Numerals.WithUnit(axis.Name, axis.Unit), scale)
        {
            Minimum = axis.Bins.Minimum - margin,
            Maximum = axis.Bins.Maximum + margin,
        };
    }

    private static int BinOf(SurfaceAxis axis, double value) =>
        Math.Clamp((int)((value - axis.Bins.Minimum) / axis.Width), 0, axis.Bins.BinCount - 1);

    private string? NameOf(int set) => Bins.First(bin => bin?.Set == set)!.SetName;

    private int BinAt(double x, double? y) =>
        Y is null ? BinOf(X, x) : BinOf(X, x) * Y.Bins.BinCount + BinOf(Y, y!.Value);

    private Chart Surface(string title) => new(AxisOf(X), AxisOf(Y!), title);

    private Chart Profile(string quantity, IEnumerable<Datum> points)
    {
        var chart = new Chart(AxisOf(X), new Axis(quantity));
        chart.Curve(points, new Pen(Palette.Ink));
        return chart;
    }

    private void Contours(Chart chart)
    {
        var depths = new Field(X, Y!, Energies).Map(energy => -energy);
        double first = (Math.Floor(Lowest / ContourStep) + 1) * ContourStep;
        for (double level = first; level < Highest; level += ContourStep)
            depths.Outline(chart, -level, Contour);
    }
}
