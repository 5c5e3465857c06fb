namespace EmmaPS.Plots;

/// <summary>
/// Chooses the arrows of a flux by whole routes. The widest arrows alone would miss a step that many narrow ones share,
/// which is often the slow step.
/// </summary>
internal sealed class FluxRoutes
{
    /// <summary>Bounds the work on a large network. Later routes are too narrow to see.</summary>
    private const int MostRoutes = 500;

    private readonly HashSet<NetworkNode> starts;
    private readonly HashSet<NetworkNode> ends;
    private readonly double total;

    /// <summary>A flux starts where no arrow arrives, and ends where none leaves.</summary>
    public FluxRoutes(Network whole)
    {
        int[] left = [.. whole.Edges.Select(edge => edge.From).Distinct()];
        int[] entered = [.. whole.Edges.Select(edge => edge.To).Distinct()];
        starts = [.. left.Except(entered).Select(node => whole.Nodes[node])];
        ends = [.. entered.Except(left).Select(node => whole.Nodes[node])];
        total = whole.Edges.Where(edge => starts.Contains(whole.Nodes[edge.From])).Sum(edge => edge.Value);
    }

    /// <summary>The arrows of the widest routes through a part, as many routes as fit into that many arrows.</summary>
    public List<NetworkEdge> Arrows(Network part, int arrowCount)
    {
        if (part.Edges.Count <= arrowCount || total == 0)
            return [.. part.Edges.Take(arrowCount)];
        List<NetworkEdge> chosen = [];
        foreach (var (arrows, _) in Routes(part))
        {
            List<NetworkEdge> extended = [.. chosen.Union(arrows)];
            if (extended.Count <= arrowCount)
                chosen = extended;
        }

        return chosen;
    }

    /// <summary>Says how much of the flux can be followed from start to end; null if all of it is drawn.</summary>
    public string? Note(Network shown, Network whole)
    {
        if (shown.Edges.Count == whole.Edges.Count || total == 0)
            return null;
        double share = Routes(shown).Sum(route => route.Flux) / total;
        return $"Shown: {shown.Edges.Count:N0} of {whole.Edges.Count:N0} arrows, "
            + $"whose routes carry {Numerals.Percent(share)} of the flux. A larger -Count shows more.";
    }

    /// <summary>Takes out the route with the widest bottleneck, again and again.</summary>
    private IEnumerable<(List<NetworkEdge> Arrows, double Flux)> Routes(Network part)
    {
        var remaining = part.Edges.ToDictionary(edge => edge, edge => edge.Value);
        for (int count = 0; count < MostRoutes; count++)
        {
            var arrows = WidestRoute(part, remaining);
            if (arrows.Count == 0)
                yield break;
            double flux = arrows.Min(edge => remaining[edge]);
            foreach (var edge in arrows)
                remaining[edge] -= flux;
            yield return (arrows, flux);
        }
    }

    /// <summary>Grows a tree from the starts by the widest arrow out of it, until an end is reached.</summary>
    private List<NetworkEdge> WidestRoute(Network part, Dictionary<NetworkEdge, double> remaining)
    {
        Dictionary<int, NetworkEdge> arrivals = [];
        bool IsReached(int node) => arrivals.ContainsKey(node) || starts.Contains(part.Nodes[node]);
        bool LeadsOn(NetworkEdge edge) => remaining[edge] > 0 && IsReached(edge.From) && !IsReached(edge.To);
        while (part.Edges.Where(LeadsOn).MaxBy(edge => remaining[edge]) is { } widest)
        {
            arrivals[widest.To] = widest;
            if (!ends.Contains(part.Nodes[widest.To]))
                continue;
            List<NetworkEdge> route = [widest];
            while (arrivals.TryGetValue(route[^1].From, out var earlier))
                route.Add(earlier);
            return route;
        }

        return [];
    }
}
