namespace EmmaPS;

/// <summary>
/// Solves A x = b for A = diag(W·1 + leak) − W with W, leak ≥ 0: the equations of committors, passage times and
/// stationary distributions, and graph Laplacians. Elimination is exact but fills in on densely linked graphs;
/// iteration is quick on those but slow on long chains, and needs help to cross barriers. Each is the other's fallback.
/// </summary>
internal sealed class ChainSolver
{
    /// <summary>About a second of elimination.</summary>
    private const double CheapElimination = 2e9;

    /// <summary>On a graph with more links, the ordering alone costs more than iterating.</summary>
    private const int MostLinksToOrder = 2_000_000;

    /// <summary>Iteration crosses a barrier up to this ratio of flows with no harm to its accuracy.</summary>
    private const double LowBarrier = 1e4;

    /// <summary>Fewer states are eliminated within a millisecond, however they are linked.</summary>
    private const int ManyStates = 200;

    /// <summary>With this many links per state, the factors are nearly dense and iteration needs few steps.</summary>
    private const int ManyLinks = 20;

    private readonly bool isWellLinked;
    private readonly Lazy<StateElimination?> cheapFactors;
    private readonly Lazy<StateElimination?> anyFactors;
    private readonly Lazy<IteratedSystem> iterated;
    private readonly Lazy<int[]> anchors;
    private readonly Lazy<AnchoredSystem?> anchored;

    public ChainSolver(SparseMatrix weights, double[] leak, bool symmetric, RunContext run)
    {
        isWellLinked =
            symmetric && weights.Size >= ManyStates && weights.Values.Length >= (long)ManyLinks * weights.Size;
        cheapFactors = new(() =>
            weights.Values.Length > MostLinksToOrder
                ? null
                : StateElimination.TryCreate(weights, leak, CheapElimination, run)
        );
        anyFactors = new(() => StateElimination.TryCreate(weights, leak, double.PositiveInfinity, run));
        iterated = new(() => new IteratedSystem(weights, leak, symmetric, run));
        anchors = new(() => Basins.Anchors(weights, leak, LowBarrier));
        anchored = new(() =>
            anchors.Value.Length == 0 ? null : new AnchoredSystem(weights, leak, anchors.Value, symmetric, run)
        );
    }

    /// <summary>Whether the system is cheap enough for <see cref="Solve"/> to eliminate it.</summary>
    public bool IsDirect => cheapFactors.Value is not null;

    /// <summary>The system on <paramref name="interior"/> (ascending), with all other states absorbing.</summary>
    public static ChainSolver Absorbing(SparseMatrix weights, int[] interior, bool symmetric, RunContext run)
    {
        double[] outside = [.. Enumerable.Repeat(1.0, weights.Size)];
        foreach (int state in interior)
            outside[state] = 0;
        double[] leak = weights.Multiply(outside);
        return new ChainSolver(weights.Submatrix(interior), [.. interior.Select(state => leak[state])], symmetric, run);
    }

    /// <summary>A connected graph Laplacian, tied down at its heaviest state. Every b must sum to zero.</summary>
    public static ChainSolver Laplacian(SparseMatrix weights, RunContext run)
    {
        double[] degrees = weights.RowSums();
        double[] leak = new double[weights.Size];
        int heaviest = Array.IndexOf(degrees, degrees.Max());
        leak[heaviest] = degrees[heaviest];
        return new ChainSolver(weights, leak, symmetric: true, run);
    }

    /// <summary>
    /// x with A x = b, or with Aᵀ x = b. For b ≥ 0, its smallest entries are as accurate as its largest.
    /// </summary>
    public double[] Solve(double[] b, bool transposed = false) =>
        cheapFactors.Value?.Solve(b, transposed) ?? SolveLarge(b, transposed);

    /// <summary>
    /// The same where there are only one or two b, so that factors would not pay. W must be flows, to show the
    /// barriers.
    /// </summary>
    public double[] SolveOnce(double[] b, bool transposed = false)
    {
        double[]? solved = isWellLinked && anchors.Value.Length == 0 ? iterated.Value.Solve(b, transposed) : null;
        return solved ?? Solve(b, transposed);
    }

    /// <summary>
    /// The same for a system that is known to be costly to eliminate. W must be flows, to show the barriers.
    /// </summary>
    public double[] SolveLarge(double[] b, bool transposed = false)
    {
        if (anyFactors.IsValueCreated)
            return Eliminate(b, transposed);
        double[]? solved = anchored.Value is null
            ? iterated.Value.Solve(b, transposed)
            : anchored.Value.Solve(b, transposed);
        return solved ?? Eliminate(b, transposed);
    }

    /// <summary>
    /// Iterates until the residual has fallen by <paramref name="tolerance"/>, and eliminates only if that fails.
    /// </summary>
    public double[] SolveByIteration(double[] b, double tolerance, int iterations, bool transposed = false)
    {
        if (anyFactors.IsValueCreated)
            return Eliminate(b, transposed);
        return iterated.Value.SolveRoughly(b, tolerance, iterations, transposed) ?? Eliminate(b, transposed);
    }

    private double[] Eliminate(double[] b, bool transposed) =>
        anyFactors.Value?.Solve(b, transposed)
        ?? throw EmmaException.Limit(
            "NotConverged",
            $"The linear equations on {b.Length:N0} states did not converge, "
                + "and solving them directly needs more memory than there is. Use fewer states or a longer lag."
        );
}
