using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace EmmaPS;

/// <summary>
/// The centroid of a frame of x, y, z per atom, and the frame about it, in float64. Four atoms fill three vectors, as
/// xyzx, yzxy and zxyz, on every processor, so that all round alike.
/// </summary>
internal static class Centring
{
    private const int AtomsAtOnce = 4;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Double3 Centroid(ReadOnlySpan<float> frame)
    {
        int count = frame.Length / 3;
        int whole = count - count % AtomsAtOnce;
        var fours = MemoryMarshal.Cast<float, Vector128<float>>(frame[..(3 * whole)]);
        Vector256<double> xyzx = default;
        Vector256<double> yzxy = default;
        Vector256<double> zxyz = default;
        for (int i = 0; i < fours.Length; i += 3)
        {
            xyzx += Widen(fours[i]);
            yzxy += Widen(fours[i + 1]);
            zxyz += Widen(fours[i + 2]);
        }

        var sum = new Double3(xyzx[0], xyzx[1], xyzx[2]);
        sum += new Double3(xyzx[3], yzxy[0], yzxy[1]);
        sum += new Double3(yzxy[2], yzxy[3], zxyz[0]);
        sum += new Double3(zxyz[1], zxyz[2], zxyz[3]);
        for (int atom = whole; atom < count; atom++)
            sum += Double3.At(frame, atom);
        return sum / count;
    }

    /// <summary>Writes the positions about the centroid, and returns Σ|r|² of those before they are rounded.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Centre(ReadOnlySpan<float> frame, Span<float> centred)
    {
        var (x, y, z) = Centroid(frame);
        int whole = frame.Length - frame.Length % (3 * AtomsAtOnce);
        var fours = MemoryMarshal.Cast<float, Vector128<float>>(frame[..whole]);
        var results = MemoryMarshal.Cast<float, Vector128<float>>(centred[..whole]);
        Vector256<double> squares = default;
        for (int i = 0; i < fours.Length; i += 3)
        {
            var xyzx = Widen(fours[i]) - Vector256.Create(x, y, z, x);
            var yzxy = Widen(fours[i + 1]) - Vector256.Create(y, z, x, y);
            var zxyz = Widen(fours[i + 2]) - Vector256.Create(z, x, y, z);
            results[i] = Narrow(xyzx);
            results[i + 1] = Narrow(yzxy);
            results[i + 2] = Narrow(zxyz);
            squares += xyzx * xyzx + yzxy * yzxy + zxyz * zxyz;
        }

        double size = squares[0] + squares[1] + (squares[2] + squares[3]);
        for (int atom = whole / 3; atom < frame.Length / 3; atom++)
        {
            var r = Double3.At(frame, atom) - new Double3(x, y, z);
            r.ToVector3().CopyTo(centred[(3 * atom)..]);
            size += r.Dot(r);
        }

        return size;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<double> Widen(Vector128<float> four) => Vector256.WidenLower(four.ToVector256Unsafe());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<float> Narrow(Vector256<double> four) => Vector256.Narrow(four, four).GetLower();
}
