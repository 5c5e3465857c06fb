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
        int size = graph.Size;
        int visits = 0;
        int components = 0;
        int[] component = new int[size];

        // When each vertex was first visited, from 1 on, and the earliest unassigned vertex that it is known to reach.
        int[] discovered = new int[size];
        int[] lowest = new int[size];
        int[] nextEdge = [.. graph.RowStarts];

        // Two stacks: the path of the depth-first search, and the visited vertices that have no component yet.
        int[] path = new int[size];
        int depth = 0;
        int[] unassigned = new int[size];
        int unassignedCount = 0;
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
                    visits++;
                    discovered[vertex] = visits;
                    lowest[vertex] = visits;
                    unassigned[unassignedCount++] = vertex;
                }

                if (nextEdge[vertex] < graph.RowStarts[vertex + 1])
                {
                    int edge = nextEdge[vertex]++;
                    int target = graph.Columns[edge];
                    if (graph.Values[edge] < minimum || graph.Values[edge] <= 0)
                        continue;
                    if (discovered[target] == 0)
                        path[depth++] = target;
                    else if (component[target] < 0)
                        lowest[vertex] = Math.Min(lowest[vertex], discovered[target]);
                    continue;
                }

                depth--;
                if (depth > 0)
                {
                    int parent = path[depth - 1];
                    lowest[parent] = Math.Min(lowest[parent], lowest[vertex]);
                }
                if (lowest[vertex] != discovered[vertex])
                    continue;
                while (component[vertex] < 0)
                {
                    unassignedCount--;
                    component[unassigned[unassignedCount]] = components;
                }
                components++;
            }
        }

        return component;
    }
}
