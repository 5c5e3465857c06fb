namespace EmmaPS;

/// <summary>
/// The flow of reactive trajectories from one group of states to another, between states or between sets of them.
/// </summary>
public sealed class ReactiveFlux : IMatrixSource
{
    private readonly TransitionPaths paths;
    private readonly TransitionPaths[] samples;
    private readonly int[] nodeOf;
    private readonly bool hasRate;
    private readonly bool hasTotalFlux;

    /// <param name="sets">
    /// Positions to coarse-grain onto; they must not overlap. States in none of them form one more set.
    /// </param>
    internal ReactiveFlux(MarkovModel model, Reaction reaction, int[][]? sets, double confidence, RunContext run)
    {
        Model = model;
        Reaction = reaction;
        Sets = sets;
        Confidence = confidence;
        Nodes = sets is null
            ? [.. Enumerable.Range(0, model.StateCount).Select(state => new[] { state })]
            : Partition(model, sets, run);
        nodeOf = new int[model.StateCount];
        foreach (var (node, states) in Nodes.Index())
        {
            foreach (int state in states)
                nodeOf[state] = node;
        }

        paths = new TransitionPaths(model.Chain, reaction, run);
        samples = run.Map("Evaluating samples", model.SampleCount, i => new TransitionPaths(
            model.Posterior!.Chains[i],
            reaction,
            run
        ));

        double[] Waits(TransitionPaths of) => [model.LagTime / of.Rate, model.LagTime / of.TotalFlux];
        bool[] isDetermined = Determinacy.Of(
            model,
            Waits(paths),
            (chain, inner) => Waits(new TransitionPaths(chain, reaction, inner)),
            i => i == 0 ? "the rate" : "the total flux",
            run
        );
        hasRate = isDetermined[0];
        hasTotalFlux = isDetermined[1];
        var rates = samples.Select(sample => sample.Rate / model.LagTime);
        var fluxes = samples.Select(sample => sample.TotalFlux / model.LagTime);
        if (hasRate)
            (Lower, Upper) = Interval.Of(rates, confidence).Holding(Rate);
        if (hasTotalFlux)
            (TotalFluxLower, TotalFluxUpper) = Interval.Of(fluxes, confidence).Holding(TotalFlux);
    }

    public MarkovModel Model { get; }

    /// <summary>The states where the reaction starts, or their sets if the flux is coarse-grained.</summary>
    public StateList From => LabelsOf(Reaction.Source);

    public StateList To => LabelsOf(Reaction.Target);

    /// <summary>Null unless the reaction starts in named sets.</summary>
    public string? FromName => IsCoarseGrained ? NodeNames.Join(From) : Reaction.FromName(Model);

    /// <summary>Null unless it ends in named sets.</summary>
    public string? ToName => IsCoarseGrained ? NodeNames.Join(To) : Reaction.ToName(Model);

    /// <summary>Whether From, To and the states in all rows are set numbers.</summary>
    public bool IsCoarseGrained => Sets is not null;

    /// <summary>Transitions per time unit at equilibrium.</summary>
    public double TotalFlux => Shown(paths.TotalFlux / Model.LagTime);

    public double? TotalFluxLower { get; }

    public double? TotalFluxUpper { get; }

    /// <summary>Transitions per time unit spent on the way from the start: the rate constant.</summary>
    public double Rate => hasRate ? paths.Rate / Model.LagTime : double.NaN;

    /// <summary>Of the rate.</summary>
    public double? Lower { get; }

    public double? Upper { get; }

    /// <summary>
    /// False if the data do not determine the rate or the total flux, which is then NaN with no interval.
    /// </summary>
    public bool IsDetermined => hasRate && hasTotalFlux;

    public string TimeUnit => Model.TimeUnit;

    IReadOnlyList<DiscreteTrajectory> IMatrixSource.CountedTrajectories => Model.Counts?.DiscreteTrajectories ?? [];

    /// <summary>The total of <see cref="Network"/>. It is a number even where the data do not determine it.</summary>
    internal double FluxPerLag => paths.TotalFlux;

    internal Reaction Reaction { get; }

    internal int[][]? Sets { get; }

    internal double Confidence { get; }

    /// <summary>Of the labels in its rows.</summary>
    internal SetNames NodeNames => IsCoarseGrained ? Reaction.Names : Model.StateNames;

    /// <summary>The model's positions in each node of the network.</summary>
    internal int[][] Nodes { get; }

    /// <summary>Per lag, not per time.</summary>
    internal FluxNetwork Network => field ??= paths.Network(nodeOf, Nodes.Length);

    public override string ToString() => $"{FromName ?? From.ToString()} to {ToName ?? To.ToString()}";

    /// <summary>The net or the gross flux, per time unit.</summary>
    MatrixData IMatrixSource.ToMatrix(MatrixExport export, RunContext run)
    {
        var nodes = IsCoarseGrained ? StateIndex.Consecutive(Nodes.Length) : Model.Index;
        var perLag = export.IsGrossFlux ? Network.Gross : Network.Net;
        return export.Between(nodes, perLag.Map((_, _, flux) => flux / Model.LagTime), run);
    }

    /// <summary>A set's committor is the mean over its states, weighted by the stationary distribution.</summary>
    internal IEnumerable<Committor> Committors(double confidence, RunContext run)
    {
        double[] Means(TransitionPaths of) =>
            [
                .. new[] { of.Forward, of.Backward }.SelectMany(values =>
                    Nodes.Select(states => of.Chain.Average(values, states))
                ),
            ];
        double[] means = Means(paths);
        var intervalOf = Interval.Over(paths, samples, confidence, run, (sample, _) => Means(sample));
        foreach (var (node, states) in Nodes.Index())
        {
            Interval forward = intervalOf(node);
            Interval backward = intervalOf(Nodes.Length + node);
            yield return new Committor(
                LabelOf(node),
                means[node],
                forward.Lower,
                forward.Upper,
                means[Nodes.Length + node],
                backward.Lower,
                backward.Upper,
                Model.Chain.Population(states)
            )
            {
                SetName = NodeNames[LabelOf(node)],
            };
        }
    }

    internal IEnumerable<FluxTransition> Transitions(double confidence, RunContext run)
    {
        var edges = Network.Gross.Entries().ToList();
        double[] NetFluxes(FluxNetwork network) =>
            [.. edges.Select(edge => network.Net[edge.Row, edge.Column] / Model.LagTime)];
        var intervalOf = Interval.Over(paths, samples, confidence, run, (sample, _) =>
            NetFluxes(sample.Network(nodeOf, Nodes.Length))
        );
        foreach (var (k, net) in NetFluxes(Network).Index())
        {
            var (lower, upper) = hasTotalFlux ? intervalOf(k) : default;
            yield return new FluxTransition(
                LabelOf(edges[k].Row),
                LabelOf(edges[k].Column),
                Shown(net),
                lower,
                upper,
                Shown(edges[k].Value / Model.LagTime),
                net / (FluxPerLag / Model.LagTime),
                TimeUnit
            )
            {
                IsDetermined = hasTotalFlux,
                FromName = NodeNames[LabelOf(edges[k].Row)],
                ToName = NodeNames[LabelOf(edges[k].Column)],
            };
        }
    }

    /// <summary>
    /// The strongest pathways, until they carry <paramref name="fraction"/> of the flux or number
    /// <paramref name="count"/>.
    /// </summary>
    internal IEnumerable<ReactivePathway> Pathways(double fraction, int count, RunContext run)
    {
        const int steps = 1_000_000;
        using var progress = run.Begin("Finding pathways", (long)(fraction * steps));
        double cumulative = 0;
        foreach (var (index, (nodes, flux)) in Network.Pathways(run).Take(count).Index())
        {
            double share = flux / paths.TotalFlux;
            cumulative += share;
            progress.Advance((long)(share * steps));
            yield return new ReactivePathway(
                index,
                new StateList(nodes.Select(LabelOf)),
                Shown(flux / Model.LagTime),
                share,
                Math.Min(1, cumulative),
                TimeUnit
            )
            {
                Route = NodeNames.Join([.. nodes.Select(LabelOf)], " > "),
                IsDetermined = hasTotalFlux,
                Origin = this,
            };
            if (cumulative >= fraction - 1e-12)
                yield break;
        }
    }

    private static int[][] Partition(MarkovModel model, int[][] sets, RunContext run)
    {
        var repeated = sets.SelectMany(states => states)
            .CountBy(state => state)
            .Where(entry => entry.Value > 1)
            .Select(entry => entry.Key)
            .ToList();
        if (repeated.Count > 0)
        {
            throw EmmaException.Argument(
                "SetsOverlap",
                "A flux is coarse-grained onto sets that do not overlap, "
                    + $"but these states are in more than one: {Phrase.List(model.Index.LabelsAt(repeated))}."
            );
        }

        int[] rest = model.Chain.Complement(sets.SelectMany(states => states));
        if (rest.Length == 0)
            return sets;
        run.Warn(
            $"States that are in none of the sets form set {sets.Length}: {Phrase.List(model.Index.LabelsAt(rest))}."
        );
        return [.. sets, rest];
    }

    /// <summary>No part of an undetermined flux is determined.</summary>
    private double Shown(double flux) => hasTotalFlux ? flux : double.NaN;

    private int LabelOf(int node) => IsCoarseGrained ? node : Model.Index[node];

    private StateList LabelsOf(int[] states) => new(states.Select(state => LabelOf(nodeOf[state])).Distinct().Order());
}
