using ScottPlot;

namespace EmmaPS.Plots;

internal static class NetworkFigures
{
    /// <summary>As many nodes as keep their names legible.</summary>
    private const int UsualNodes = 20;

    /// <summary>With the usual number of nodes this gives 30 arrows, as many as the eye can follow.</summary>
    private const double ArrowsPerNode = 1.5;

    /// <summary>However few nodes are asked for, so many arrows are never too many.</summary>
    private const int FewestArrows = 12;

    /// <summary>Fewer than in a network of rates, since nodes with like committors share a column.</summary>
    private const int UsualFluxNodes = 12;

    /// <summary>With the usual number of nodes this gives 30 arrows too.</summary>
    private const double FluxArrowsPerNode = 2.5;

    public static Figure Rates(MarkovModel model, FigureOptions options)
    {
        bool statesAreSets = model.Counts?.DiscreteTrajectories is [{ Producer: ISetsSource }, ..];
        NetworkNode NodeOf(int label, int position) =>
            new(
                model.StateNames.Label(label),
                model.Chain.Stationary[position],
                statesAreSets ? Palette.Of(label) : Palette.Neutral
            );
        return Rates(
            model,
            [.. Enumerable.Range(0, model.StateCount)],
            [.. model.States.Select(NodeOf)],
            "states",
            options
        );
    }

    public static Figure Rates(MetastableSets sets, FigureOptions options) =>
        Rates(
            sets.Model,
            sets.SetOf,
            [.. sets.Sets.Select(set => new NetworkNode(set.Name, set.Population, Palette.Of(set.Index)))],
            "sets",
            options
        );

    public static Figure Rates(Transition[] rows, FigureOptions options)
    {
        string unit = rows.Shared(row => row.TimeUnit, "time unit");
        var whole = FromRows(
            [.. rows.Select(row => (row.From, row.To, row.Rate ?? 0, row.TransitionCount ?? row.Probability))],
            rows.SelectMany(row => new[] { (row.From, row.FromName), (row.To, row.ToName) })
        );
        int count = options.CountOr(UsualNodes);
        var part = Busiest(whole, count);
        var shown = part.Keeping(part.Edges.Take(ArrowCount(count, ArrowsPerNode)));
        return DrawPerTime(shown, "rate", unit)
            .NotePart(shown.Nodes.Count, whole.Nodes.Count, "busiest", "states")
            .NotePart(shown.Edges.Count, whole.Edges.Count, "busiest", "arrows");
    }

    /// <summary>Of a flux that the data do not determine, the shares are drawn.</summary>
    public static Figure Flux(FluxTransition[] rows, FigureOptions options)
    {
        bool isDetermined = rows.All(row => row.IsDetermined);
        double Width(FluxTransition row) => isDetermined ? row.NetFlux : row.Share;
        string unit = rows.Shared(row => row.TimeUnit, "time unit");
        var whole = FromRows(
            [.. rows.Select(row => (row.From, row.To, Width(row), Width(row)))],
            rows.SelectMany(row => new[] { (row.From, row.FromName), (row.To, row.ToName) })
        );
        int count = options.CountOr(UsualNodes);
        var routes = new FluxRoutes(whole);
        var part = Busiest(whole, count);
        var shown = part.Keeping(routes.Arrows(part, ArrowCount(count, ArrowsPerNode)));
        var figure = isDetermined
            ? DrawPerTime(shown, "net flux", unit)
            : NetworkPainter.Draw(shown, "share of the net flux", value => Numerals.Short(value));
        return figure
            .NotePart(shown.Nodes.Count, whole.Nodes.Count, "busiest", "states")
            .Note(routes.Note(shown, whole))
            .Note(isDetermined ? null : "Total flux: undetermined.");
    }

    /// <summary>
    /// Nodes stand at their committor. Several states at the start, or at the end, are drawn as one node.
    /// </summary>
    public static Figure Flux(ReactiveFlux flux, FigureOptions options)
    {
        Committor[] rows = [.. flux.Committors(flux.Confidence, options.Run)];
        HashSet<int> start = [.. flux.From];
        HashSet<int> end = [.. flux.To];
        bool mergesStart = !flux.IsCoarseGrained && start.Count > 1;
        bool mergesEnd = !flux.IsCoarseGrained && end.Count > 1;
        string NameOf(int state)
        {
            if (mergesStart && start.Contains(state))
                return "A";
            return mergesEnd && end.Contains(state) ? "B" : flux.NodeNames.Label(state);
        }

        Color ColorOf(int state)
        {
            if (flux.IsCoarseGrained)
                return Palette.Of(state);
            if (start.Contains(state) && flux.Reaction.FromSet is [var fromSet])
                return Palette.Of(fromSet);
            if (end.Contains(state) && flux.Reaction.ToSet is [var toSet])
                return Palette.Of(toSet);
            return Palette.Neutral;
        }

        var groups = rows.GroupBy(row => NameOf(row.State)).ToList();
        var nodeNamed = groups.Index().ToDictionary(group => group.Item.Key, group => group.Index);
        int[] nodeOf = [.. rows.Select(row => nodeNamed[NameOf(row.State)])];
        var nodes = groups.ConvertAll(group => new NetworkNode(
            group.Key,
            group.Sum(row => row.Probability),
            ColorOf(group.First().State),
            group.First().Forward
        ));
        var edges = Sum(flux.Network.Net, state => nodeOf[state], (_, net) => net / flux.FluxPerLag);
        var whole = new Network(nodes, edges);

        // No throughput exceeds 1, so the ends are always shown.
        double[] through = whole.Throughputs();
        double Rank(int node)
        {
            int state = groups[node].First().State;
            return start.Contains(state) || end.Contains(state) ? through[node] + 1 : through[node];
        }

        int count = Math.Max(2, options.CountOr(UsualFluxNodes));
        var routes = new FluxRoutes(whole);
        var part = whole.Among(count, Rank);
        var shown = part.Keeping(routes.Arrows(part, ArrowCount(count, FluxArrowsPerNode)));

        string total = double.IsNaN(flux.TotalFlux) ? "undetermined" : Numerals.Rate(flux.TotalFlux, flux.TimeUnit);
        return NetworkPainter
            .Draw(shown, "share of the net flux", Numerals.Percent)
            .Note($"Total flux: {total}.")
            .Note(mergesStart ? $"A: the {start.Count:N0} states of the start." : null)
            .Note(mergesEnd ? $"B: the {end.Count:N0} states of the end." : null)
            .NotePart(shown.Nodes.Count, whole.Nodes.Count, "busiest", "nodes")
            .Note(routes.Note(shown, whole));
    }

    /// <summary>The rate from I to J is Σ πᵢ pᵢⱼ / (π(I) τ), over the states i of I and j of J.</summary>
    private static Figure Rates(
        MarkovModel model,
        int[] nodeOf,
        NetworkNode[] nodes,
        string noun,
        FigureOptions options
    )
    {
        double Rate(int from, double flow) => flow / nodes[from].Population!.Value / model.LagTime;
        var whole = new Network(nodes, Sum(model.Chain.Flows(), state => nodeOf[state], Rate));

        int count = options.CountOr(UsualNodes);
        int arrowCount = ArrowCount(count, ArrowsPerNode);
        double PopulationOf(int node) => nodes[node].Population!.Value;
        var shown = whole.Among(count, PopulationOf);
        if (shown.Edges.Count > arrowCount)
        {
            // Without its busiest links, an intermediate on a slow route would look like a dead end.
            var busiest = shown.Keeping([]).Edges.Select(edge => (edge.From, edge.To)).ToHashSet();
            var ranked = SlowArrows.Rank(whole, model.Chain, nodeOf, options.Run).Among(count, PopulationOf);
            var links = ranked.Edges.Where(edge => busiest.Contains((edge.From, edge.To)));
            shown = ranked with { Edges = [.. ranked.Edges.Take(arrowCount).Union(links)] };
        }

        shown = MarkUndetermined(shown, nodes, nodeOf, model, options.Run);
        string share = Numerals.Percent(shown.Nodes.Sum(node => node.Population!.Value));
        return DrawPerTime(shown, "rate", model.TimeUnit)
            .NotePart(shown.Nodes.Count, nodes.Length, "most populated", $"{noun}, with {share} of the population")
            .NotePart(
                shown.Edges.Count,
                whole.Edges.Count,
                "main",
                "arrows, by their flow and their share in the slow processes"
            );
    }

    private static int ArrowCount(int nodeCount, double perNode) =>
        (int)Math.Clamp(perNode * nodeCount, FewestArrows, int.MaxValue);

    private static Network Busiest(Network whole, int nodeCount)
    {
        double[] through = whole.Throughputs();
        return whole.Among(nodeCount, node => through[node]);
    }

    /// <summary>In the time unit that suits the narrowest arrow, so that no label needs an exponent.</summary>
    private static Figure DrawPerTime(Network shown, string quantity, string timeUnit)
    {
        double least = shown.Edges.Select(edge => edge.Value).Where(value => value > 0).DefaultIfEmpty(1).Min();
        var unit = ReadableUnit.For(1 / least, timeUnit);
        string title = $"{quantity} {Numerals.Per(unit.Name)}";
        return NetworkPainter.Draw(shown, title, value => Numerals.Short(value / unit.Factor));
    }

    /// <param name="shown">A part of the network of rates between <paramref name="nodes"/>.</param>
    private static Network MarkUndetermined(
        Network shown,
        NetworkNode[] nodes,
        int[] nodeOf,
        MarkovModel model,
        RunContext run
    )
    {
        int[] place = [.. shown.Nodes.Select(node => Array.IndexOf(nodes, node))];
        double[] Waits(MarkovChain chain, RunContext _)
        {
            var rates = chain.Flows().Lump(nodeOf, nodes.Length).NormalizeRows();
            return [.. shown.Edges.Select(edge => model.LagTime / rates[place[edge.From], place[edge.To]])];
        }

        string NameOf(NetworkEdge edge) =>
            $"the rate from {shown.Nodes[edge.From].Name} to {shown.Nodes[edge.To].Name}";
        bool[] isDetermined = Determinacy.Of(model, Waits(model.Chain, run), Waits, i => NameOf(shown.Edges[i]), run);
        return shown with { Edges = [.. shown.Edges.Select((edge, i) => isDetermined[i] ? edge : Undetermined(edge))] };
    }

    private static NetworkEdge Undetermined(NetworkEdge edge) => edge with { Value = 0, IsDetermined = false };

    private static Network FromRows(
        (int From, int To, double Value, double Importance)[] rows,
        IEnumerable<(int State, string? Name)> names
    )
    {
        rows.RequireOneEach(row => (row.From, row.To), "the states");
        int[] states = [.. rows.SelectMany(row => new[] { row.From, row.To }).Distinct().Order()];
        int NodeOf(int state) => Array.BinarySearch(states, state);
        var nameOf = names.DistinctBy(entry => entry.State).ToDictionary();
        var nodes = states.Select(state => new NetworkNode(nameOf[state] ?? $"{state}", null, Palette.Neutral));
        var edges = rows.Where(row => row.Value > 0 || double.IsNaN(row.Value))
            .Select(row => new NetworkEdge(NodeOf(row.From), NodeOf(row.To), row.Value, row.Importance))
            .Select(edge => double.IsNaN(edge.Value) ? Undetermined(edge) : edge);
        return new Network([.. nodes], [.. edges]);
    }

    /// <summary>
    /// The flows between different nodes; <paramref name="value"/> turns one, with the node that it leaves, into what
    /// the arrow shows.
    /// </summary>
    private static NetworkEdge[] Sum(SparseMatrix flows, Func<int, int> nodeOf, Func<int, double, double> value) =>
        [
            .. flows
                .Entries()
                .AggregateBy(
                    entry => (From: nodeOf(entry.Row), To: nodeOf(entry.Column)),
                    0.0,
                    (sum, entry) => sum + entry.Value
                )
                .Where(pair => pair.Key.From != pair.Key.To && pair.Value > 0)
                .Select(pair => new NetworkEdge(
                    pair.Key.From,
                    pair.Key.To,
                    value(pair.Key.From, pair.Value),
                    pair.Value
                )),
        ];
}
