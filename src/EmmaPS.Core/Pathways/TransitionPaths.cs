namespace EmmaPS;

/// <summary>Transition path theory on one chain (Metzner et al. 2009; Noé et al. 2009). Fluxes are per step.</summary>
internal sealed class TransitionPaths
{
    /// <summary>A committor this far outside 0 to 1 is rounding; one further out shows a failure.</summary>
    private const double Rounding = 1e-6;

    /// <summary>One step changes a solved stationary probability by less than this share.</summary>
    private const double StationaryTolerance = 1e-10;

    private readonly Reaction reaction;

    public TransitionPaths(MarkovChain chain, Reaction reaction, RunContext run)
    {
        Chain = chain;
        this.reaction = reaction;
        Forward = chain.Indicator(reaction.Target);
        Backward = chain.Indicator(reaction.Source);

        // In terms of the flows πᵢ pᵢⱼ, the equations of the time-reversed chain are the transpose of the forward ones.
        var flows = chain.Flows();
        int[] interior = chain.Complement([.. reaction.Source, .. reaction.Target]);
        var solver = ChainSolver.Absorbing(flows, interior, chain.IsReversible, run);
        void Fill(double[] committor, ChainSolver equations, double[] boundaryFlow, bool transposed)
        {
            double[] solved = equations.SolveOnce([.. interior.Select(state => boundaryFlow[state])], transposed);
            foreach (var (i, state) in interior.Index())
                committor[state] = AsProbability(solved[i]);
        }

        Fill(Forward, solver, flows.Multiply(Forward), transposed: false);
        if (IsStationary(chain))
        {
            Fill(Backward, solver, flows.LeftMultiply(Backward), transposed: true);
        }
        else
        {
            // A distribution that the user gave may not balance the flows, and the transpose is then no chain.
            var reversed = ChainSolver.Absorbing(flows.Transpose(), interior, symmetric: false, run);
            Fill(Backward, reversed, flows.LeftMultiply(Backward), transposed: false);
        }

        double[] onward = flows.Multiply(Forward);
        TotalFlux = reaction.Source.Sum(state => onward[state]);
        Rate = TotalFlux / VectorMath.Dot(chain.Stationary, Backward);
    }

    public MarkovChain Chain { get; }

    /// <summary>q⁺: the probability of reaching the target before the source.</summary>
    public double[] Forward { get; }

    /// <summary>q⁻: the probability of having left the source more recently than the target.</summary>
    public double[] Backward { get; }

    public double TotalFlux { get; }

    /// <summary>F / Σ πᵢ qᵢ⁻.</summary>
    public double Rate { get; }

    /// <summary>
    /// fᵢⱼ = πᵢ qᵢ⁻ pᵢⱼ qⱼ⁺ summed onto nodes, where state i belongs to node <paramref name="nodeOf"/>[i].
    /// </summary>
    public FluxNetwork Network(int[] nodeOf, int nodeCount)
    {
        var fluxes = Chain.Flows().ScaleBothSides(Backward, Forward).WithoutDiagonal();
        double[] leaving = fluxes.RowSums();
        double[] arriving = fluxes.Transpose().RowSums();
        double[] supply = new double[nodeCount];
        double[] demand = new double[nodeCount];
        foreach (int state in reaction.Source)
            supply[nodeOf[state]] += leaving[state];
        foreach (int state in reaction.Target)
            demand[nodeOf[state]] += arriving[state];
        return new FluxNetwork(fluxes.Lump(nodeOf, nodeCount, withinGroups: false), supply, demand);
    }

    private static bool IsStationary(MarkovChain chain)
    {
        double[] later = chain.Matrix.LeftMultiply(chain.Stationary);
        return later.Zip(chain.Stationary).All(pair => Math.Abs(pair.First / pair.Second - 1) <= StationaryTolerance);
    }

    private static double AsProbability(double committor)
    {
        if (committor is >= -Rounding and <= 1 + Rounding)
            return Math.Clamp(committor, 0, 1);
        throw EmmaException.Limit(
            "NotConverged",
            $"The committor equations gave {committor:G4}, which is no probability: the flows of the model span more "
                + "than a double can resolve. Leave out the rarest states, or use a longer lag."
        );
    }
}
