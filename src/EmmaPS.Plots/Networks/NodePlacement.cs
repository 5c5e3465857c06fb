using Microsoft.Msagl.Core.Geometry;
using Microsoft.Msagl.Core.Geometry.Curves;
using Microsoft.Msagl.Core.Layout;
using Microsoft.Msagl.Core.Layout.ProximityOverlapRemoval.MinimumSpanningTree;
using Microsoft.Msagl.Layout.MDS;
using SkiaSharp;

namespace EmmaPS.Plots;

/// <summary>The centres of the nodes of a network.</summary>
internal static class NodePlacement
{
    /// <summary>Between the rims of two nodes, so that an arrow fits.</summary>
    private const float Separation = 34;

    /// <summary>All orders round the ring are tried, which are 720 for this many nodes.</summary>
    private const int MostOnRing = 7;

    /// <summary>The heights that a node of a flux tries. The number is odd, so that one is the middle.</summary>
    private const int Rows = 41;

    public static SKPoint[] Of(Network network, float[] radii, ChartView view)
    {
        var room = SKRect.Inflate(view.Area, -radii.Max() - 16, -radii.Max() - 16);
        if (network.IsFlux)
            return AlongCommittor(network, radii, view, room);
        return network.Nodes.Count <= MostOnRing ? OnRing(network, room) : Scaled(network, radii, room);
    }

    /// <summary>In the order round the ring that makes the important arrows shortest.</summary>
    private static SKPoint[] OnRing(Network network, SKRect room)
    {
        int count = network.Nodes.Count;
        double start = FirstAngle(count);
        Point[] ring =
        [
            .. Enumerable
                .Range(0, count)
                .Select(i => start - Math.Tau * i / count)
                .Select(angle => new Point(Math.Cos(angle), -Math.Sin(angle))),
        ];

        // The fourth root lets weak arrows count too. Rounding makes mirror images tie on every machine.
        double Cost(int[] places)
        {
            double Length(NetworkEdge edge) => (ring[places[edge.From]] - ring[places[edge.To]]).Length;
            return Math.Round(network.Edges.Sum(edge => Math.Pow(edge.Importance, 0.25) * Length(edge)), 9);
        }

        var orders = Orders([.. Enumerable.Range(1, count - 1)]).Select(order => order.Prepend(0).ToArray());
        int[] best = orders.MinBy(Cost)!;
        return Fit([.. best.Select(place => ring[place])], room);
    }

    /// <summary>Two nodes stand side by side. An odd ring has a node at the top, an even one a side.</summary>
    private static double FirstAngle(int count)
    {
        if (count == 2)
            return Math.PI;
        return count % 2 == 0 ? Math.PI - Math.PI / count : Math.PI / 2;
    }

    private static IEnumerable<int[]> Orders(int[] items)
    {
        if (items.Length == 0)
            yield return [];
        foreach (int first in items)
        {
            foreach (int[] rest in Orders([.. items.Where(item => item != first)]))
                yield return [first, .. rest];
        }
    }

    /// <summary>
    /// Multidimensional scaling of the distances along arrows, after which overlapping nodes are moved apart.
    /// </summary>
    private static SKPoint[] Scaled(Network network, float[] radii, SKRect room)
    {
        Node[] nodes = [.. radii.Select(radius => new Node(CurveFactory.CreateCircle(radius, new Point())))];
        var graph = new GeometryGraph();
        foreach (var node in nodes)
            graph.Nodes.Add(node);
        var links = network.Edges.Select(edge => (Math.Min(edge.From, edge.To), Math.Max(edge.From, edge.To)));
        foreach (var (from, to) in links.Distinct())
            graph.Edges.Add(new Edge(nodes[from], nodes[to]));

        var settings = new MdsLayoutSettings
        {
            RunInParallel = false,
            IterationsWithMajorization = 100,
            NodeSeparation = Separation,
        };
        new MdsGraphLayout(settings, graph).Run();

        foreach (var (node, place) in nodes.Zip(Fit([.. nodes.Select(node => node.Center)], room)))
            node.Center = new Point(place.X, place.Y);
        GTreeOverlapRemoval.RemoveOverlaps(nodes, Separation);
        return Fit([.. nodes.Select(node => node.Center)], room);
    }

    /// <summary>
    /// The ends stand at half height. Each other node takes the height that is farthest from those before it, and from
    /// the line between the ends.
    /// </summary>
    private static SKPoint[] AlongCommittor(Network network, float[] radii, ChartView view, SKRect room)
    {
        double[] through = network.Throughputs();
        Dictionary<int, SKPoint> placed = [];
        bool IsEnd(int node) => network.Nodes[node].Progress is 0 or 1;
        float OffMiddle(SKPoint point) => Math.Abs(point.Y - room.MidY);

        // The free room round the node, in points, up to a limit beyond which more is no better.
        float Merit(int node, SKPoint point)
        {
            var gaps = placed.Select(other => SKPoint.Distance(other.Value, point) - radii[other.Key] - radii[node]);
            if (IsEnd(node))
                return gaps.Append(90).Min() - 0.2f * OffMiddle(point);
            float fromLine = 2 * OffMiddle(point) + 10 - radii[node];
            return gaps.Append(Math.Min(150, fromLine)).Min();
        }

        var order = Enumerable.Range(0, radii.Length).OrderByDescending(IsEnd).ThenByDescending(node => through[node]);
        foreach (int node in order)
        {
            float across = view.Across(network.Nodes[node].Progress!.Value);
            placed[node] = Enumerable
                .Range(0, Rows)
                .Select(row => new SKPoint(across, room.Top + room.Height * row / (Rows - 1)))
                .OrderBy(point => MathF.Round(OffMiddle(point)))
                .MaxBy(point => Merit(node, point));
        }

        float middle = (placed.Values.Min(point => point.Y) + placed.Values.Max(point => point.Y)) / 2;
        var shift = new SKPoint(0, room.MidY - middle);
        return [.. Enumerable.Range(0, radii.Length).Select(node => placed[node] + shift)];
    }

    private static SKPoint[] Fit(Point[] points, SKRect room)
    {
        var bounds = new Rectangle(points);
        static float Share(double offset, double extent) => extent < 1e-6 ? 0.5f : (float)(offset / extent);
        return
        [
            .. points.Select(point => new SKPoint(
                room.Left + room.Width * Share(point.X - bounds.Left, bounds.Width),
                room.Top + room.Height * Share(point.Y - bounds.Bottom, bounds.Height)
            )),
        ];
    }
}
