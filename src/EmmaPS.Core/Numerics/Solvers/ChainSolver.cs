namespace EmmaPS;

/// <summary>
/// Solves A x = b for A = diag(W·1 + leak) − W with W, leak ≥ 0: the equations of committors, passage times and
/// stationary distributions, and graph Laplacians. Elimination is exact but fills in on densely linked graphs;
/// iteration is quick on those but slow on long chains. Each is the other's fallback.
/// </summary>
internal sealed class ChainSolver
{
    /// <summary>About a second of elimination.</summary>
    private const double CheapElimination = 2e9;

    /// <summary>On a graph with more links, the ordering alone costs more than iterating.</summary>
    private const int MostLinksToOrder = 2_000_000;

    private readonly RunContext run;
    private readonly bool symmetric;
    private readonly Lazy<StateElimination?> cheapFactors;
    private readonly Lazy<StateElimination?> anyFactors;
    private readonly Lazy<(double[] Scale, SparseMatrix Matrix)> scaled;
    private readonly Lazy<CoarseCorrection?> coarse;

    public ChainSolver(SparseMatrix weights, double[] leak, bool symmetric, RunContext run)
    {
        this.run = run;
        this.symmetric = symmetric;

        cheapFactors = new(() =>
            weights.Values.Length > MostLinksToOrder
                ? null
                : StateElimination.TryCreate(weights, leak, CheapElimination, run)
        );
        anyFactors = new(() => StateElimination.TryCreate(weights, leak, double.PositiveInfinity, run));
        scaled = new(() =>
        {
            // D^-½ A D^-½ = I − M, which is Jacobi preconditioning.
            var between = weights.WithoutDiagonal();
            double[] scale = [.. between.RowSums().Select((sum, i) => 1 / Math.Sqrt(sum + leak[i]))];
            return (scale, between.ScaleBothSides(scale, scale));
        });
        coarse = new(() => CoarseCorrection.TryCreate(weights, leak, scaled.Value.Scale, scaled.Value.Matrix, run));
    }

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

    /// <summary>x with A x = b, or with Aᵀ x = b, as accurately as the size allows.</summary>
    public double[] Solve(double[] b, bool transposed = false) =>
        cheapFactors.Value?.Solve(b, transposed)
        ?? SolveByIteration(b, tolerance: 1e-13, iterations: 20_000, transposed);

    /// <summary>
    /// Iterates until the residual has fallen by <paramref name="tolerance"/>, and eliminates only if that fails.
    /// </summary>
    public double[] SolveByIteration(double[] b, double tolerance, int iterations, bool transposed = false)
    {
        if (!anyFactors.IsValueCreated)
        {
            var (scale, matrix) = scaled.Value;
            double[] right = [.. b.Select((value, i) => value * scale[i])];
            double[] x = new double[b.Length];
            var system = transposed && !symmetric ? matrix.Transpose() : matrix;
            bool solved = symmetric
                ? IterativeSolvers.ConjugateGradients(system, coarse.Value, right, x, tolerance, iterations, run)
                : IterativeSolvers.BiCgStab(system, right, x, tolerance, iterations, run);
            if (solved)
                return [.. x.Select((value, i) => value * scale[i])];
        }

        return anyFactors.Value?.Solve(b, transposed)
            ?? throw EmmaException.Limit(
                "NotConverged",
                $"The linear equations on {b.Length:N0} states did not converge, "
                    + "and solving them directly needs more memory than there is. Use fewer states or a longer lag."
            );
    }
}
