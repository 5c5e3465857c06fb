using ScottPlot;
using SkiaSharp;

namespace EmmaPS.Plots;

/// <summary>How a series is drawn, in the chart and in the legend.</summary>
/// <param name="Width">Of the line; 0 for markers alone.</param>
/// <param name="IsArea">Whether the legend shows a patch.</param>
internal sealed record Pen(
    Color Color,
    float Width = 1.6f,
    float MarkerSize = 0,
    bool IsDashed = false,
    bool IsHollow = false,
    bool IsArea = false
)
{
    public static readonly Pen Guide = new(Palette.Faint, 1, IsDashed: true);

    public static Pen Dots(Color color, float size = 6) => new(color, 0, size);

    public static Pen Area(Color color) => new(color, 0, IsArea: true);

    /// <summary>A line, with markers if there are few enough points to tell them apart.</summary>
    public static Pen Through(int pointCount, Color color) => new(color, MarkerSize: pointCount <= 30 ? 5 : 0);

    public static Color BandOf(Color color) => color.WithAlpha(0.22);

    public static SKPaint Fill(Color color) => new() { Color = color.ToSKColor(), IsAntialias = true };

    public SKPaint Stroke() =>
        new()
        {
            Color = Color.ToSKColor(),
            IsAntialias = true,
            IsStroke = true,
            StrokeWidth = Width,
            StrokeJoin = SKStrokeJoin.Round,
            PathEffect = IsDashed ? SKPathEffect.CreateDash([4, 3], 0) : null,
        };

    /// <summary>As a path, since Skia's SVG writer drops the dashes of a line.</summary>
    public void DrawLine(SKCanvas canvas, params SKPoint[] points)
    {
        using var stroke = Stroke();
        using var path = new SKPath();
        path.AddPoly(points, close: false);
        canvas.DrawPath(path, stroke);
    }

    public void DrawSample(SKCanvas canvas, SKPoint center)
    {
        using SKPaint fill = Fill(Color);
        using SKPaint white = Fill(Colors.White);
        if (IsArea)
            canvas.DrawRect(center.X - 9, center.Y - 5, 18, 10, fill);
        if (Width > 0)
            DrawLine(canvas, center - new SKPoint(9, 0), center + new SKPoint(9, 0));
        if (MarkerSize > 0)
            canvas.DrawCircle(center, MarkerSize / 2, fill);
        if (IsHollow)
            canvas.DrawCircle(center, MarkerSize / 2 - 1, white);
    }
}

/// <summary>A point, with the interval of its height where there is one.</summary>
internal readonly record struct Datum(double X, double Y, double? Lower = null, double? Upper = null)
{
    public bool HasInterval => Lower <= Upper;
}
