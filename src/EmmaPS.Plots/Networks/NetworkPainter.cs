using SkiaSharp;

namespace EmmaPS.Plots;

/// <summary>
/// Draws nodes with areas in proportion to their populations, and arrows with widths in proportion to their values.
/// </summary>
internal sealed class NetworkPainter
{
    private const float LeastRadius = 3.5f,
        LeastWidth = 0.7f;
    private const int MostLabelledArrows = 20,
        MostCaptionedNodes = 8;

    private static readonly float[] Bends = [0, 0.16f, -0.16f, 0.3f, -0.3f, 0.45f, -0.45f],
        LabelPlaces = [0.5f, 0.4f, 0.6f, 0.3f, 0.7f, 0.22f, 0.78f];

    private readonly Network network;
    private readonly ChartView view;
    private readonly float[] radii;
    private readonly SKPoint[] centers;
    private readonly List<SKRect> taken = [];
    private readonly List<(NetworkEdge Edge, Arrow Arrow, SKPoint[] Trace)> arrows = [];

    private NetworkPainter(Network network, ChartView view)
    {
        (this.network, this.view) = (network, view);
        float largest = network.Nodes.Count <= MostCaptionedNodes ? 38 : 26;
        double? most = network.Nodes.Max(node => node.Population);
        radii =
        [
            .. network.Nodes.Select(node =>
                node.Population / most is { } share ? Math.Max(LeastRadius, largest * (float)Math.Sqrt(share)) : 16
            ),
        ];
        centers = NodePlacement.Of(network, radii, view);
    }

    public static Figure Draw(Network network, string quantity, Func<double, string> format)
    {
        bool isFlux = network.Nodes[0].Progress is not null;
        var chart = new Chart(
            new Axis(isFlux ? "Forward committor q⁺" : "") { Minimum = -0.12, Maximum = 1.12 },
            new Axis("")
        )
        {
            HasFrame = false,
        };
        chart.Paint(view => new NetworkPainter(network, view).Paint(format));
        float width = Math.Max(network.Nodes.Count <= 4 ? 480 : 600, 130 * MathF.Sqrt(network.Nodes.Count));
        return new Figure(chart)
        {
            ChartSize = new(
                width,
                network.Nodes.Count <= 2 ? 160
                    : isFlux && network.Nodes.Count == 3 ? 330
                    : 0.75f * width
            ),
        }
            .Note(network.Nodes[0].Population is null ? null : "Node area: population.")
            .Note(
                network.Edges.Count == 0
                    ? null
                    : $"Arrow width: {quantity}, up to {format(network.Edges.Max(edge => edge.Value))}."
            );
    }

    private void Paint(Func<double, string> format)
    {
        double greatest = network.Edges.Select(edge => edge.Value).DefaultIfEmpty().Max();
        float widest = network.Edges.Count <= MostLabelledArrows ? 8 : 6;
        foreach (var edge in network.Edges.OrderByDescending(edge => edge.Value))
            Route(edge, Math.Max(LeastWidth, widest * (float)(edge.Value / greatest)));
        foreach (var (edge, arrow, _) in Enumerable.Reverse(arrows))
        {
            arrow.Draw(
                view.Canvas,
                Palette.Faint.MixedWith(Palette.Ink, 0.1 + 0.65 * Math.Sqrt(edge.Value / greatest))
            );
        }

        foreach (var (i, node) in network.Nodes.Index())
        {
            using SKPaint fill = Pen.Fill(node.Color),
                rim = new Pen(Palette.Ink, 0.8f).Stroke();
            view.Canvas.DrawCircle(centers[i], radii[i], fill);
            view.Canvas.DrawCircle(centers[i], radii[i], rim);
            taken.Add(SKRect.Inflate(SKRect.Create(centers[i], SKSize.Empty), 0.9f * radii[i], 0.9f * radii[i]));
        }

        for (int node = 0; node < centers.Length; node++)
            Name(node);
        foreach (
            var (edge, arrow, _) in network.Edges.Count <= MostLabelledArrows
                ? arrows
                : arrows.Take(network.Nodes[0].Progress is null ? 0 : 8)
        )
        {
            Label(format(edge.Value), LabelPlaces.Select(arrow.Along), arrow);
        }
    }

    /// <summary>
    /// Takes the least bend that passes the other nodes and keeps inside the chart. Two opposite arrows each bend to
    /// their left.
    /// </summary>
    private void Route(NetworkEdge edge, float width)
    {
        bool isPaired = network.Edges.Any(other => other.From == edge.To && other.To == edge.From);
        int Collisions(SKPoint point) =>
            (view.Area.Contains(point) ? 0 : 3)
            + Enumerable
                .Range(0, centers.Length)
                .Count(node =>
                    node != edge.From
                    && node != edge.To
                    && SKPoint.Distance(point, centers[node]) < radii[node] + 4 + width
                );
        arrows.Add(
            Bends
                .Where(bend => bend > 0 || !isPaired)
                .Select(bend =>
                {
                    var arrow = new Arrow(
                        centers[edge.From],
                        radii[edge.From],
                        centers[edge.To],
                        radii[edge.To],
                        bend,
                        width
                    );
                    return (
                        Edge: edge,
                        Arrow: arrow,
                        Trace: Enumerable.Range(0, 61).Select(step => arrow.Along(step / 60f)).ToArray()
                    );
                })
                .MinBy(candidate => candidate.Trace.Sum(Collisions))
        );
    }

    /// <summary>
    /// The name, and in a small network the population, inside the node as far as they fit and otherwise beside it.
    /// </summary>
    private void Name(int index)
    {
        var (node, center, radius) = (network.Nodes[index], centers[index], radii[index]);
        string caption =
            node.Population is { } population && centers.Length <= MostCaptionedNodes
                ? Numerals.Percent(population)
                : "";
        float size = radius >= 16 ? Lettering.Normal : Lettering.Small;
        bool nameFits = radius >= Math.Max(8, Lettering.Width(node.Name, size) / 2 + 2),
            captionFits = nameFits && caption != "" && radius >= Lettering.Width(caption, Lettering.Small) / 2 + 9;
        if (nameFits)
        {
            view.Canvas.Write(
                node.Name,
                center - new SKPoint(0, captionFits ? 7 : 0),
                size,
                color: Palette.On(node.Color)
            );
        }

        if (captionFits)
            view.Canvas.Write(caption, center + new SKPoint(0, 8), Lettering.Small, color: Palette.On(node.Color));
        string beside =
            captionFits ? ""
            : nameFits ? caption
            : caption == "" ? node.Name
            : $"{node.Name} ({caption})";
        if (beside == "")
            return;
        float reach = Lettering.Width(beside, Lettering.Small) / 2 + 4;
        Label(
            beside,
            Enumerable
                .Range(0, 12)
                .Select(i =>
                    center
                    + new SKPoint(
                        (radius + reach) * MathF.Sin(i * MathF.Tau / 12),
                        -(radius + 10) * MathF.Cos(i * MathF.Tau / 12)
                    )
                ),
            null
        );
    }

    /// <summary>At the first of the places that covers least.</summary>
    private void Label(string text, IEnumerable<SKPoint> places, Arrow? owner)
    {
        int Covered(SKRect box) =>
            (view.Area.Contains(box) ? 0 : 1000)
            + 100 * taken.Count(box.IntersectsWith)
            + (int)
                arrows
                    .Where(other => other.Arrow != owner && other.Trace.Any(box.Contains))
                    .Sum(other => 1 + other.Arrow.Width);
        var place = places.MinBy(place => Covered(Lettering.BoxOf(text, place, Lettering.Small)));
        taken.Add(Lettering.BoxOf(text, place, Lettering.Small));
        view.Tag(text, place);
    }
}
