using static EmmaPS.VectorMath;

namespace EmmaPS;

/// <summary>MINRES (Paige and Saunders 1975), for a symmetric matrix that need not be definite.</summary>
internal static class MinimalResidual
{
    /// <summary>
    /// The x with A x ≈ b once the residual has fallen by the tolerance, or the best one after all iterations.
    /// </summary>
    /// <param name="precondition">Multiplies by a positive definite approximation of |A|⁻¹.</param>
    public static double[] Solve(
        Func<double[], double[]> multiply,
        Func<double[], double[]> precondition,
        double[] b,
        double tolerance,
        int iterations,
        RunContext run
    )
    {
        double[] x = new double[b.Length];
        double[] lanczos = b;
        double[] earlierLanczos = new double[b.Length];
        double[] direction = new double[b.Length];
        double[] earlierDirection = new double[b.Length];
        double[] smoothed = precondition(b);
        double norm = Math.Sqrt(Dot(smoothed, b));
        double earlierNorm = 1;
        double residual = norm;
        double goal = tolerance * norm;
        (double Cos, double Sin) rotation = (1, 0);
        (double Cos, double Sin) earlierRotation = (1, 0);
        for (int iteration = 0; iteration < iterations && Math.Abs(residual) > goal; iteration++)
        {
            run.ThrowIfCancelled();
            Scale(smoothed, 1 / norm);
            double[] next = multiply(smoothed);
            double diagonal = Dot(next, smoothed);
            AddScaled(next, -diagonal / norm, lanczos);
            AddScaled(next, -norm / earlierNorm, earlierLanczos);
            double[] nextSmoothed = precondition(next);
            double nextNorm = Math.Sqrt(Math.Max(0, Dot(nextSmoothed, next)));

            // Givens rotations keep a QR factorization of the tridiagonal Lanczos matrix up to date.
            double turned = rotation.Cos * diagonal - earlierRotation.Cos * rotation.Sin * norm;
            double pivot = double.Hypot(turned, nextNorm);
            if (!(pivot > 0))
                break;
            AddScaled(smoothed, -earlierRotation.Sin * norm, earlierDirection);
            AddScaled(smoothed, -(rotation.Sin * diagonal + earlierRotation.Cos * rotation.Cos * norm), direction);
            Scale(smoothed, 1 / pivot);
            earlierRotation = rotation;
            rotation = (turned / pivot, nextNorm / pivot);
            AddScaled(x, rotation.Cos * residual, smoothed);
            residual *= -rotation.Sin;

            earlierDirection = direction;
            direction = smoothed;
            smoothed = nextSmoothed;
            earlierLanczos = lanczos;
            lanczos = next;
            earlierNorm = norm;
            norm = nextNorm;
        }

        return x;
    }
}
