using System.Runtime.CompilerServices;

namespace EmmaPS;

/// <summary>
/// Tarjan's (1972) strongly connected components, with an explicit stack so that a chain of any length fits.
/// </summary>
internal static class StrongComponents
{
    /// <summary>
    /// The number of each vertex's component, in the graph of the entries that are at least <paramref name="minimum"/>
    /// and above zero.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int[] Of(SparseMatrix graph, double minimum = 0)
    {
        int size = graph.Size,
            visits = 0,
            components = 0,
            depth = 0,
            open = 0;
        int[] component = new int[size],
            discovered = new int[size],
            lowest = new int[size];
        int[] nextEdge = [.. graph.RowStarts],
            path = new int[size],
            unassigned = new int[size];
        Array.Fill(component, -1);
        for (int root = 0; root < size; root++)
        {
            if (discovered[root] == 0)
                path[depth++] = root;
            while (depth > 0)
            {
                int vertex = path[depth - 1];
                if (discovered[vertex] == 0)
                {
                    discovered[vertex] = lowest[vertex] = ++visits;
                    unassigned[open++] = vertex;
                }

                if (nextEdge[vertex] < graph.RowStarts[vertex + 1])
                {
                    int edge = nextEdge[vertex]++,
                        target = graph.Columns[edge];
                    if (graph.Values[edge] < minimum || graph.Values[edge] <= 0)
                        continue;
                    if (discovered[target] == 0)
                        path[depth++] = target;
                    else if (component[target] < 0)
                        lowest[vertex] = Math.Min(lowest[vertex], discovered[target]);
                    continue;
                }

                if (--depth > 0)
                    lowest[path[depth - 1]] = Math.Min(lowest[path[depth - 1]], lowest[vertex]);
                if (lowest[vertex] != discovered[vertex])
                    continue;
                while (component[vertex] < 0)
                    component[unassigned[--open]] = components;
                components++;
            }
        }

        return component;
    }
}
