using System.Runtime.CompilerServices;
using static EmmaPS.VectorMath;

namespace EmmaPS;

/// <summary>
/// Krylov solvers for (I − M) x = b. Each improves x from zero and tells whether the residual fell by the tolerance.
/// </summary>
internal static class IterativeSolvers
{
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
        double[] residual = [.. b],
            direction = new double[b.Length],
            image = new double[b.Length],
            corrected = preconditioner is null ? residual : new double[b.Length];
        double square = Dot(b, b),
            goal = tolerance * tolerance * square,
            previous = double.PositiveInfinity;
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
            (previous, square) = (overlap, Dot(residual, residual));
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
        double[] residual = new double[b.Length],
            image = new double[b.Length],
            second = new double[b.Length];
        double goal = tolerance * Norm(b);
        while (true)
        {
            Apply(m, x, residual, run);
            Scale(residual, -1);
            AddScaled(residual, 1, b);

            // The true residual cannot fall below the rounding error of the product.
            if (Norm(residual) <= goal + 1e-14 * Norm(x))
                return true;
            if (iterations <= 0 || !double.IsFinite(Norm(residual)))
                return false;
            double[] shadow = [.. residual],
                direction = [.. residual];
            double rho = Dot(shadow, residual);
            while (iterations-- > 0)
            {
                Apply(m, direction, image, run);
                double alpha = rho / Dot(shadow, image);
                if (!double.IsFinite(alpha))
                    break;
                AddScaled(x, alpha, direction);
                AddScaled(residual, -alpha, image);
                Apply(m, residual, second, run);
                double omega = Dot(second, residual) / Dot(second, second);
                if (!double.IsNormal(omega))
                    break;
                AddScaled(x, omega, residual);
                AddScaled(residual, -omega, second);
                double previous = rho;
                rho = Dot(shadow, residual);
                if (Norm(residual) <= goal || Math.Abs(rho) < 1e-14 * Norm(shadow) * Norm(residual))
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
