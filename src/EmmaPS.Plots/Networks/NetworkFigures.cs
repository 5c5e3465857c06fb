using ScottPlot;

namespace EmmaPS.Plots;

internal static class NetworkFigures
{
    private const int UsualNodes = 20,
        UsualArrows = 30,
        UsualFluxNodes = 12,
        UsualFluxArrows = 15;

    public static Figure Rates(MarkovModel model, FigureOptions options)
    {
        bool statesAreSets = model.Counts?.DiscreteTrajectories is [{ Producer: ISetsSource }, ..];
        NetworkNode[] nodes =
        [
            .. model.States.Select(
                (label, i) =>
                    new NetworkNode(
                        $"{label}",
                        model.Chain.Stationary[i],
                        statesAreSets ? Palette.Of(label) : Palette.Neutral
                    )
            ),
        ];
        return Rates(model, [.. Enumerable.Range(0, model.StateCount)], nodes, "states", options);
    }

    public static Figure Rates(MetastableSets sets, FigureOptions options) =>
        Rates(
            sets.Model,
            sets.SetOf,
            [.. sets.Sets.Select(set => new NetworkNode($"{set.Index}", set.Population, Palette.Of(set.Index)))],
            "sets",
            options
        );

    public static Figure Rates(Transition[] rows, FigureOptions options) =>
        FromRows(
            [.. rows.Select(row => (row.From, row.To, row.Rate ?? 0, row.TransitionCount ?? row.Probability))],
            $"rate {Numerals.Per(rows.Shared(row => row.TimeUnit, "time unit"))}",
            options
        );

    public static Figure Flux(FluxTransition[] rows, FigureOptions options) =>
        FromRows(
            [.. rows.Select(row => (row.From, row.To, row.NetFlux, row.NetFlux))],
            $"net flux {Numerals.Per(rows.Shared(row => row.TimeUnit, "time unit"))}",
            options
        );

    /// <summary>
    /// Nodes stand at their committor. Several states at the start, or at the end, are drawn as one node.
    /// </summary>
    public static Figure Flux(ReactiveFlux flux, FigureOptions options)
    {
        Committor[] rows = [.. flux.Committors(flux.Confidence, options.Run)];
        HashSet<int> start = [.. flux.From],
            end = [.. flux.To];
        bool mergesStart = !flux.IsCoarseGrained && start.Count > 1,
            mergesEnd = !flux.IsCoarseGrained && end.Count > 1;
        var groups = rows.Index()
            .GroupBy(entry =>
                mergesStart && start.Contains(entry.Item.State) ? "A"
                : mergesEnd && end.Contains(entry.Item.State) ? "B"
                : $"{entry.Item.State}"
            )
            .ToList();
        var nodeOf = groups
            .Index()
            .SelectMany(group => group.Item.Select(entry => (entry.Index, group.Index)))
            .ToDictionary();
        bool IsEnd(int node) =>
            groups[node].First().Item.State is var state && (start.Contains(state) || end.Contains(state));
        Color ColorOf(int state) =>
            flux.IsCoarseGrained ? Palette.Of(state)
            : start.Contains(state) && flux.Reaction.FromSet is [var first] ? Palette.Of(first)
            : end.Contains(state) && flux.Reaction.ToSet is [var last] ? Palette.Of(last)
            : Palette.Neutral;
        var whole = new Network(
            [
                .. groups.Select(group => new NetworkNode(
                    group.Key,
                    group.Sum(entry => entry.Item.Probability),
                    ColorOf(group.First().Item.State),
                    group.First().Item.Forward
                )),
            ],
            Sum(flux.Network.Net, state => nodeOf[state], (_, net) => net / flux.Model.LagTime / flux.TotalFlux)
        );
        double[] through = whole.Throughputs();
        var shown = whole.Strongest(Math.Max(2, options.CountOr(UsualFluxNodes)), UsualFluxArrows, node =>
            through[node] + (IsEnd(node) ? 1 : 0)
        );
        return NetworkPainter
            .Draw(shown, "share of the net flux", Numerals.Percent)
            .Note($"Total flux: {Numerals.Short(flux.TotalFlux, 3)} {Numerals.Per(flux.TimeUnit)}.")
            .Note(mergesStart ? $"A: the {start.Count:N0} states of the start." : null)
            .Note(mergesEnd ? $"B: the {end.Count:N0} states of the end." : null)
            .NotePart(shown.Nodes.Count, whole.Nodes.Count, "busiest", "nodes")
            .NotePart(shown.Edges.Count, whole.Edges.Count, "busiest", "arrows");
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
        var whole = new Network(
            nodes,
            Sum(
                model.Chain.Flows(),
                state => nodeOf[state],
                (from, flow) => flow / nodes[from].Population!.Value / model.LagTime
            )
        );
        var shown = whole.Strongest(options.CountOr(UsualNodes), UsualArrows, node => nodes[node].Population!.Value);
        return NetworkPainter
            .Draw(shown, $"rate {Numerals.Per(model.TimeUnit)}", value => Numerals.Short(value))
            .NotePart(
                shown.Nodes.Count,
                nodes.Length,
                "most populated",
                $"{noun}, with {Numerals.Percent(shown.Nodes.Sum(node => node.Population!.Value))} of the population"
            )
            .NotePart(shown.Edges.Count, whole.Edges.Count, "busiest", "arrows");
    }

    private static Figure FromRows(
        (int From, int To, double Value, double Importance)[] rows,
        string quantity,
        FigureOptions options
    )
    {
        rows.RequireOneEach(row => (row.From, row.To), "the states");
        int[] states = [.. rows.SelectMany(row => new[] { row.From, row.To }).Distinct().Order()];
        var whole = new Network(
            [.. states.Select(state => new NetworkNode($"{state}", null, Palette.Neutral))],
            [
                .. rows.Where(row => row.Value > 0)
                    .Select(row => new NetworkEdge(
                        Array.BinarySearch(states, row.From),
                        Array.BinarySearch(states, row.To),
                        row.Value,
                        row.Importance
                    )),
            ]
        );
        double[] through = whole.Throughputs();
        var shown = whole.Strongest(options.CountOr(UsualNodes), UsualArrows, node => through[node]);
        return NetworkPainter
            .Draw(shown, quantity, value => Numerals.Short(value))
            .NotePart(shown.Nodes.Count, states.Length, "busiest", "states")
            .NotePart(shown.Edges.Count, whole.Edges.Count, "busiest", "arrows");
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
