namespace EmmaPS;

/// <summary>
/// The equations of TRAM (Wu, Paul, Wehmeyer and Noé 2016). A node is a state in an ensemble that visited it; nodes are
/// numbered by state, then ensemble. Each has a free energy f and the multipliers v and R. The solution is the saddle
/// point of Σᵢⱼ cᵢⱼ ln(vᵢ e^fᵢ + vⱼ e^fⱼ) + Σₓ ln Σₖ Rₖ e^(fₖ − bₖ(x)) − Σ (v + R) − Σ M f, which is convex in f and
/// concave in v and R. M is a node's frames plus its counts out. A primal-dual interior-point method finds the saddle.
/// </summary>
internal sealed class TramEquations
{
    /// <summary>The barrier μ acts as a pseudocount. It starts at a tenth of a count.</summary>
    private const double FirstBarrier = 0.1;

    /// <summary>The barrier must have fallen to this negligible count before an estimate is called converged.</summary>
    private const double LastBarrier = 1e-12;

    /// <summary>
    /// Equations that hold this well are solved, even where the data leave a free energy undetermined.
    /// </summary>
    private const double Rounding = 1e-13;

    /// <summary>The ensembles that visited each state, ascending.</summary>
    private readonly int[][] members;

    /// <param name="counts">Over the states, one for each ensemble.</param>
    /// <param name="start">Free energies by state and ensemble.</param>
    public TramEquations(PooledFrames frames, IReadOnlyList<SparseMatrix> counts, DenseMatrix start)
    {
        Frames = frames;
        members = [.. frames.Visits.ToRows().Select(VisitingEnsembles)];
        (int State, int Ensemble)[] nodes =
        [
            .. members.SelectMany((ensembles, state) => ensembles.Select(k => (state, k))),
        ];
        FirstNodes = new int[members.Length + 1];
        foreach (var (state, ensembles) in members.Index())
            FirstNodes[state + 1] = FirstNodes[state] + ensembles.Length;
        var transitions = SparseMatrix.FromEntries(nodes.Length, counts.SelectMany(BetweenNodes));
        Pairs = transitions.Add(transitions.Transpose());
        Totals =
        [
            .. nodes.Zip(transitions.RowSums(), (node, leaving) => frames.Visits[node.State, node.Ensemble] + leaving),
        ];
        Energies = [.. nodes.Select(node => start[node.State, node.Ensemble])];

        // Half of the transition ends at a node go to v, and the rest of M to R.
        double[] ends = Pairs.RowSums();
        V = new TramMultipliers([.. ends.Select(count => Math.Max(0.5, count / 2))], Barrier);
        R = new TramMultipliers([.. Totals.Zip(ends, (total, count) => total - count / 2)], Barrier);
    }

    public PooledFrames Frames { get; }

    /// <summary>The first node of each state, and at the end the number of nodes.</summary>
    public int[] FirstNodes { get; }

    /// <summary>cᵢⱼ + cⱼᵢ between nodes.</summary>
    public SparseMatrix Pairs { get; }

    /// <summary>M.</summary>
    public double[] Totals { get; }

    /// <summary>f.</summary>
    public double[] Energies { get; }

    public TramMultipliers V { get; }

    public TramMultipliers R { get; }

    public double Barrier { get; private set; } = FirstBarrier;

    /// <summary>v of a state in an ensemble; 0 if it was not visited there.</summary>
    public double Multiplier(int state, int ensemble) =>
        Frames.Visits[state, ensemble] > 0 ? V.Values[NodeOf(state, ensemble)] : 0;

    /// <summary>What the frames of each state were drawn from, by the present estimate.</summary>
    public EnsembleMixture[] Mixtures() => [.. Enumerable.Range(0, members.Length).Select(MixtureOf)];

    /// <summary>The present estimate, for the counts that the equations were made with.</summary>
    public TramSolution Solution(SparseMatrix[] counts, RunContext run)
    {
        var mixtures = Mixtures();
        var energies = Frames.FreeEnergies(state => mixtures[state], run);
        return new TramSolution(
            counts,
            energies,
            DenseMatrix.Create(members.Length, counts.Length, Multiplier),
            mixtures
        );
    }

    /// <summary>
    /// Stops when a full step would change no difference of free energies by more than the tolerance.
    /// </summary>
    public (int Iterations, double Change, bool Converged) Solve(int maximumIteration, double tolerance, RunContext run)
    {
        const int UsualIterations = 20;
        using var progress = run.Begin("Solving the TRAM equations", Math.Min(maximumIteration, UsualIterations));
        double change = double.NaN;
        for (int iteration = 1; iteration <= maximumIteration; iteration++)
        {
            var step = TramStep.From(this, run);
            change = step.Energies.Max() - step.Energies.Min();
            if (!double.IsFinite(change))
                return (iteration, change, false);
            double descending = ReversibleLikelihood.DescendingLength(Spread(step.Energies));
            double stayingPositive = Math.Min(V.LongestStep(step.V, Barrier), R.LongestStep(step.R, Barrier));
            double length = Math.Min(descending, stayingPositive);
            VectorMath.AddScaled(Energies, length, step.Energies);
            V.Move(step.V, Barrier, length);
            R.Move(step.R, Barrier, length);
            if (Barrier == LastBarrier && (change <= tolerance || step.Residual <= Rounding))
                return (iteration, change, true);

            LowerBarrier(length);
            progress.Advance();
        }

        return (maximumIteration, change, false);
    }

    /// <summary>The frames that each two ensembles have in common, within states that both visited.</summary>
    public DenseMatrix EnsembleOverlap(RunContext run)
    {
        var mixtures = Mixtures();
        var overlap = new DenseMatrix(Frames.Biases.Length, Frames.Biases.Length);
        Frames.Overlaps(
            state => mixtures[state],
            (state, part) =>
            {
                foreach (var (row, k) in members[state].Index())
                {
                    foreach (var (column, l) in members[state].Index())
                        overlap[k, l] += part[row, column];
                }
            },
            run
        );
        return overlap;
    }

    private static int[] VisitingEnsembles(double[] visits) =>
        [.. Enumerable.Range(0, visits.Length).Where(k => visits[k] > 0)];

    private IEnumerable<MatrixEntry> BetweenNodes(SparseMatrix counts, int ensemble)
    {
        foreach (var entry in counts.Entries())
            yield return new MatrixEntry(NodeOf(entry.Row, ensemble), NodeOf(entry.Column, ensemble), entry.Value);
    }

    /// <summary>Σₖ Rₖ e^(fₖ − bₖ(x)) over the ensembles that visited a state.</summary>
    private EnsembleMixture MixtureOf(int state)
    {
        EnsembleBias[] biases = [.. members[state].Select(k => Frames.Biases[k])];
        var nodes = Enumerable.Range(FirstNodes[state], biases.Length);
        double[] logWeights = [.. nodes.Select(node => Energies[node] + Math.Log(R.Values[node]))];
        return new EnsembleMixture(biases, logWeights);
    }

    /// <summary>
    /// The barrier falls only after a long step, which shows that the estimate has kept up with it: to a half after
    /// more than half a step, and to a tenth after nearly a full one.
    /// </summary>
    private void LowerBarrier(double stepLength)
    {
        if (stepLength > 0.5)
        {
            double factor = stepLength > 0.9 ? 0.1 : 0.5;
            double reached = Math.Min(Barrier, (V.MeanProduct + R.MeanProduct) / 2);
            Barrier = Math.Max(LastBarrier, reached * factor);
        }
    }

    private int NodeOf(int state, int ensemble) => FirstNodes[state] + Array.BinarySearch(members[state], ensemble);

    /// <summary>The largest difference between two nodes that share a transition or a state.</summary>
    private double Spread(double[] step)
    {
        var acrossTransitions = Pairs.Entries().Select(pair => step[pair.Row] - step[pair.Column]);
        var byState = FirstNodes.Zip(FirstNodes[1..], (first, next) => step[first..next]);
        var withinStates = byState.Select(nodes => nodes.Max() - nodes.Min());
        return acrossTransitions.Concat(withinStates).Max();
    }
}
