using System.Runtime.CompilerServices;

namespace EmmaPS;

/// <summary>
/// Finds the path with the widest bottleneck again and again, in a graph whose edges only get narrower. The next
/// bottleneck is seldom much narrower than the last, so a search first leaves out the edges below a threshold, and the
/// nodes that have no way to the end without them.
/// </summary>
/// <param name="graph">The caller may lower its values between two searches.</param>
/// <param name="negligible">An edge of this width or less counts as none.</param>
internal sealed class WidestPaths(SparseMatrix graph, int start, int end, double negligible)
{
    /// <summary>The threshold falls by this factor when no path is left above it.</summary>
    private const double Descent = 0.9;

    /// <summary>The edges into each node, with the nodes that they come from.</summary>
    private readonly (int Edge, int From)[][] incoming = Incoming(graph);

    private readonly int[] edgeInto = new int[graph.Size];
    private readonly int[] previous = new int[graph.Size];

    /// <summary>The widest edge from the tree to each node; infinite for a node in the tree.</summary>
    private readonly double[] widest = new double[graph.Size];

    private readonly PriorityQueue<int, double> frontier = new();

    /// <summary>The edges that were left in when the threshold was set, node by node.</summary>
    private readonly int[] wideEdges = new int[graph.Values.Length];

    /// <summary>Where those of each node start.</summary>
    private readonly int[] wideStarts = new int[graph.Size + 1];

    private double threshold = double.PositiveInfinity;

    /// <summary>The edges of the path in order; null if there is none.</summary>
    public List<int>? Next(RunContext run)
    {
        while (!ReachesEnd())
        {
            run.ThrowIfCancelled();
            if (threshold <= negligible)
                return null;
            LowerThreshold();
        }

        List<int> edges = [];
        for (int node = end; node != start; node = previous[node])
            edges.Add(edgeInto[node]);
        edges.Reverse();
        return edges;
    }

    private static (int Edge, int From)[][] Incoming(SparseMatrix graph)
    {
        var byTarget = graph.Entries().Index().ToLookup(edge => edge.Item.Column, edge => (edge.Index, edge.Item.Row));
        return [.. Enumerable.Range(0, graph.Size).Select(node => byTarget[node].ToArray())];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void LowerThreshold()
    {
        double widestLeftOut = 0;
        foreach (double width in graph.Values)
        {
            if (width <= threshold && width > widestLeftOut)
                widestLeftOut = width;
        }

        // The product alone could round back to the smallest of doubles.
        threshold = Math.Max(negligible, Math.BitDecrement(Descent * widestLeftOut));
        bool[] leadsToEnd = LeadsToEnd();
        int count = 0;
        for (int node = 0; node < graph.Size; node++)
        {
            for (int edge = graph.RowStarts[node]; edge < graph.RowStarts[node + 1]; edge++)
            {
                if (leadsToEnd[graph.Columns[edge]] && graph.Values[edge] > threshold)
                {
                    wideEdges[count] = edge;
                    count++;
                }
            }

            wideStarts[node + 1] = count;
        }
    }

    /// <summary>Whether each node has a path to the end that stays above the threshold.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool[] LeadsToEnd()
    {
        var leadsToEnd = new bool[graph.Size];
        leadsToEnd[end] = true;
        Stack<int> pending = new([end]);
        while (pending.TryPop(out int node))
        {
            foreach (var (edge, from) in incoming[node])
            {
                if (leadsToEnd[from] || graph.Values[edge] <= threshold)
                    continue;
                leadsToEnd[from] = true;
                pending.Push(from);
            }
        }

        return leadsToEnd;
    }

    /// <summary>
    /// Grows a tree by always taking the widest edge that leaves it. The path to the end has the widest bottleneck, and
    /// so have its parts before and after the bottleneck: it is the representative pathway of Metzner et al. (2009).
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool ReachesEnd()
    {
        double[] widths = graph.Values;
        int[] targets = graph.Columns;
        Array.Fill(widest, threshold);
        frontier.Clear();
        frontier.Enqueue(start, 0);
        while (frontier.TryDequeue(out int node, out _))
        {
            if (node == end)
                return true;
            if (double.IsPositiveInfinity(widest[node]))
                continue;
            widest[node] = double.PositiveInfinity;
            foreach (int edge in wideEdges.AsSpan(wideStarts[node]..wideStarts[node + 1]))
            {
                int next = targets[edge];
                if (widths[edge] <= widest[next])
                    continue;
                widest[next] = widths[edge];
                edgeInto[next] = edge;
                previous[next] = node;
                frontier.Enqueue(next, -widths[edge]);
            }
        }

        return false;
    }
}
