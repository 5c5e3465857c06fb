using ScottPlot;
using SkiaSharp;

namespace EmmaPS.Plots;

/// <summary>Draws the structures of sets, all from one side.</summary>
internal sealed class StructureFigures
{
    /// <summary>Lines of one depth are one shape, which keeps an SVG small. So many steps look continuous.</summary>
    private const int DepthSteps = 12;

    /// <summary>The share of white in the farthest lines.</summary>
    private const double Fading = 0.85;

    /// <summary>Ligands and named residues fade less, so that they are seen behind a protein too.</summary>
    private const double MarkedFading = 0.45;

    /// <summary>In points: the border of a drawing, which holds the scale bar.</summary>
    private const float Border = 8;

    /// <summary>
    /// A free ligand is anywhere in the box. A set that is this many times as wide as the narrowest gets a scale of
    /// its own, so that the complex does not shrink with it.
    /// </summary>
    private const double WidestShared = 2;

    /// <summary>In points, for one set.</summary>
    private static readonly SKSize Size = new(240, 190);

    private readonly SetStructures structures;
    private readonly Sketch[] sketches;

    /// <summary>In nm: what the drawing of each set covers.</summary>
    private readonly SKRect[] extents;

    public StructureFigures(SetStructures structures)
    {
        this.structures = structures;
        sketches = [.. structures.Frames.Select((_, set) => new Sketch(structures, set))];
        double narrowest = sketches.Where(sketch => sketch.Sticks.Count > 0).Select(Span).DefaultIfEmpty().Min();
        bool IsScattered(Sketch sketch) => structures.Parts.Ligand.Count > 0 && Span(sketch) > WidestShared * narrowest;
        var shared = Extent(sketches.Where(sketch => !IsScattered(sketch)));
        extents = Array.ConvertAll(sketches, sketch => IsScattered(sketch) ? Extent([sketch]) : shared);
    }

    /// <summary>What the lines and colours stand for.</summary>
    public string Explanation
    {
        get
        {
            var parts = structures.Parts;
            int count = structures.Frames.Max(set => set.Length);
            string style = parts.IsTraced ? "a trace of the backbone" : "sticks (N blue, O orange)";
            bool hasNamed = parts.IsTraced && structures.Named.Any(residues => residues.Count > 0);
            return $"Up to {Phrase.Count(count, "superposed structure")} of each set, as {style}; nearer is darker."
                + (parts.Ligand.Count > 0 ? " The ligand is red." : "")
                + (extents.Distinct().Count() > 1 ? " The scales differ." : "")
                + (hasNamed ? " The residues that describe a set have its colour." : "");
        }
    }

    public static Figure Of(MetastableSets sets, FigureOptions options)
    {
        int count = options.CountOr(SetStructures.DefaultCount);
        var figures = new StructureFigures(SetStructures.Of(sets, count, options.Trajectories, options.Run));
        var shown = Enumerable.Range(0, Math.Min(sets.SetCount, Figure.MostCharts));
        Chart[] charts = [.. shown.Select(set => figures.ChartOf(set, sets.Names[set] ?? $"Set {set}"))];
        return new Figure(charts) { ChartSize = Size }
            .Note(figures.Explanation)
            .NotePart(charts.Length, sets.SetCount, "first", "sets");
    }

    /// <summary>Without a title or notes, for a card of the report.</summary>
    public Figure OfOne(int set) => new(ChartOf(set, "")) { ChartSize = Size };

    private static SKRect Extent(IEnumerable<Sketch> sketches)
    {
        var sticks = sketches.SelectMany(sketch => sketch.Sticks);
        Double3[] ends = [.. sticks.SelectMany(stick => new[] { stick.From, stick.To }).DefaultIfEmpty()];
        var covered = new SKRect(
            (float)ends.Min(end => end.X),
            (float)ends.Min(end => end.Y),
            (float)ends.Max(end => end.X),
            (float)ends.Max(end => end.Y)
        );

        // A flat or straight molecule still needs an extent.
        return SKRect.Inflate(covered, 0.01f, 0.01f);
    }

    private static double Span(Sketch sketch)
    {
        var extent = Extent([sketch]);
        return Math.Max(extent.Width, extent.Height);
    }

    private Chart ChartOf(int set, string title)
    {
        var chart = new Chart(new Axis(""), new Axis(""), title) { HasFrame = false };
        chart.Paint(view => Paint(sketches[set], extents[set], view));
        return chart;
    }

    private void Paint(Sketch sketch, SKRect extent, ChartView view)
    {
        if (sketch.Sticks.Count == 0)
        {
            view.Tag("Only in runs with other atoms", new SKPoint(view.Area.MidX, view.Area.MidY));
            return;
        }

        var room = SKRect.Inflate(view.Area, -Border, -Border);
        float pointsPerNm = Math.Min(room.Width / extent.Width, room.Height / extent.Height);
        SKPoint At(Double3 place)
        {
            float across = room.MidX + pointsPerNm * ((float)place.X - extent.MidX);
            float down = room.MidY - pointsPerNm * ((float)place.Y - extent.MidY);
            return new SKPoint(MathF.Round(across, 1), MathF.Round(down, 1));
        }

        DrawSticks(view.Canvas, sketch.Sticks, At);
        DrawScaleBar(view, pointsPerNm);

        // Labels stand in a column at the top left, where they hide least, each with a line to its residue.
        foreach (var (row, label) in sketch.Labels.OrderByDescending(label => label.Place.Y).Index())
        {
            float halfWidth = Lettering.Width(label.Text, Lettering.Small) / 2;
            var center = new SKPoint(view.Area.Left + halfWidth + 4, view.Area.Top + 9 + 14 * row);
            new Pen(Palette.Muted, 0.5f).DrawLine(view.Canvas, center + new SKPoint(halfWidth, 0), At(label.Place));
            view.Tag(label.Text, center);
        }
    }

    /// <summary>From back to front; then named residues, and ligands last.</summary>
    private void DrawSticks(SKCanvas canvas, List<Stick> sticks, Func<Double3, SKPoint> at)
    {
        var plain = sticks.Where(stick => !stick.IsMarked).DefaultIfEmpty(sticks[0]).ToList();
        double back = plain.Min(stick => stick.Depth);
        double thickness = Math.Max(plain.Max(stick => stick.Depth) - back, 0.01);
        int StepOf(Stick stick) => (int)Math.Clamp(DepthSteps * (stick.Depth - back) / thickness, 0, DepthSteps - 1);
        var layers = sticks.GroupBy(stick => (stick.IsMarked, Step: StepOf(stick), stick.Color));
        var ordered = layers
            .OrderBy(layer => layer.Key.IsMarked)
            .ThenBy(layer => layer.Key.Color == Palette.Accent)
            .ThenBy(layer => layer.Key.Step);
        foreach (var layer in ordered)
        {
            var (isMarked, step, color) = layer.Key;
            double distance = 1 - step / (DepthSteps - 1.0);
            var shade = color.MixedWith(Colors.White, distance * (isMarked ? MarkedFading : Fading));
            float width = isMarked || !structures.Parts.IsTraced ? 1.6f : 0.7f;
            using var stroke = new Pen(shade, width).Stroke();
            stroke.StrokeCap = SKStrokeCap.Round;
            using var fill = Pen.Fill(shade);
            using var path = new SKPath();
            foreach (var stick in layer)
            {
                if (stick.From == stick.To)
                    canvas.DrawCircle(at(stick.From), 2.5f, fill);
                else
                    path.AddPoly([at(stick.From), at(stick.To)], close: false);
            }

            canvas.DrawPath(path, stroke);
        }
    }

    /// <summary>The shortest round length that takes a tenth of the width.</summary>
    private static void DrawScaleBar(ChartView view, float pointsPerNm)
    {
        double length = TickMarks.Steps(view.Area.Width / 10 / pointsPerNm).First();
        var end = new SKPoint(view.Area.Right - Border, view.Area.Bottom - 2);
        var start = end - new SKPoint((float)length * pointsPerNm, 0);
        new Pen(Palette.Ink, 1.2f).DrawLine(view.Canvas, start, end);
        view.Canvas.Write(
            $"{Numerals.Short(length)} nm",
            end - new SKPoint(0, 8),
            Lettering.Small,
            SKTextAlign.Right,
            Palette.Muted
        );
    }
}
