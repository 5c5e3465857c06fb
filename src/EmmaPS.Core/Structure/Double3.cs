using System.Numerics;
using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace EmmaPS;

/// <summary>A position or displacement in float64, where <see cref="Vector3"/> would round too early.</summary>
internal readonly record struct Double3(double X, double Y, double Z)
{
    [MethodImpl(AggressiveInlining)]
    public static Double3 operator +(Double3 u, Double3 v) => new(u.X + v.X, u.Y + v.Y, u.Z + v.Z);

    [MethodImpl(AggressiveInlining)]
    public static Double3 operator -(Double3 u, Double3 v) => new(u.X - v.X, u.Y - v.Y, u.Z - v.Z);

    [MethodImpl(AggressiveInlining)]
    public static Double3 operator *(double factor, Double3 u) => new(factor * u.X, factor * u.Y, factor * u.Z);

    [MethodImpl(AggressiveInlining)]
    public static Double3 operator /(Double3 u, double divisor) => new(u.X / divisor, u.Y / divisor, u.Z / divisor);

    /// <summary>One atom of a frame that holds x, y, z per atom.</summary>
    [MethodImpl(AggressiveInlining)]
    public static Double3 At(ReadOnlySpan<float> frame, int atom) =>
        new(frame[3 * atom], frame[3 * atom + 1], frame[3 * atom + 2]);

    [MethodImpl(AggressiveInlining)]
    public static Double3 From(Vector3 u) => new(u.X, u.Y, u.Z);

    [MethodImpl(AggressiveInlining)]
    public Vector3 ToVector3() => new((float)X, (float)Y, (float)Z);

    [MethodImpl(AggressiveInlining)]
    public double Dot(Double3 v) => X * v.X + Y * v.Y + Z * v.Z;

    [MethodImpl(AggressiveInlining)]
    public Double3 Cross(Double3 v) => new(Y * v.Z - Z * v.Y, Z * v.X - X * v.Z, X * v.Y - Y * v.X);
}
