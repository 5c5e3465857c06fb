using SkiaSharp;

namespace EmmaPS.Plots;

/// <summary>
/// Draws nodes with areas in proportion to their populations, and arrows with widths in proportion to their values.
/// </summary>
internal sealed class NetworkPainter
{
    /// <summary>In points, so that the rarest state can still be seen.</summary>
    private const float LeastRadius = 3.5f;

    /// <summary>In points: the radius of every node where populations are not known. A name fits into it.</summary>
    private const float PlainRadius = 16;

    /// <summary>In points, so that the weakest arrow can still be seen.</summary>
    private const float LeastWidth = 0.7f;

    /// <summary>With more arrows, their labels would cover each other.</summary>
    private const int MostLabelledArrows = 20;

    /// <summary>A crowd still labels the widest arrows of a flux, or those of the slowest process.</summary>
    private const int LabelledArrowsOfCrowd = 12;

    /// <summary>With more nodes, there is no room for their populations.</summary>
    private const int MostCaptionedNodes = 8;

    /// <summary>An arrow is checked for collisions at the ends of this many pieces.</summary>
    private const int TraceSteps = 60;

    /// <summary>A name that does not fit into its node tries the hours of a clock round it.</summary>
    private const int PlacesRoundNode = 12;

    /// <summary>The bends that an arrow tries, the straightest first.</summary>
    private static readonly float[] Bends = [0, 0.16f, -0.16f, 0.3f, -0.3f, 0.45f, -0.45f];

    /// <summary>The places along an arrow that its label tries, from the middle outwards.</summary>
    private static readonly float[] LabelPlaces = [0.5f, 0.4f, 0.6f, 0.3f, 0.7f, 0.22f, 0.78f];

    private readonly Network network;
    private readonly ChartView view;
    private readonly float[] radii;
    private readonly SKPoint[] centers;
    private readonly List<SKRect> taken = [];
    private readonly List<Route> routes = [];

    private NetworkPainter(Network network, ChartView view)
    {
        this.network = network;
        this.view = view;
        radii = Radii(network);
        centers = NodePlacement.Of(network, radii, view);
    }

    public static Figure Draw(Network network, string quantity, Func<double, string> format)
    {
        var across = new Axis(network.IsFlux ? "Forward committor q⁺" : "") { Minimum = -0.12, Maximum = 1.12 };
        var chart = new Chart(across, new Axis("")) { HasFrame = false };
        chart.Paint(view => new NetworkPainter(network, view).Paint(format));

        var figure = new Figure(chart) { ChartSize = SizeOf(network) };
        if (network.Nodes[0].Population is not null)
            figure.Note("Node area: population.");
        if (network.Edges.Any(edge => edge.IsDetermined))
        {
            string greatest = format(network.Edges.Max(edge => edge.Value));
            figure.Note($"Arrow width: {quantity}, up to {greatest}.");
        }

        if (network.Edges.Any(edge => edge.IsMarked))
            figure.Note("Red arrows carry the slowest process.");
        return figure.NoteUndetermined(
            network
                .Edges.Where(edge => !edge.IsDetermined)
                .Select(edge => $"{network.Nodes[edge.From].Name} to {network.Nodes[edge.To].Name}")
        );
    }

    /// <summary>The area grows in proportion to the number of nodes.</summary>
    private static SKSize SizeOf(Network network)
    {
        int count = network.Nodes.Count;
        float leastWidth = count <= 4 ? 480 : 600;
        float width = Math.Max(leastWidth, 130 * MathF.Sqrt(count));
        float height = count switch
        {
            <= 2 => 160,
            3 when network.IsFlux => 330,
            _ => 0.75f * width,
        };
        return new SKSize(width, height);
    }

    private static float[] Radii(Network network)
    {
        float largestRadius = network.Nodes.Count <= MostCaptionedNodes ? 38 : 26;
        double? largestPopulation = network.Nodes.Max(node => node.Population);
        float RadiusOf(NetworkNode node)
        {
            double? share = node.Population / largestPopulation;
            return share is null ? PlainRadius : Math.Max(LeastRadius, largestRadius * (float)Math.Sqrt(share.Value));
        }

        return [.. network.Nodes.Select(RadiusOf)];
    }

    private void Paint(Func<double, string> format)
    {
        DrawArrows();
        DrawNodes();
        for (int node = 0; node < centers.Length; node++)
            Name(node);

        foreach (var route in LabelledRoutes())
        {
            string text = route.Edge.IsDetermined ? format(route.Edge.Value) : "undetermined";
            Label(text, LabelPlaces.Select(route.Arrow.Along), route.Arrow);
        }
    }

    private IEnumerable<Route> LabelledRoutes()
    {
        if (routes.Count <= MostLabelledArrows)
            return routes;
        var main = network.IsFlux ? routes : routes.Where(route => route.Edge.IsMarked);
        return main.Take(LabelledArrowsOfCrowd);
    }

    /// <summary>The widest are darkest, and lie on top.</summary>
    private void DrawArrows()
    {
        double greatest = network.Edges.Select(edge => edge.Value).Append(double.Epsilon).Max();
        float widest = network.Edges.Count <= MostLabelledArrows ? 8 : 6;
        foreach (var edge in network.Edges.OrderByDescending(edge => edge.Value))
        {
            float width = Math.Max(LeastWidth, widest * (float)(edge.Value / greatest));
            routes.Add(BestRoute(edge, width));
        }

        foreach (var route in Enumerable.Reverse(routes))
        {
            double darkness = 0.1 + 0.65 * Math.Sqrt(route.Edge.Value / greatest);
            var grey = Palette.Faint.MixedWith(Palette.Ink, darkness);
            route.Arrow.Draw(view.Canvas, route.Edge.IsMarked ? Palette.Accent : grey);
        }
    }

    private void DrawNodes()
    {
        foreach (var (i, node) in network.Nodes.Index())
        {
            using var fill = Pen.Fill(node.Color);
            using var rim = new Pen(Palette.Ink, 0.8f).Stroke();
            view.Canvas.DrawCircle(centers[i], radii[i], fill);
            view.Canvas.DrawCircle(centers[i], radii[i], rim);

            // Labels keep out of a square that is a little narrower than the circle.
            float halfSide = 0.9f * radii[i];
            taken.Add(SKRect.Inflate(SKRect.Create(centers[i], SKSize.Empty), halfSide, halfSide));
        }
    }

    /// <summary>
    /// Takes the least bend that passes the other nodes and keeps inside the chart. Two opposite arrows each bend to
    /// their left.
    /// </summary>
    private Route BestRoute(NetworkEdge edge, float width)
    {
        bool isPaired = network.Edges.Any(other => other.From == edge.To && other.To == edge.From);
        var candidates = Bends.Where(bend => bend > 0 || !isPaired).Select(bend => RouteOf(edge, bend, width));
        return candidates.MinBy(Collisions)!;
    }

    private Route RouteOf(NetworkEdge edge, float bend, float width)
    {
        var arrow = new Arrow(centers[edge.From], radii[edge.From], centers[edge.To], radii[edge.To], bend, width);
        var trace = Enumerable.Range(0, TraceSteps + 1).Select(step => arrow.Along((float)step / TraceSteps));
        return new Route(edge, arrow, [.. trace]);
    }

    /// <summary>A point outside the chart counts as much as one that touches three nodes.</summary>
    private int Collisions(Route route)
    {
        int collisions = 3 * route.Trace.Count(point => !view.Area.Contains(point));
        for (int node = 0; node < centers.Length; node++)
        {
            if (node == route.Edge.From || node == route.Edge.To)
                continue;
            float clearance = radii[node] + 4 + route.Arrow.Width;
            collisions += route.Trace.Count(point => SKPoint.Distance(point, centers[node]) < clearance);
        }

        return collisions;
    }

    /// <summary>
    /// The name, and in a small network the population, inside the node as far as they fit and otherwise beside it.
    /// </summary>
    private void Name(int index)
    {
        var node = network.Nodes[index];
        var center = centers[index];
        float radius = radii[index];
        string? caption = null;
        if (node.Population is { } population && centers.Length <= MostCaptionedNodes)
            caption = Numerals.Percent(population);

        float size = radius >= PlainRadius ? Lettering.Normal : Lettering.Small;
        bool nameFits = radius >= Math.Max(8, Lettering.Width(node.Name, size) / 2 + 2);
        if (!nameFits)
        {
            LabelBeside(index, caption is null ? node.Name : $"{node.Name} ({caption})");
            return;
        }

        var color = Palette.On(node.Color);
        if (caption is not null && radius >= Lettering.Width(caption, Lettering.Small) / 2 + 9)
        {
            view.Canvas.Write(node.Name, center - new SKPoint(0, 7), size, color: color);
            view.Canvas.Write(caption, center + new SKPoint(0, 8), Lettering.Small, color: color);
            return;
        }

        view.Canvas.Write(node.Name, center, size, color: color);
        if (caption is not null)
            LabelBeside(index, caption);
    }

    private void LabelBeside(int node, string text)
    {
        float halfWidth = Lettering.Width(text, Lettering.Small) / 2 + 4;
        float across = radii[node] + halfWidth;
        float up = radii[node] + 10;
        var places = Enumerable
            .Range(0, PlacesRoundNode)
            .Select(hour => hour * MathF.Tau / PlacesRoundNode)
            .Select(angle => centers[node] + new SKPoint(across * MathF.Sin(angle), -up * MathF.Cos(angle)));
        Label(text, places, owner: null);
    }

    /// <summary>At the first of the places that covers least.</summary>
    private void Label(string text, IEnumerable<SKPoint> places, Arrow? owner)
    {
        SKRect BoxAt(SKPoint place) => Lettering.BoxOf(text, place, Lettering.Small);
        var best = places.MinBy(place => Covered(BoxAt(place), owner));
        taken.Add(BoxAt(best));
        view.Tag(text, best);
    }

    /// <summary>Leaving the chart is worst, then covering a node or a label, then covering a wide arrow.</summary>
    private int Covered(SKRect box, Arrow? owner)
    {
        int outside = view.Area.Contains(box) ? 0 : 1000;
        int overLabels = 100 * taken.Count(box.IntersectsWith);
        var crossed = routes.Where(route => route.Arrow != owner && route.Trace.Any(box.Contains));
        int overArrows = (int)crossed.Sum(route => 1 + route.Arrow.Width);
        return outside + overLabels + overArrows;
    }

    /// <param name="Trace">Points along the arrow.</param>
    private sealed record Route(NetworkEdge Edge, Arrow Arrow, SKPoint[] Trace);
}
