using ScottPlot;
using SkiaSharp;

namespace EmmaPS.Plots;

/// <summary>
/// Values on the bins of two axes, with the second running fastest. A bin that is not finite is empty.
/// </summary>
internal sealed record Field(SurfaceAxis X, SurfaceAxis Y, double[] Values)
{
    public Field Map(Func<double, double> change) =>
        this with
        {
            Values = Array.ConvertAll(Values, value => change(value)),
        };

    /// <summary>Filled contours. Each step is painted over all lower ones, which leaves no seams.</summary>
    public void Fill(Chart chart, ColorScale scale)
    {
        for (int step = 0; step < scale.StepCount; step++)
            FillAbove(chart, step == 0 ? double.MinValue : scale.StartOf(step), scale.OfStep(step));
        chart.ColorBar = scale;
    }

    public void FillAbove(Chart chart, double level, Color color) => Draw(chart, level, () => Pen.Fill(color));

    public void Outline(Chart chart, double level, Pen pen) => Draw(chart, level, pen.Stroke);

    private void Draw(Chart chart, double level, Func<SKPaint> create) =>
        chart.Paint(view =>
        {
            using var path = Region(view, level);
            using var paint = create();
            if (!path.IsEmpty)
                view.Canvas.DrawPath(path, paint);
        });

    /// <summary>
    /// The outermost bins of an angle repeat once beyond the range, so that regions reach the frame and close outside
    /// it.
    /// </summary>
    private static bool IsOutside(SurfaceAxis axis, int bin)
    {
        int repeated = axis.Unit == ColumnSet.Radians ? 1 : 0;
        return bin < -repeated || bin >= axis.Bins.BinCount + repeated;
    }

    private double ValueAt(int i, int j)
    {
        if (IsOutside(X, i) || IsOutside(Y, j))
            return double.NaN;
        int across = Math.Clamp(i, 0, X.Bins.BinCount - 1);
        int up = Math.Clamp(j, 0, Y.Bins.BinCount - 1);
        return Values[across * Y.Bins.BinCount + up];
    }

    /// <summary>
    /// The outline of the values from <paramref name="level"/> up, by marching squares over the middles of the bins.
    /// </summary>
    private SKPath Region(ChartView view, double level)
    {
        bool IsInside((int I, int J) bin)
        {
            double value = ValueAt(bin.I, bin.J);
            return double.IsFinite(value) && value >= level;
        }

        // A crossing lies between a bin inside and a neighbour outside. Each square joins those on its sides in pairs.
        Dictionary<Crossing, Crossing> next = [];

        for (int i = -2; i <= X.Bins.BinCount; i++)
        {
            for (int j = -2; j <= Y.Bins.BinCount; j++)
            {
                ReadOnlySpan<(int I, int J)> corners = [(i, j), (i + 1, j), (i + 1, j + 1), (i, j + 1)];
                for (int side = 0; side < 4; side++)
                {
                    if (!IsInside(corners[side]) || IsInside(corners[(side + 1) % 4]))
                        continue;
                    int back = side + 2;
                    while (!IsInside(corners[back % 4]))
                        back++;
                    var leaving = new Crossing(corners[side], corners[(side + 1) % 4]);
                    var returning = new Crossing(corners[back % 4], corners[(back - 1) % 4]);
                    next[leaving] = returning;
                }
            }
        }

        var path = new SKPath { FillType = SKPathFillType.EvenOdd };
        foreach (var start in next.Keys.ToList())
        {
            List<SKPoint> ring = [];
            var crossing = start;
            while (next.Remove(crossing, out var following))
            {
                ring.Add(PointOf(crossing, view, level));
                crossing = following;
            }

            if (ring.Count > 0)
                path.AddPoly([.. ring]);
        }

        return path;
    }

    private SKPoint PointOf(Crossing crossing, ChartView view, double level)
    {
        var (inner, outer) = crossing;
        double from = ValueAt(inner.I, inner.J);
        double to = ValueAt(outer.I, outer.J);
        double share = double.IsFinite(to) ? (from - level) / (from - to) : 0.5;
        return view.Near(
            X.Middle(inner.I) + share * (outer.I - inner.I) * X.Width,
            Y.Middle(inner.J) + share * (outer.J - inner.J) * Y.Width
        );
    }

    private readonly record struct Crossing((int I, int J) Inner, (int I, int J) Outer);
}
