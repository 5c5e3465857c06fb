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
        var paths = new WidestPaths(left, start, end, negligible: 0.01 * Rounding * supply.Sum());
        while (paths.Next(run) is { } edges)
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
}
