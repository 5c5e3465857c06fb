using ScottPlot;
using SkiaSharp;

namespace EmmaPS.Plots;

/// <summary>What stands round a chart: tick labels, titles and the colour bar.</summary>
internal static class ChartFrame
{
    /// <summary>In points, as all lengths here: the height of a title's line.</summary>
    public const float TitleRoom = 20;

    /// <summary>The height of tick marks and their labels.</summary>
    public const float TickRoom = 22;

    /// <summary>From an axis to its labels, past the tick marks.</summary>
    private const float LabelGap = 7;

    /// <summary>From the chart to its colour bar.</summary>
    private const float BarGap = 10;

    private const float BarWidth = 11;

    /// <summary>Room for half of the last label on the horizontal axis.</summary>
    private const float Overhang = 14;

    public static float LeftMargin(Chart chart, float height)
    {
        if (!chart.HasFrame)
            return 0;
        float title = chart.Y.Title == "" ? 0 : TitleRoom + 2;
        return WidestLabel(chart.Y, height) + LabelGap + title;
    }

    public static float RightMargin(Chart chart, float height)
    {
        if (chart.ColorBar is not { } bar)
            return Overhang;
        float title = bar.Title == "" ? 8 : TitleRoom + 6;
        return BarGap + BarWidth + LabelGap + WidestLabel(AxisOf(bar), height) + title;
    }

    /// <param name="leftEdge">Where the title of the vertical axis starts, so that those of a column line up.</param>
    public static void Draw(
        SKCanvas canvas,
        SKSize page,
        Chart chart,
        SKRect area,
        float leftEdge,
        bool labelsX,
        bool titlesX,
        bool titlesY
    )
    {
        var view = new ChartView(canvas, area, chart.X, chart.Y);
        Tick[] across = chart.HasFrame || chart.X.Title != "" ? chart.X.Ticks(area.Width, horizontal: true) : [];
        Tick[] down = chart.HasFrame ? chart.Y.Ticks(area.Height, horizontal: false) : [];
        chart.Render(canvas, page, area, across, down);
        foreach (var tick in across.Where(tick => tick.IsMajor && labelsX))
        {
            float middle = Math.Min(
                view.Across(tick.Position),
                page.Width - 2 - Lettering.Width(tick.Label, Lettering.Small) / 2
            );
            canvas.Write(tick.Label, new SKPoint(middle, area.Bottom + 13), Lettering.Small);
        }

        foreach (var tick in down.Where(tick => tick.IsMajor))
        {
            canvas.Write(
                tick.Label,
                new SKPoint(area.Left - LabelGap, view.Down(tick.Position)),
                Lettering.Small,
                SKTextAlign.Right
            );
        }

        WriteTitle(canvas, chart.Title, new SKPoint(area.MidX, area.Top - 11), area.Width + 20, upwards: false);
        if (titlesX)
        {
            WriteTitle(
                canvas,
                chart.X.Title,
                new SKPoint(area.MidX, area.Bottom + TickRoom + 9),
                area.Width + 20,
                upwards: false
            );
        }

        if (titlesY)
            WriteTitle(canvas, chart.Y.Title, new SKPoint(leftEdge + 7, area.MidY), area.Height + 10, upwards: true);
        if (chart.ColorBar is { } bar)
        {
            DrawColorBar(
                canvas,
                bar,
                new SKRect(area.Right + BarGap, area.Top, area.Right + BarGap + BarWidth, area.Bottom)
            );
        }
    }

    private static void WriteTitle(SKCanvas canvas, string text, SKPoint center, float room, bool upwards)
    {
        float size = Lettering.Width(text, Lettering.Normal) <= room ? Lettering.Normal : Lettering.Small;
        if (text != "")
            canvas.Write(Lettering.Fit(text, size, room), center, size, upwards: upwards);
    }

    private static void DrawColorBar(SKCanvas canvas, ColorScale bar, SKRect area)
    {
        var axis = AxisOf(bar);
        var view = new ChartView(canvas, area, axis, axis);
        for (int step = 0; step < bar.StepCount; step++)
        {
            using var fill = Pen.Fill(bar.OfStep(step));
            canvas.DrawRect(area with { Bottom = view.Down(bar.StartOf(step)) }, fill);
        }

        using var stroke = new Pen(Palette.Ink, 0.8f).Stroke();
        canvas.DrawRect(area, stroke);
        foreach (var tick in axis.Ticks(area.Height, horizontal: false).Where(tick => tick.IsMajor))
        {
            float y = view.Down(tick.Position);
            canvas.DrawLine(area.Right, y, area.Right + 3, y, stroke);
            canvas.Write(tick.Label, new SKPoint(area.Right + LabelGap - 1, y), Lettering.Small, SKTextAlign.Left);
        }

        WriteTitle(
            canvas,
            bar.Title,
            new SKPoint(area.Right + LabelGap + WidestLabel(axis, area.Height) + 12, area.MidY),
            area.Height + 10,
            upwards: true
        );
    }

    private static Axis AxisOf(ColorScale bar) =>
        bar.IsLogarithmic
            ? new Axis("", AxisScale.Logarithmic)
            {
                Minimum = Math.Pow(10, bar.Minimum),
                Maximum = Math.Pow(10, bar.Maximum),
            }
            : new Axis("") { Minimum = bar.Minimum, Maximum = bar.Maximum };

    private static float WidestLabel(Axis axis, float height) =>
        axis.Ticks(height, horizontal: false)
            .Select(tick => Lettering.Width(tick.Label, Lettering.Small))
            .DefaultIfEmpty()
            .Max();
}
