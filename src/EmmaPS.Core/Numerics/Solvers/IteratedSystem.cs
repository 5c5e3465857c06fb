using System.Runtime.CompilerServices;

namespace EmmaPS;

/// <summary>
/// The equations of <see cref="ChainSolver"/>, solved by Krylov iteration. No solution is given out before its
/// residual has been computed afresh and compared with the right-hand side; a failure is null.
/// </summary>
internal sealed class IteratedSystem
{
    /// <summary>
    /// The share of the right-hand side that an accurate solution first aims to leave as its residual.
    /// </summary>
    private const double FirstTolerance = 1e-13;

    /// <summary>Rounding may keep the true residual above the tolerance, but not above this share.</summary>
    private const double LargestResidual = 1e-6;

    /// <summary>In an accurate solution, each equation holds to this share of its own terms.</summary>
    private const double EquationTolerance = 1e-11;

    /// <summary>
    /// A correction cuts the worst error to this share of what is allowed, so that one is usually enough.
    /// </summary>
    private const double CorrectionMargin = 1e-2;

    /// <summary>Each correction gains up to 13 orders of magnitude, so these span the range of a double.</summary>
    private const int MostCorrections = 30;

    private const int MostIterations = 20_000;

    private readonly RunContext run;
    private readonly bool symmetric;

    /// <summary>D^-½, for Jacobi preconditioning: D^-½ A D^-½ = I − M.</summary>
    private readonly double[] scale;

    /// <summary>M.</summary>
    private readonly SparseMatrix matrix;

    private readonly Lazy<SparseMatrix> transpose;
    private readonly CoarseCorrection? coarse;

    public IteratedSystem(SparseMatrix weights, double[] leak, bool symmetric, RunContext run)
    {
        this.run = run;
        this.symmetric = symmetric;
        var between = weights.WithoutDiagonal();
        scale = [.. between.RowSums().Select((sum, i) => 1 / Math.Sqrt(sum + leak[i]))];
        matrix = between.ScaleBothSides(scale, scale);
        transpose = new(() => symmetric ? matrix : matrix.Transpose());
        coarse = symmetric ? CoarseCorrection.TryCreate(weights, leak, scale, matrix, run) : null;
    }

    /// <summary>An x whose residual is the given share of b.</summary>
    public double[]? SolveRoughly(double[] b, double tolerance, int iterations, bool transposed)
    {
        var system = transposed ? transpose.Value : matrix;
        double[]? x = Iterate(system, Scaled(b), tolerance, iterations);
        return x is null ? null : Scaled(x);
    }

    /// <summary>
    /// An x that satisfies every single equation, so that entries many orders of magnitude below the largest are
    /// accurate too. That holds only if no high barrier lies between a state and the leaks.
    /// </summary>
    public double[]? Solve(double[] b, bool transposed)
    {
        var system = transposed ? transpose.Value : matrix;
        double[] right = Scaled(b);
        double[] x = new double[b.Length];
        double[] unmet = right;
        double tolerance = FirstTolerance;
        for (int round = 0; round <= MostCorrections; round++)
        {
            double[]? correction = Iterate(system, unmet, tolerance, MostIterations);
            if (correction is null)
                return null;
            VectorMath.AddScaled(x, 1, correction);
            (unmet, double worst) = UnmetResidual(system, right, x);
            if (worst <= EquationTolerance)
                return Scaled(x);
            tolerance = CorrectionMargin * EquationTolerance / worst;
        }

        return null;
    }

    /// <summary>
    /// The residual, and its largest share of the terms of an equation. Equations that hold get a zero, so that the
    /// rounding of large terms does not hide the errors of small ones.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static (double[] Residual, double Worst) UnmetResidual(SparseMatrix system, double[] b, double[] x)
    {
        double[] residual = Residual(system, b, x);
        double[] neighbours = system.Multiply(Array.ConvertAll(x, Math.Abs));
        double worst = 0;
        for (int i = 0; i < x.Length; i++)
        {
            double terms = Math.Abs(b[i]) + Math.Abs(x[i]) + neighbours[i];
            double share = double.IsNormal(residual[i]) ? Math.Abs(residual[i]) / terms : 0;
            worst = Math.Max(worst, share);
            if (share <= CorrectionMargin * EquationTolerance)
                residual[i] = 0;
        }

        return (residual, worst);
    }

    /// <summary>b − (I − M) x.</summary>
    private static double[] Residual(SparseMatrix system, double[] b, double[] x)
    {
        double[] residual = system.Multiply(x);
        VectorMath.AddScaled(residual, -1, x);
        VectorMath.AddScaled(residual, 1, b);
        return residual;
    }

    private double[]? Iterate(SparseMatrix system, double[] b, double tolerance, int iterations)
    {
        double[] x = new double[b.Length];
        double largest = 0;
        foreach (double value in b)
            largest = Math.Max(largest, Math.Abs(value));
        if (largest == 0 || double.IsSubnormal(largest))
            return x;

        // Scaling by a power of two is exact, and keeps squares within range.
        double unit = Math.ScaleB(1, Math.ILogB(largest));
        double[] right = [.. b];
        VectorMath.Scale(right, 1 / unit);
        bool converged = symmetric
            ? IterativeSolvers.ConjugateGradients(system, coarse, right, x, tolerance, iterations, run)
            : IterativeSolvers.BiCgStab(system, right, x, tolerance, iterations, run);
        double allowed = (tolerance + LargestResidual) * VectorMath.Norm(right);
        bool isSolved = converged && VectorMath.Norm(Residual(system, right, x)) <= allowed;
        VectorMath.Scale(x, unit);
        return isSolved ? x : null;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double[] Scaled(double[] vector)
    {
        var scaled = new double[vector.Length];
        for (int i = 0; i < scaled.Length; i++)
            scaled[i] = vector[i] * scale[i];
        return scaled;
    }
}
