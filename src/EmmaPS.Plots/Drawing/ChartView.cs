using ScottPlot;
using SkiaSharp;

namespace EmmaPS.Plots;

/// <summary>A chart at its place on the canvas.</summary>
internal sealed record ChartView(SKCanvas Canvas, SKRect Area, Axis X, Axis Y)
{
    public SKPoint At(double x, double y) => new(Across(X.Place(x)), Down(Y.Place(y)));

    /// <summary>
    /// To a tenth of a point, which cannot be seen and shrinks the SVG of a shape with thousands of corners.
    /// </summary>
    public SKPoint Near(double x, double y) =>
        new(MathF.Round(Across(X.Place(x)), 1), MathF.Round(Down(Y.Place(y)), 1));

    public float Across(double position) => Area.Left + Area.Width * Share(X, position);

    public float Down(double position) =>
        Y.Categories is null
            ? Area.Bottom - Area.Height * Share(Y, position)
            : Area.Top + Area.Height * Share(Y, position);

    /// <summary>A label on a white ground, moved inside the chart if need be.</summary>
    public void Tag(string text, SKPoint center, float size = Lettering.Small)
    {
        var box = Lettering.BoxOf(text, center, size);
        box.Offset(
            Math.Max(0, Area.Left + 2 - box.Left) + Math.Min(0, Area.Right - 2 - box.Right),
            Math.Max(0, Area.Top + 2 - box.Top) + Math.Min(0, Area.Bottom - 2 - box.Bottom)
        );
        using var ground = Pen.Fill(Colors.White.WithAlpha(0.85));
        Canvas.DrawRoundRect(box, 3, 3, ground);
        Canvas.Write(text, new SKPoint(box.MidX, box.MidY), size);
    }

    /// <summary>Labels in their order, leaving out any that would cover an earlier one.</summary>
    public void Tags(IEnumerable<(string Text, SKPoint Center)> tags, float size = Lettering.Small)
    {
        List<SKRect> taken = [];
        foreach (var (text, center) in tags)
        {
            var box = Lettering.BoxOf(text, center, size);
            if (taken.Any(box.IntersectsWith))
                continue;
            taken.Add(box);
            Tag(text, center, size);
        }
    }

    private static float Share(Axis axis, double position)
    {
        var (low, high) = axis.Range;
        return (float)((position - low) / (high - low));
    }
}
