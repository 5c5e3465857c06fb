using System.Runtime.CompilerServices;

namespace EmmaPS;

/// <summary>Reactive flux between nodes, with what enters the network at each node and what leaves it there.</summary>
internal sealed class FluxNetwork(SparseMatrix gross, double[] supply, double[] demand)
{
    /// <summary>Differences this small, relative to their terms, are rounding.</summary>
    private const double Rounding = 1e-13;

    public SparseMatrix Gross => gross;

    /// <summary>max(0, fᵢⱼ − fⱼᵢ), on the pattern of <see cref="Gross"/>.</summary>
    public SparseMatrix Net { get; } = gross.Map((from, to, flux) => NetOf(flux, gross[to, from]));

    /// <summary>
    /// Splits the net flux into paths: each time the path with the widest bottleneck, whose flux is then taken out.
    /// </summary>
    public IEnumerable<(int[] Nodes, double Flux)> Pathways(RunContext run)
    {
        // Two more nodes feed all sources and drain all sinks.
        int start = gross.Size;
        int end = start + 1;
        var left = SparseMatrix.FromEntries(
            end + 1,
            Net.Entries()
                .Concat(supply.Select((flux, node) => new MatrixEntry(start, node, flux)))
                .Concat(demand.Select((flux, node) => new MatrixEntry(node, end, flux)))
        );
        double negligible = 0.01 * Rounding * supply.Sum();
        while (WidestPath(left, start, end, negligible) is { } edges)
        {
            run.ThrowIfCancelled();
            double flux = edges.Min(edge => left.Values[edge]);
            foreach (int edge in edges)
                left.Values[edge] -= flux;
            yield return ([.. edges.SkipLast(1).Select(edge => left.Columns[edge])], flux);
        }
    }

    private static double NetOf(double forth, double back)
    {
        double net = forth - back;
        return net > Rounding * forth ? net : 0;
    }

    /// <summary>
    /// Grows a tree by always taking the widest edge that leaves it. The path to the end has the widest bottleneck, and
    /// so have its parts before and after the bottleneck: it is the representative pathway of Metzner et al. (2009).
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static List<int>? WidestPath(SparseMatrix graph, int start, int end, double negligible)
    {
        int[] edgeInto = new int[graph.Size];
        int[] previous = new int[graph.Size];
        var widest = new double[graph.Size];
        var frontier = new PriorityQueue<int, double>([(start, 0.0)]);
        while (frontier.TryDequeue(out int node, out _) && node != end)
        {
            if (double.IsPositiveInfinity(widest[node]))
                continue;
            widest[node] = double.PositiveInfinity;
            for (int edge = graph.RowStarts[node]; edge < graph.RowStarts[node + 1]; edge++)
            {
                int next = graph.Columns[edge];
                double width = graph.Values[edge];
                if (width <= widest[next] || width <= negligible)
                    continue;
                widest[next] = width;
                edgeInto[next] = edge;
                previous[next] = node;
                frontier.Enqueue(next, -width);
            }
        }

        if (widest[end] == 0)
            return null;
        List<int> edges = [];
        for (int node = end; node != start; node = previous[node])
            edges.Add(edgeInto[node]);
        edges.Reverse();
        return edges;
    }
}
