using ScottPlot;
using SkiaSharp;

namespace EmmaPS.Plots;

/// <summary>
/// One pair of axes. Marks are kept until the figure is laid out, when the ranges of the axes are known.
/// </summary>
internal sealed class Chart(Axis x, Axis y, string title = "")
{
    /// <summary>With more points, their labels would hide them.</summary>
    private const int MostLabels = 20;

    private readonly List<Action<Plot, SKRect>> marks = [];

    public Axis X => x;

    public Axis Y => y;

    public string Title => title;

    public ColorScale? ColorBar { get; set; }

    /// <summary>Without a frame, only an axis with a title is drawn.</summary>
    public bool HasFrame { get; init; } = true;

    /// <summary>The values that were infinite, missing, or not positive on a logarithmic axis.</summary>
    public int OmittedCount { get; private set; }

    /// <summary>Points in their order. A value that cannot be shown leaves a gap.</summary>
    public void Line(IEnumerable<Datum> points, Pen pen)
    {
        Datum[] all = [.. points];
        OmittedCount += all.Count(point => !CanShow(point));
        foreach (var stretch in Stretches(all, CanShow))
        {
            x.Include(stretch.Select(point => point.X));
            y.Include(stretch.Select(point => point.Y));

            // ScottPlot would dash the markers of a dashed line too.
            if (pen.IsDashed)
                Paint(view => pen.DrawLine(view.Canvas, [.. stretch.Select(point => view.At(point.X, point.Y))]));
            marks.Add((plot, _) => AddScatter(plot, stretch, pen));
        }
    }

    /// <summary>A line in the band of its intervals.</summary>
    public void Curve(IEnumerable<Datum> points, Pen pen)
    {
        Datum[] all = [.. points];
        foreach (var stretch in Stretches(all, point => point.HasInterval && x.CanShow(point.X)))
        {
            y.Include(stretch.SelectMany(point => new[] { point.Lower!.Value, point.Upper!.Value }));
            if (stretch.Length == 1)
                Whiskers(stretch, pen.Color);
            else
                Area(stretch, Pen.BandOf(pen.Color));
        }

        Line(all, pen);
    }

    /// <summary>Markers with error bars.</summary>
    public void Points(IEnumerable<Datum> points, Pen pen)
    {
        Datum[] all = [.. points];
        Whiskers(all, pen.Color);
        Line(all, pen);
    }

    public void Whiskers(IEnumerable<Datum> points, Color color)
    {
        foreach (var point in points.Where(point => point.HasInterval))
            Segment(point.X, point.Lower!.Value, point.X, point.Upper!.Value, new Pen(color, 1.2f));
    }

    /// <summary>A straight line. An infinite end runs off the chart.</summary>
    public void Segment(double x1, double y1, double x2, double y2, Pen pen)
    {
        x.Include(x1, x2);
        y.Include(y1, y2);
        Paint(view => pen.DrawLine(view.Canvas, view.At(x1, y1), view.At(x2, y2)));
    }

    public void Level(double height) =>
        Segment(double.NegativeInfinity, height, double.PositiveInfinity, height, Pen.Guide);

    public void Divider(double position) =>
        Segment(position, double.NegativeInfinity, position, double.PositiveInfinity, Pen.Guide);

    /// <summary>Fills between Lower and Upper, without widening the axes.</summary>
    public void Area(IEnumerable<Datum> points, Color color) =>
        Paint(view =>
        {
            Datum[] all = [.. points];
            using var path = new SKPath();
            using var fill = Pen.Fill(color);
            path.AddPoly([
                .. all.Select(point => view.At(point.X, point.Upper!.Value)),
                .. Enumerable.Reverse(all).Select(point => view.At(point.X, point.Lower!.Value)),
            ]);
            view.Canvas.DrawPath(path, fill);
        });

    /// <summary>Rectangles of one colour, as a single shape.</summary>
    public void Boxes(IEnumerable<(double Left, double Right, double Bottom, double Top)> boxes, Color color)
    {
        var all = boxes.ToList();
        x.Include(all.SelectMany(box => new[] { box.Left, box.Right }));
        y.Include(all.SelectMany(box => new[] { box.Bottom, box.Top }));
        Paint(view =>
        {
            using var path = new SKPath();
            using var fill = Pen.Fill(color);
            foreach (var (left, right, bottom, top) in all)
            {
                SKPoint corner = view.Near(left, top);
                SKPoint opposite = view.Near(right, bottom);
                path.AddRect(new SKRect(corner.X, corner.Y, opposite.X, opposite.Y).Standardized);
            }

            view.Canvas.DrawPath(path, fill);
        });
    }

    /// <summary>Writes each state's label beside its point, if they are few.</summary>
    public void Label(IReadOnlyList<(int State, Datum Point)> places)
    {
        var shown = places.Where(place => places.Count <= MostLabels && CanShow(place.Point));
        var aside = new SKPoint(12, -9);
        Paint(view =>
            view.Tags(shown.Select(place => ($"{place.State}", view.At(place.Point.X, place.Point.Y) + aside)))
        );
    }

    /// <summary>Draws on the canvas itself, clipped to the chart.</summary>
    public void Paint(Action<ChartView> draw) =>
        marks.Add((plot, area) => plot.Add.Plottable(new Painting(canvas => draw(new ChartView(canvas, area, x, y)))));

    public void Render(SKCanvas canvas, SKSize page, SKRect area, Tick[] xTicks, Tick[] yTicks)
    {
        using var plot = new Plot();
        plot.RenderManager.Remove<ScottPlot.Rendering.RenderActions.ClearCanvas>();
        plot.RenderManager.Remove<ScottPlot.Rendering.RenderActions.RenderFigureBackground>();
        plot.HideGrid();
        plot.Layout.Fixed(new PixelPadding(area.Left, page.Width - area.Right, page.Height - area.Bottom, area.Top));
        var (bottom, top) = y.Categories is null ? y.Range : (y.Range.High, y.Range.Low);
        plot.Axes.SetLimits(x.Range.Low, x.Range.High, bottom, top);
        plot.Axes.Color(Palette.Ink);
        plot.Axes.Bottom.TickGenerator = new FixedTicks(xTicks);
        plot.Axes.Left.TickGenerator = new FixedTicks(yTicks);
        plot.Axes.Top.IsVisible = plot.Axes.Right.IsVisible = HasFrame;
        plot.Axes.Bottom.IsVisible = HasFrame || x.Title != "";
        plot.Axes.Left.IsVisible = HasFrame || y.Title != "";
        foreach (var axis in plot.Axes.GetAxes())
            axis.FrameLineStyle.AntiAlias = axis.MajorTickStyle.AntiAlias = axis.MinorTickStyle.AntiAlias = true;

        // ScottPlot draws again whenever its limits have changed, as they have at first. That would double every
        // translucent mark.
        var whole = new PixelRect(0, page.Width, page.Height, 0);
        using (var blank = new SKNoDrawCanvas((int)page.Width, (int)page.Height))
            plot.Render(blank, whole);
        foreach (var mark in marks)
            mark(plot, area);
        plot.Render(canvas, whole);
    }

    private static IEnumerable<Datum[]> Stretches(Datum[] points, Func<Datum, bool> isKept)
    {
        int start = 0;
        while (start < points.Length)
        {
            int end = start;
            while (end < points.Length && isKept(points[end]))
                end++;
            if (end > start)
                yield return points[start..end];
            start = end + 1;
        }
    }

    private void AddScatter(Plot plot, Datum[] stretch, Pen pen)
    {
        Coordinates[] places = [.. stretch.Select(point => new Coordinates(x.Place(point.X), y.Place(point.Y)))];
        var line = plot.Add.Scatter(places, pen.Color);
        line.LineWidth = pen.IsDashed ? 0 : pen.Width;
        line.MarkerShape = pen.IsHollow ? MarkerShape.OpenCircle : MarkerShape.FilledCircle;

        // A lone point has no line, so it needs a marker.
        line.MarkerSize = stretch.Length == 1 ? Math.Max(pen.MarkerSize, 3) : pen.MarkerSize;
        line.MarkerLineWidth = pen.IsHollow ? 1.2f : 0;
    }

    private bool CanShow(Datum point) => x.CanShow(point.X) && y.CanShow(point.Y);

    /// <summary>The marks alone: <see cref="ChartFrame"/> writes their labels.</summary>
    private sealed class FixedTicks(Tick[] ticks) : ITickGenerator
    {
        public Tick[] Ticks { get; } = [.. ticks.Select(tick => new Tick(tick.Position, "", tick.IsMajor))];

        public int MaxTickCount { get; set; }

        public void Regenerate(
            CoordinateRange range,
            Edge edge,
            PixelLength size,
            Paint paint,
            LabelStyle labelStyle
        ) { }
    }

    private sealed class Painting(Action<SKCanvas> draw) : IPlottable
    {
        public bool IsVisible { get; set; } = true;

        public IAxes Axes { get; set; } = new Axes();

        public IEnumerable<LegendItem> LegendItems => [];

        public AxisLimits GetAxisLimits() => AxisLimits.NoLimits;

        public void Render(RenderPack rp) => draw(rp.Canvas);
    }
}
