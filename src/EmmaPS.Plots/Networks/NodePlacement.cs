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

    private const int MostOnRing = 7,
        Rows = 41;

    public static SKPoint[] Of(Network network, float[] radii, ChartView view)
    {
        var room = SKRect.Inflate(view.Area, -radii.Max() - 16, -radii.Max() - 16);
        if (network.Nodes[0].Progress is not null)
            return AlongCommittor(network, radii, view, room);
        return network.Nodes.Count <= MostOnRing ? OnRing(network, room) : Scaled(network, radii, room);
    }

    /// <summary>In the order round the ring that makes the important arrows shortest.</summary>
    private static SKPoint[] OnRing(Network network, SKRect room)
    {
        int count = network.Nodes.Count;
        double start = count % 2 == 0 ? Math.PI - (count == 2 ? 0 : Math.PI / count) : Math.PI / 2;
        Point[] ring =
        [
            .. Enumerable
                .Range(0, count)
                .Select(i => new Point(
                    Math.Cos(start - Math.Tau * i / count),
                    -Math.Sin(start - Math.Tau * i / count)
                )),
        ];
        int[] best = Orders([.. Enumerable.Range(1, count - 1)])
            .Select(order => order.Prepend(0).ToArray())
            .MinBy(places =>
                Math.Round(
                    network.Edges.Sum(edge =>
                        Math.Pow(edge.Importance, 0.25) * (ring[places[edge.From]] - ring[places[edge.To]]).Length
                    ),
                    9
                )
            )!;
        return Fit([.. best.Select(place => ring[place])], room);
    }

    private static IEnumerable<IEnumerable<int>> Orders(int[] items) =>
        items.Length == 0
            ?
            [
                [],
            ]
            : items.SelectMany(first =>
                Orders([.. items.Where(item => item != first)]).Select(rest => rest.Prepend(first))
            );

    /// <summary>
    /// Multidimensional scaling of the distances along arrows, after which overlapping nodes are moved apart.
    /// </summary>
    private static SKPoint[] Scaled(Network network, float[] radii, SKRect room)
    {
        Node[] nodes = [.. radii.Select(radius => new Node(CurveFactory.CreateCircle(radius, new Point())))];
        var graph = new GeometryGraph();
        foreach (var node in nodes)
            graph.Nodes.Add(node);
        foreach (
            var (from, to) in network
                .Edges.Select(edge => (Math.Min(edge.From, edge.To), Math.Max(edge.From, edge.To)))
                .Distinct()
        )
        {
            graph.Edges.Add(new Edge(nodes[from], nodes[to]));
        }

        new MdsGraphLayout(
            new MdsLayoutSettings
            {
                RunInParallel = false,
                IterationsWithMajorization = 100,
                NodeSeparation = Separation,
            },
            graph
        ).Run();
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
        foreach (
            int node in Enumerable
                .Range(0, radii.Length)
                .OrderByDescending(node => network.Nodes[node].Progress is 0 or 1)
                .ThenByDescending(node => through[node])
        )
        {
            double progress = network.Nodes[node].Progress!.Value;
            float Clearance(SKPoint point) =>
                placed
                    .Select(other => SKPoint.Distance(other.Value, point) - radii[other.Key] - radii[node])
                    .Append(
                        progress is 0 or 1 ? 90 : Math.Min(150, 2 * Math.Abs(point.Y - room.MidY) + 10 - radii[node])
                    )
                    .Min();
            placed[node] = Enumerable
                .Range(0, Rows)
                .Select(row => new SKPoint(view.Across(progress), room.Top + room.Height * row / (Rows - 1)))
                .OrderBy(point => MathF.Round(Math.Abs(point.Y - room.MidY)))
                .MaxBy(point => Clearance(point) - (progress is 0 or 1 ? 0.2f * Math.Abs(point.Y - room.MidY) : 0));
        }

        var shift = new SKPoint(
            0,
            room.MidY - (placed.Values.Min(point => point.Y) + placed.Values.Max(point => point.Y)) / 2
        );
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
