using System.Runtime.CompilerServices;
using static EmmaPS.VectorMath;

namespace EmmaPS;

/// <summary>
/// Krylov solvers for (I − M) x = b. Each improves x from zero and tells whether the residual fell by the tolerance.
/// </summary>
internal static class IterativeSolvers
{
    /// <summary>A product of vectors or with the matrix is uncertain by about this share of its factors.</summary>
    private const double Rounding = 1e-14;

    /// <summary>The share of b that rounding may add to the residual of a solution.</summary>
    private const double LargestRoundingShare = 1e-6;

    /// <summary>Conjugate gradients (Hestenes and Stiefel 1952), for a symmetric M.</summary>
    public static bool ConjugateGradients(
        SparseMatrix m,
        CoarseCorrection? preconditioner,
        double[] b,
        double[] x,
        double tolerance,
        int iterations,
        RunContext run
    )
    {
        double[] residual = [.. b];
        double[] direction = new double[b.Length];
        double[] image = new double[b.Length];
        double[] corrected = preconditioner is null ? residual : new double[b.Length];
        double square = Dot(b, b);
        double goal = tolerance * tolerance * square;
        double previous = double.PositiveInfinity;
        for (int iteration = 0; iteration < iterations && square > goal; iteration++)
        {
            preconditioner?.Apply(residual, corrected);
            double overlap = Dot(residual, corrected);
            Scale(direction, overlap / previous);
            AddScaled(direction, 1, corrected);
            Apply(m, direction, image, run);
            double curvature = Dot(direction, image);
            if (!(curvature > 0))
                return false;
            AddScaled(x, overlap / curvature, direction);
            AddScaled(residual, -overlap / curvature, image);
            previous = overlap;
            square = Dot(residual, residual);
        }

        return square <= goal;
    }

    /// <summary>
    /// BiCGSTAB (van der Vorst 1992), started afresh from the true residual whenever it ends or breaks down.
    /// </summary>
    public static bool BiCgStab(
        SparseMatrix m,
        double[] b,
        double[] x,
        double tolerance,
        int iterations,
        RunContext run
    )
    {
        double[] residual = new double[b.Length];
        double[] image = new double[b.Length];
        double[] residualImage = new double[b.Length];
        double goal = tolerance * Norm(b);
        while (true)
        {
            Apply(m, x, residual, run);
            Scale(residual, -1);
            AddScaled(residual, 1, b);

            // The true residual cannot fall below the rounding error of the product. Where that error is not small
            // beside b, x has diverged or the system is too near to singular.
            double roundingError = Rounding * Norm(x);
            if (Norm(residual) <= goal + roundingError)
                return Norm(residual) <= goal + LargestRoundingShare * Norm(b);
            if (iterations <= 0 || !double.IsFinite(Norm(residual)))
                return false;
            double[] shadow = [.. residual];
            double[] direction = [.. residual];
            double rho = Dot(shadow, residual);
            while (iterations > 0)
            {
                iterations--;
                Apply(m, direction, image, run);
                double alpha = rho / Dot(shadow, image);
                if (!double.IsFinite(alpha))
                    break;
                AddScaled(x, alpha, direction);
                AddScaled(residual, -alpha, image);
                Apply(m, residual, residualImage, run);
                double omega = Dot(residualImage, residual) / Dot(residualImage, residualImage);
                if (!double.IsNormal(omega))
                    break;
                AddScaled(x, omega, residual);
                AddScaled(residual, -omega, residualImage);
                double previous = rho;
                rho = Dot(shadow, residual);
                if (Norm(residual) <= goal || Math.Abs(rho) < Rounding * Norm(shadow) * Norm(residual))
                    break;
                AddScaled(direction, -omega, image);
                Scale(direction, rho / previous * alpha / omega);
                AddScaled(direction, 1, residual);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Apply(SparseMatrix m, double[] x, double[] result, RunContext run)
    {
        m.Multiply(x, result, run);
        for (int i = 0; i < x.Length; i++)
            result[i] = x[i] - result[i];
    }
}
