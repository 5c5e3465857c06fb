using System.Runtime.CompilerServices;

namespace EmmaPS;

/// <summary>
/// The symmetric 4 × 4 matrix K of Horn (1987), given by the rows of S = Σ a ⊗ b. The unit quaternion q that maximizes
/// qᵀKq turns the points a onto the points b.
/// </summary>
internal readonly record struct QuaternionKey(Double3 X, Double3 Y, Double3 Z)
{
    /// <summary>Newton's method needs far fewer; after these, Jacobi rotations take over.</summary>
    private const int MostNewtonSteps = 50;

    /// <summary>Convergence is quadratic, so after a relative step this small the root is exact to rounding.</summary>
    private const double LastNewtonStep = 1e-9;

    /// <summary>
    /// A slope below this share of λ³ shows a nearly double root, which linear structures have. The polynomial keeps
    /// only half the digits there.
    /// </summary>
    private const double LeastSlope = 0.05;

    /// <summary>
    /// Jacobi sweeps converge quadratically, so this only ends the work on numbers that are not finite.
    /// </summary>
    private const int MostSweeps = 30;

    /// <summary>An element below this share of |S| is rounding.</summary>
    private const double Rounding = 1e-15;

    /// <summary>Newton's method on the characteristic polynomial, falling from <paramref name="upperBound"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double LargestEigenvalue(double upperBound)
    {
        // det(K − λ) = λ⁴ − 2|S|²λ² − 8 det(S) λ + |S|⁴ − 4|cof S|², in Frobenius norms.
        Double3 yz = Y.Cross(Z);
        Double3 zx = Z.Cross(X);
        Double3 xy = X.Cross(Y);
        double norm = X.Dot(X) + Y.Dot(Y) + Z.Dot(Z);
        double c2 = -2 * norm;
        double c1 = -8 * X.Dot(yz);
        double c0 = norm * norm - 4 * (yz.Dot(yz) + zx.Dot(zx) + xy.Dot(xy));
        double root = Math.Min(upperBound, Math.Sqrt(3 * norm));
        for (int iteration = 0; iteration < MostNewtonSteps; iteration++)
        {
            double square = root * root;
            double slope = (4 * square + 2 * c2) * root + c1;
            if (slope <= LeastSlope * square * root)
                break;
            double value = ((square + c2) * root + c1) * root + c0;
            double step = value / slope;
            root -= step;
            if (Math.Abs(step) <= LastNewtonStep * root)
                return root;
        }

        return Diagonalize(stackalloc double[4]);
    }

    /// <summary>The rows of the best rotation matrix.</summary>
    public (Double3 X, Double3 Y, Double3 Z) Rotation()
    {
        Span<double> quaternion = stackalloc double[4];
        Diagonalize(quaternion);
        var (w, x, y, z) = (quaternion[0], quaternion[1], quaternion[2], quaternion[3]);
        return (
            new Double3(1 - 2 * (y * y + z * z), 2 * (x * y - w * z), 2 * (x * z + w * y)),
            new Double3(2 * (x * y + w * z), 1 - 2 * (x * x + z * z), 2 * (y * z - w * x)),
            new Double3(2 * (x * z - w * y), 2 * (y * z + w * x), 1 - 2 * (x * x + y * y))
        );
    }

    /// <summary>
    /// The largest eigenvalue and its vector by Jacobi rotations, which lose nothing at equal eigenvalues and allocate
    /// nothing.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Diagonalize(Span<double> eigenvector)
    {
        // K row by row: element (p, q) is k[4p + q], so the diagonal is k[5p].
        Span<double> k =
        [
            X.X + Y.Y + Z.Z,
            Y.Z - Z.Y,
            Z.X - X.Z,
            X.Y - Y.X,
            Y.Z - Z.Y,
            X.X - Y.Y - Z.Z,
            X.Y + Y.X,
            Z.X + X.Z,
            Z.X - X.Z,
            X.Y + Y.X,
            Y.Y - X.X - Z.Z,
            Y.Z + Z.Y,
            X.Y - Y.X,
            Z.X + X.Z,
            Y.Z + Z.Y,
            Z.Z - X.X - Y.Y,
        ];
        Span<double> vectors = [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1];
        double negligible = Rounding * Math.Sqrt(X.Dot(X) + Y.Dot(Y) + Z.Dot(Z));
        bool changed = true;
        for (int sweep = 0; changed && sweep < MostSweeps; sweep++)
        {
            changed = false;
            for (int p = 0; p < 3; p++)
            {
                for (int q = p + 1; q < 4; q++)
                {
                    if (Math.Abs(k[4 * p + q]) <= negligible)
                        continue;
                    double theta = (k[5 * q] - k[5 * p]) / (2 * k[4 * p + q]);
                    double tangent = Math.CopySign(1, theta) / (Math.Abs(theta) + Math.Sqrt(theta * theta + 1));
                    double cosine = 1 / Math.Sqrt(tangent * tangent + 1);
                    double sine = tangent * cosine;
                    Rotate(k, 4 * p, 4 * q, 1, cosine, sine);
                    Rotate(k, p, q, 4, cosine, sine);
                    Rotate(vectors, 4 * p, 4 * q, 1, cosine, sine);
                    changed = true;
                }
            }
        }

        int best = 0;
        for (int i = 1; i < 4; i++)
        {
            if (k[5 * i] > k[5 * best])
                best = i;
        }

        vectors.Slice(4 * best, 4).CopyTo(eigenvector);
        return k[5 * best];
    }

    /// <summary>Mixes two rows (step 1) or two columns (step 4).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Rotate(Span<double> matrix, int p, int q, int step, double cosine, double sine)
    {
        for (int i = 0; i < 4 * step; i += step)
        {
            double first = matrix[p + i];
            double second = matrix[q + i];
            matrix[p + i] = cosine * first - sine * second;
            matrix[q + i] = sine * first + cosine * second;
        }
    }
}
