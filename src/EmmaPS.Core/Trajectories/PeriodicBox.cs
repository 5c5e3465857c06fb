using System.Numerics;

namespace EmmaPS;

/// <summary>The three cell vectors of one frame, in nm. The default, all zeros, means that there is no box.</summary>
internal readonly record struct PeriodicBox(Vector3 A, Vector3 B, Vector3 C)
{
    public bool IsPeriodic => Vector3.Dot(A, Vector3.Cross(B, C)) != 0;

    /// <summary>
    /// A along x and B in the xy plane. Angles in degrees: α between B and C, β between A and C, γ between A and B.
    /// </summary>
    public static PeriodicBox FromLengthsAndAngles(
        double a,
        double b,
        double c,
        double alpha,
        double beta,
        double gamma
    )
    {
        double cosAlpha = double.CosPi(alpha / 180);
        double cosBeta = double.CosPi(beta / 180);
        var (sinGamma, cosGamma) = double.SinCosPi(gamma / 180);

        // The direction of C is the unit vector (cos β, y, z).
        double y = (cosAlpha - cosBeta * cosGamma) / sinGamma;
        double z = Math.Sqrt(1 - cosBeta * cosBeta - y * y);
        return new PeriodicBox(
            new Vector3((float)a, 0, 0),
            new Vector3((float)(b * cosGamma), (float)(b * sinGamma), 0),
            new Vector3((float)(c * cosBeta), (float)(c * y), (float)(c * z))
        );
    }

    /// <summary>α, β and γ in degrees.</summary>
    public (double Alpha, double Beta, double Gamma) Angles => (Between(B, C), Between(A, C), Between(A, B));

    private static double Between(Vector3 u, Vector3 v) =>
        double.Atan2Pi(Vector3.Cross(u, v).Length(), Vector3.Dot(u, v)) * 180;
}
