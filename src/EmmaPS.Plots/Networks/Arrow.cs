using ScottPlot;
using SkiaSharp;

namespace EmmaPS.Plots;

/// <summary>A parabolic arc from the rim of one node to the rim of another.</summary>
internal sealed class Arrow
{
    /// <summary>The rims and the neck are found to this fraction of the arc, which is a few points.</summary>
    private const int Steps = 200;

    private readonly SKPoint start;
    private readonly SKPoint control;
    private readonly SKPoint end;
    private readonly float width;

    // The arc's parameter at the tail, at the base of the head and at its tip.
    private readonly float first,
        neck,
        last;

    /// <param name="bend">How far the control point stands to the left, as a share of the distance.</param>
    public Arrow(SKPoint start, float startRadius, SKPoint end, float endRadius, float bend, float width)
    {
        this.start = start;
        this.end = end;
        this.width = width;
        control = new SKPoint(
            (start.X + end.X) / 2 + bend * (end.Y - start.Y),
            (start.Y + end.Y) / 2 - bend * (end.X - start.X)
        );
        float[] steps = [.. Enumerable.Range(0, Steps + 1).Select(step => (float)step / Steps)];
        first = steps.FirstOrDefault(t => SKPoint.Distance(At(t), start) >= startRadius);
        last = steps.LastOrDefault(t => SKPoint.Distance(At(t), end) >= endRadius + 2, 1);
        float headLength = 6 + 1.3f * width;
        neck = steps.LastOrDefault(t => t < last && SKPoint.Distance(At(t), At(last)) >= headLength);
    }

    public float Width => width;

    /// <summary>A point on the visible part, from 0 at the tail to 1 at the head.</summary>
    public SKPoint Along(float share) => At(first + share * (last - first));

    public void Draw(SKCanvas canvas, Color color)
    {
        using SKPaint stroke = new Pen(color, width).Stroke();
        using SKPaint fill = Pen.Fill(color);
        using SKPath shaft = new();
        using SKPath head = new();

        // The shaft reaches a little into the head, so that no seam shows.
        float joint = Math.Max(first, neck + (last - neck) / 8);
        shaft.MoveTo(At(first));
        shaft.QuadTo(Blossom(first, joint), At(joint));
        canvas.DrawPath(shaft, stroke);

        var along = SKPoint.Normalize(At(last) - At(neck));
        float halfHead = 2.3f + 0.85f * width;
        var across = new SKPoint(along.Y * halfHead, -along.X * halfHead);
        head.AddPoly([At(last), At(neck) + across, At(neck) - across]);
        canvas.DrawPath(head, fill);
    }

    private SKPoint At(float t) => Blossom(t, t);

    /// <summary>
    /// The control point of the part of the arc from <paramref name="s"/> to <paramref name="t"/> (de Casteljau).
    /// </summary>
    private SKPoint Blossom(float s, float t)
    {
        float a = (1 - s) * (1 - t);
        float c = s * t;
        float b = 1 - a - c;
        return new SKPoint(a * start.X + b * control.X + c * end.X, a * start.Y + b * control.Y + c * end.Y);
    }
}
