using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace EmmaPS;

/// <summary>
/// The RMSD of two structures after the best translation and proper rotation, by the quaternion characteristic
/// polynomial (Theobald 2005). Call <see cref="Centre(ReadOnlySpan{float})"/> once per frame, then
/// <see cref="Between(ReadOnlySpan{double}, ReadOnlySpan{double})"/> for any pairs.
/// </summary>
internal static class MinimalRmsd
{
    /// <summary>Sums run in this many lanes at every vector width, so that all widths round alike.</summary>
    private const int Lanes = 8;

    /// <summary>What is left of G − λ below this share of G is rounding.</summary>
    private const double Rounding = 1e-13;

    /// <summary>
    /// The numbers in a centred frame: x, y and z of eight atoms at a time, then Σ|r|² and the atom count.
    /// </summary>
    public static int CentredLength(int atomCount) => 3 * Lanes * ((atomCount + Lanes - 1) / Lanes) + 2;

    public static double[] Centre(ReadOnlySpan<float> frame)
    {
        var centred = new double[CentredLength(frame.Length / 3)];
        Centre(frame, centred);
        return centred;
    }

    /// <summary>
    /// Fills the first <see cref="CentredLength"/> numbers of <paramref name="centred"/> from x, y, z per atom, and
    /// returns the centroid.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Double3 Centre(ReadOnlySpan<float> frame, Span<double> centred)
    {
        int count = frame.Length / 3;
        centred = centred[..CentredLength(count)];
        centred[^(3 * Lanes + 2)..].Clear();
        var centroid = Centring.Centroid(frame);
        double squares = 0;
        for (int first = 0; first < count; first += Lanes)
        {
            var atoms = MemoryMarshal.Cast<float, Vector3>(frame).Slice(first, Math.Min(Lanes, count - first));
            var block = centred.Slice(3 * first, 3 * Lanes);
            for (int lane = 0; lane < atoms.Length; lane++)
            {
                var r = Double3.From(atoms[lane]) - centroid;
                (block[lane], block[lane + Lanes], block[lane + 2 * Lanes]) = r;
                squares += r.Dot(r);
            }
        }

        centred[^2] = squares;
        centred[^1] = count;
        return centroid;
    }

    /// <summary>
    /// The minimal RMSD of two centred frames, each exactly <see cref="CentredLength"/> long, in their unit of length.
    /// </summary>
    public static double Between(ReadOnlySpan<double> first, ReadOnlySpan<double> second) =>
        Between(first, second, Simd.Widest);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Between(ReadOnlySpan<double> first, ReadOnlySpan<double> second, SimdWidth width)
    {
        // N·RMSD² = G₁ + G₂ − 2λ. With G = Σ|r|², the mean of the two G bounds λ from above.
        double bound = (first[^2] + second[^2]) / 2;
        double residual = bound - Correlate(first, second, width).LargestEigenvalue(bound);
        double atomCount = first[^1];
        return residual > Rounding * bound ? Math.Sqrt(2 * residual / atomCount) : 0;
    }

    /// <summary>Σ first ⊗ second over the atoms.</summary>
    public static QuaternionKey Correlate(ReadOnlySpan<double> first, ReadOnlySpan<double> second, SimdWidth width)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(second.Length, first.Length);
        ArgumentOutOfRangeException.ThrowIfNotEqual(first.Length % (3 * Lanes), 2);
        return width switch
        {
            SimdWidth.Bits512 => Correlate<Simd512<double>>(first, second),
            SimdWidth.Bits256 => Correlate<Simd256<double>>(first, second),
            _ => Correlate<Simd128<double>>(first, second),
        };
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    [SkipLocalsInit]
    private static QuaternionKey Correlate<TV>(ReadOnlySpan<double> first, ReadOnlySpan<double> second)
        where TV : struct, ISimd<TV, double>
    {
        Span<double> sums = stackalloc double[9 * Lanes];
        ref double a = ref MemoryMarshal.GetReference(first);
        ref double b = ref MemoryMarshal.GetReference(second);
        for (int lane = 0; lane < Lanes; lane += TV.Count)
        {
            TV xx = default;
            TV xy = default;
            TV xz = default;
            TV yx = default;
            TV yy = default;
            TV yz = default;
            TV zx = default;
            TV zy = default;
            TV zz = default;
            for (nint at = lane; at < first.Length - 2; at += 3 * Lanes)
            {
                TV ax = TV.Load(in a, at);
                TV ay = TV.Load(in a, at + Lanes);
                TV az = TV.Load(in a, at + 2 * Lanes);
                TV bx = TV.Load(in b, at);
                TV by = TV.Load(in b, at + Lanes);
                TV bz = TV.Load(in b, at + 2 * Lanes);
                TV.AddProduct(ref xx, ax, bx);
                TV.AddProduct(ref xy, ax, by);
                TV.AddProduct(ref xz, ax, bz);
                TV.AddProduct(ref yx, ay, bx);
                TV.AddProduct(ref yy, ay, by);
                TV.AddProduct(ref yz, ay, bz);
                TV.AddProduct(ref zx, az, bx);
                TV.AddProduct(ref zy, az, by);
                TV.AddProduct(ref zz, az, bz);
            }

            StoreRow(xx, xy, xz, ref sums[lane]);
            StoreRow(yx, yy, yz, ref sums[lane + 3 * Lanes]);
            StoreRow(zx, zy, zz, ref sums[lane + 6 * Lanes]);
        }

        return new QuaternionKey(SumRow(sums), SumRow(sums[(3 * Lanes)..]), SumRow(sums[(6 * Lanes)..]));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void StoreRow<TV>(TV x, TV y, TV z, ref double row)
        where TV : struct, ISimd<TV, double>
    {
        x.Store(ref row, 0);
        y.Store(ref row, Lanes);
        z.Store(ref row, 2 * Lanes);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Double3 SumRow(ReadOnlySpan<double> row)
    {
        double x = 0;
        double y = 0;
        double z = 0;
        for (int lane = 0; lane < Lanes; lane++)
        {
            x += row[lane];
            y += row[lane + Lanes];
            z += row[lane + 2 * Lanes];
        }

        return new Double3(x, y, z);
    }
}
