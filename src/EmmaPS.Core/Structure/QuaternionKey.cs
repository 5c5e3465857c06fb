using System.Runtime.CompilerServices;

namespace EmmaPS;

/// <summary>
/// The symmetric 4 × 4 matrix K of Horn (1987), given by the rows of S = Σ a ⊗ b. The unit quaternion q that maximizes
/// qᵀKq turns the points a onto the points b.
/// </summary>
internal readonly record struct QuaternionKey(Double3 X, Double3 Y, Double3 Z)
{
    /// <summary>Newton's method on the characteristic polynomial, falling from <paramref name="upperBound"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double LargestEigenvalue(double upperBound)
    {
        // det(K − λ) = λ⁴ − 2|S|²λ² − 8 det(S) λ + |S|⁴ − 4|cof S|², in Frobenius norms.
        Double3 yz = Y.Cross(Z),
            zx = Z.Cross(X),
            xy = X.Cross(Y);
        double norm = X.Dot(X) + Y.Dot(Y) + Z.Dot(Z);
        double c2 = -2 * norm,
            c1 = -8 * X.Dot(yz),
            c0 = norm * norm - 4 * (yz.Dot(yz) + zx.Dot(zx) + xy.Dot(xy));
        double root = Math.Min(upperBound, Math.Sqrt(3 * norm));
        for (int iteration = 0; iteration < 50; iteration++)
        {
            double square = root * root,
                slope = (4 * square + 2 * c2) * root + c1;

            // Near a double root, which linear structures have, the polynomial keeps only half the digits.
            if (slope <= 0.05 * square * root)
                break;
            double step = (((square + c2) * root + c1) * root + c0) / slope;
            root -= step;
            if (Math.Abs(step) <= 1e-9 * root)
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
        double negligible = 1e-15 * Math.Sqrt(X.Dot(X) + Y.Dot(Y) + Z.Dot(Z));
        bool changed = true;
        for (int sweep = 0; changed && sweep < 30; sweep++)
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
                    double cosine = 1 / Math.Sqrt(tangent * tangent + 1),
                        sine = tangent * cosine;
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
        for (int i = 0; i < 4; i++, p += step, q += step)
            (matrix[p], matrix[q]) = (cosine * matrix[p] - sine * matrix[q], sine * matrix[p] + cosine * matrix[q]);
    }
}
