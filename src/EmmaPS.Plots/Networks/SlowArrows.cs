namespace EmmaPS.Plots;

/// <summary>
/// Ranks the arrows of a network of rates. The busiest arrows belong to the fastest processes, so an arrow also counts
/// by its share in each slow one.
/// </summary>
internal static class SlowArrows
{
    /// <summary>With more, the processes would leave each other too few arrows.</summary>
    private const int ProcessCount = 3;

    /// <summary>A link with this share of the slowest process is marked.</summary>
    private const double MarkedShare = 0.05;

    /// <summary>
    /// A process with the eigenvector ψ relaxes at the rate ½ Σ Fᵢⱼ (ψᵢ − ψⱼ)², where F is the flow at equilibrium. An
    /// arrow's share is its term, with ψ averaged over each node.
    /// </summary>
    /// <param name="flows">A network whose arrows have their flow as their importance.</param>
    /// <param name="nodeOf">The node of each state.</param>
    public static Network Rank(Network flows, MarkovChain chain, int[] nodeOf, RunContext run)
    {
        int count = Math.Min(ProcessCount + 1, flows.Nodes.Count);
        var spectrum = new Spectrum(chain, count, run);
        var statesOf = Enumerable.Range(0, nodeOf.Length).ToLookup(state => nodeOf[state]);
        double[] SharesIn(int process)
        {
            double[] vector = Array.ConvertAll(spectrum.Right[process - 1], value => value.Real);
            double[] means = [.. flows.Nodes.Select((_, node) => chain.Average(vector, [.. statesOf[node]]))];
            return Shares(flows.Edges.Select(edge => edge.Importance * Math.Pow(means[edge.From] - means[edge.To], 2)));
        }

        double[] ofFlow = Shares(flows.Edges.Select(edge => edge.Importance));
        double[][] ofProcesses = [.. Enumerable.Range(2, count - 1).Select(SharesIn)];
        NetworkEdge Ranked(NetworkEdge edge, int k) =>
            edge with
            {
                Importance = Math.Max(ofFlow[k], ofProcesses.Max(shares => shares[k])),
                // An arrow and its reverse have half of their link's share each.
                IsMarked = 2 * ofProcesses[0][k] >= MarkedShare,
            };
        return flows with { Edges = [.. flows.Edges.Select(Ranked)] };
    }

    private static double[] Shares(IEnumerable<double> terms)
    {
        double[] all = [.. terms];
        double total = all.Sum();
        return Array.ConvertAll(all, term => total > 0 ? term / total : 0);
    }
}
