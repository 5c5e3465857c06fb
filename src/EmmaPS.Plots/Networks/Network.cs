using ScottPlot;

namespace EmmaPS.Plots;

/// <param name="Population">Null where it is not known; all nodes then have one size.</param>
/// <param name="Progress">The forward committor, which fixes the node's place from left to right.</param>
internal sealed record NetworkNode(string Name, double? Population, Color Color, double? Progress = null);

/// <summary>An arrow between two positions in the list of nodes.</summary>
/// <param name="Value">What its width and label show.</param>
/// <param name="Importance">Decides which arrows are drawn when there are too many.</param>
internal sealed record NetworkEdge(int From, int To, double Value, double Importance)
{
    /// <summary>If false, the arrow is drawn at its thinnest and its label gives no number.</summary>
    public bool IsDetermined { get; init; } = true;

    /// <summary>Whether it carries much of the slowest process, and is drawn in colour.</summary>
    public bool IsMarked { get; init; }
}

internal sealed record Network(IReadOnlyList<NetworkNode> Nodes, IReadOnlyList<NetworkEdge> Edges)
{
    /// <summary>Whether the nodes stand at their committor.</summary>
    public bool IsFlux => Nodes[0].Progress is not null;

    /// <summary>The nodes of highest <paramref name="rank"/> with their arrows, the most important first.</summary>
    public Network Among(int nodeCount, Func<int, double> rank)
    {
        int[] kept = [.. Enumerable.Range(0, Nodes.Count).OrderByDescending(rank).Take(nodeCount).Order()];
        int PlaceOf(int node) => Array.BinarySearch(kept, node);
        var between = Edges
            .Select(edge => edge with { From = PlaceOf(edge.From), To = PlaceOf(edge.To) })
            .Where(edge => edge.From >= 0 && edge.To >= 0)
            .OrderByDescending(edge => edge.Importance);
        return new Network([.. kept.Select(node => Nodes[node])], [.. between]);
    }

    /// <summary>
    /// Thins the result of <see cref="Among"/> to the chosen arrows and a few more. Every node keeps an arrow in and
    /// out, so that none looks like a source or a sink that it is not, and no connected part looks cut off.
    /// </summary>
    public Network Keeping(IEnumerable<NetworkEdge> chosen)
    {
        List<NetworkEdge> kept = [.. chosen];
        List<NetworkEdge> preferred = [.. kept.Union(Edges)];
        var links = SpanningLinks(Nodes.Count, preferred);
        var reverses = Edges.Where(edge => links.Contains((edge.To, edge.From)));
        var edges = kept.Union(preferred.DistinctBy(edge => edge.From))
            .Union(preferred.DistinctBy(edge => edge.To))
            .Union(Edges.Where(edge => links.Contains((edge.From, edge.To))))
            .Union(reverses);
        return this with { Edges = [.. edges] };
    }

    /// <summary>The larger of the importance that enters and that leaves each node.</summary>
    public double[] Throughputs()
    {
        double[] entering = new double[Nodes.Count];
        double[] leaving = new double[Nodes.Count];
        foreach (var edge in Edges)
        {
            entering[edge.To] += edge.Importance;
            leaving[edge.From] += edge.Importance;
        }

        return [.. entering.Zip(leaving, Math.Max)];
    }

    /// <summary>Kruskal's algorithm, on edges in the order of preference.</summary>
    private static HashSet<(int, int)> SpanningLinks(int nodeCount, List<NetworkEdge> edges)
    {
        int[] part = [.. Enumerable.Range(0, nodeCount)];
        HashSet<(int, int)> links = [];
        foreach (var edge in edges)
        {
            if (part[edge.From] == part[edge.To])
                continue;
            links.Add((edge.From, edge.To));
            part.AsSpan().Replace(part[edge.From], part[edge.To]);
        }

        return links;
    }
}
