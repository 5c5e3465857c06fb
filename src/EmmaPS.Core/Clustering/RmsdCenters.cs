using System.Buffers;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace EmmaPS;

/// <summary>
/// Finds the nearest of many structures by minimal RMSD. All pairs are compared in float32, one centre per vector lane.
/// That only shortlists: every centre that rounding leaves in doubt is measured by <see cref="MinimalRmsd"/>, so labels
/// and distances are those of float64.
/// </summary>
internal sealed class RmsdCenters
{
    /// <summary>
    /// The lanes of the widest vector. A group holds x, y and z of one atom for all its centres in turn.
    /// </summary>
    private const int GroupSize = 16;

    /// <summary>With fewer, the shortlist costs as much as it saves.</summary>
    private const int LeastCenters = 4;

    /// <summary>This many atoms of a group stay in the first-level cache while the frames pass.</summary>
    private const int AtomsAtOnce = 96;

    private const int FramesAtOnce = 32;

    /// <summary>The entries of Σ a ⊗ b, for one frame and one group.</summary>
    private const int SumLength = 9 * GroupSize;

    /// <summary>Squared distances are compared in float32, where those within this ratio may tie.</summary>
    private const double TieRatio = 1 + 1e-6;

    /// <summary>The largest relative error of one operation in float32.</summary>
    private const double UnitRounding = 1.0 / (1 << 24);

    private readonly float[] centers;
    private readonly int atomCount;
    private readonly SimdWidth width;

    /// <summary>Σ|r|² of each centre.</summary>
    private readonly double[] sizes;

    private readonly float[] groups;
    private readonly int origin;

    /// <summary>
    /// A term passes through at most n roundings, so Σ a ⊗ b is off by at most n u √(G₁G₂), with G = Σ|r|². Its
    /// largest eigenvalue moves by √3 times that, which is less than this share n u of G₁ + G₂.
    /// </summary>
    private readonly double rounding;

    public RmsdCenters(float[] centers, int dimension, SimdWidth width, RunContext run)
    {
        this.centers = centers;
        this.width = width;
        atomCount = dimension / 3;
        sizes = new double[centers.Length / dimension];

        // One for each factor, one for each sum within a stretch of atoms, and one for each stretch.
        rounding = UnitRounding * (2 + AtomsAtOnce + 1 + atomCount / AtomsAtOnce);
        (groups, origin) = Simd.AllocateAligned<float>(GroupCount * GroupSize * dimension);
        run.For(GroupCount, group =>
        {
            var centred = new float[dimension];
            for (int lane = 0; lane < GroupSize; lane++)
            {
                // Spare lanes repeat the last centre.
                int center = group * GroupSize + lane;
                if (center < sizes.Length)
                    sizes[center] = Centring.Centre(Center(center), centred);
                Spread(centred, Group(group)[lane..]);
            }
        });
    }

    private int GroupCount => (sizes.Length + GroupSize - 1) / GroupSize;

    /// <summary>Whether there are enough centres to gain by it, and room for a copy of them.</summary>
    public static bool Pays(float[] centers, int dimension)
    {
        long copyBytes = sizeof(float) * (centers.Length + (long)GroupSize * dimension);
        return centers.Length / dimension >= LeastCenters
            && copyBytes < Math.Min(Array.MaxLength, MemoryBudget.Available / 8);
    }

    public void FindNearest(ReadOnlySpan<float> frames, Span<int> labels, Span<float> squares, RunContext run)
    {
        int dimension = 3 * atomCount;
        int most = Math.Min(FramesAtOnce, labels.Length);
        float[] centred = ArrayPool<float>.Shared.Rent(most * dimension);
        double[] residuals = ArrayPool<double>.Shared.Rent(most * sizes.Length);
        double[] pair = ArrayPool<double>.Shared.Rent(2 * MinimalRmsd.CentredLength(atomCount));
        var sums = new float[most * SumLength];
        var frameSizes = new double[most];
        for (int first = 0; first < labels.Length; first += FramesAtOnce)
        {
            int count = Math.Min(FramesAtOnce, labels.Length - first);
            for (int i = 0; i < count; i++)
            {
                var frame = frames.Slice((first + i) * dimension, dimension);
                frameSizes[i] = Centring.Centre(frame, centred.AsSpan(i * dimension));
            }
            for (int group = 0; group < GroupCount; group++)
            {
                run.ThrowIfCancelled();
                Correlate(centred.AsSpan(0, count * dimension), Group(group), sums);
                FindResiduals(sums, frameSizes.AsSpan(0, count), group, residuals);
            }

            for (int i = 0; i < count; i++)
            {
                var frame = frames.Slice((first + i) * dimension, dimension);
                var own = residuals.AsSpan(i * sizes.Length, sizes.Length);
                (labels[first + i], squares[first + i]) = Nearest(frame, frameSizes[i], own, pair);
            }
        }

        ArrayPool<float>.Shared.Return(centred);
        ArrayPool<double>.Shared.Return(residuals);
        ArrayPool<double>.Shared.Return(pair);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Spread(ReadOnlySpan<float> values, Span<float> lane)
    {
        for (int i = 0; i < values.Length; i++)
            lane[i * GroupSize] = values[i];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddRow<TV>(TV x, TV y, TV z, ref float row)
        where TV : struct, ISimd<TV, float>
    {
        (TV.Load(in row, 0) + x).Store(ref row, 0);
        (TV.Load(in row, GroupSize) + y).Store(ref row, GroupSize);
        (TV.Load(in row, 2 * GroupSize) + z).Store(ref row, 2 * GroupSize);
    }

    /// <summary>Adds Σ a ⊗ b over some atoms of one frame, for all centres of a group.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Add<TV>(ReadOnlySpan<float> atoms, ReadOnlySpan<float> group, Span<float> sums)
        where TV : struct, ISimd<TV, float>
    {
        ref float a = ref MemoryMarshal.GetReference(atoms);
        for (int lane = 0; lane < GroupSize; lane += TV.Count)
        {
            ref readonly float b = ref group[lane];
            TV xx = default;
            TV xy = default;
            TV xz = default;
            TV yx = default;
            TV yy = default;
            TV yz = default;
            TV zx = default;
            TV zy = default;
            TV zz = default;
            for (nint at = 0; at < atoms.Length; at += 3)
            {
                TV bx = TV.Load(in b, at * GroupSize);
                TV by = TV.Load(in b, at * GroupSize + GroupSize);
                TV bz = TV.Load(in b, at * GroupSize + 2 * GroupSize);
                TV ax = TV.Broadcast(Unsafe.Add(ref a, at));
                TV.AddProduct(ref xx, ax, bx);
                TV.AddProduct(ref xy, ax, by);
                TV.AddProduct(ref xz, ax, bz);
                TV ay = TV.Broadcast(Unsafe.Add(ref a, at + 1));
                TV.AddProduct(ref yx, ay, bx);
                TV.AddProduct(ref yy, ay, by);
                TV.AddProduct(ref yz, ay, bz);
                TV az = TV.Broadcast(Unsafe.Add(ref a, at + 2));
                TV.AddProduct(ref zx, az, bx);
                TV.AddProduct(ref zy, az, by);
                TV.AddProduct(ref zz, az, bz);
            }

            AddRow(xx, xy, xz, ref sums[lane]);
            AddRow(yx, yy, yz, ref sums[lane + 3 * GroupSize]);
            AddRow(zx, zy, zz, ref sums[lane + 6 * GroupSize]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Double3 RowAt(ReadOnlySpan<float> sums, int row) =>
        new(sums[3 * row * GroupSize], sums[(3 * row + 1) * GroupSize], sums[(3 * row + 2) * GroupSize]);

    private ReadOnlySpan<float> Center(int center) => centers.AsSpan(center * 3 * atomCount, 3 * atomCount);

    private Span<float> Group(int group) =>
        groups.AsSpan(origin + group * GroupSize * 3 * atomCount, GroupSize * 3 * atomCount);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Correlate(ReadOnlySpan<float> frames, ReadOnlySpan<float> group, Span<float> sums)
    {
        int dimension = 3 * atomCount;
        sums.Clear();
        for (int first = 0; first < dimension; first += 3 * AtomsAtOnce)
        {
            int length = Math.Min(3 * AtomsAtOnce, dimension - first);
            var part = group.Slice(first * GroupSize, length * GroupSize);
            for (int frame = 0; frame * dimension < frames.Length; frame++)
            {
                var atoms = frames.Slice(frame * dimension + first, length);
                var own = sums.Slice(frame * SumLength, SumLength);
                if (width == SimdWidth.Bits512)
                    Add<Simd512<float>>(atoms, part, own);
                else if (width == SimdWidth.Bits256)
                    Add<Simd256<float>>(atoms, part, own);
                else
                    Add<Simd128<float>>(atoms, part, own);
            }
        }
    }

    /// <summary>N·RMSD²/2 of each frame with each centre of a group.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FindResiduals(ReadOnlySpan<float> sums, ReadOnlySpan<double> frameSizes, int group, double[] residuals)
    {
        int first = group * GroupSize;
        for (int frame = 0; frame < frameSizes.Length; frame++)
        {
            for (int center = first; center < Math.Min(first + GroupSize, sizes.Length); center++)
            {
                var own = sums[(frame * SumLength + center - first)..];
                var key = new QuaternionKey(RowAt(own, 0), RowAt(own, 1), RowAt(own, 2));

                // Rounding may take the eigenvalue past its exact bound, and the search must start above it.
                double size = frameSizes[frame] + sizes[center];
                residuals[frame * sizes.Length + center] = size / 2 - key.LargestEigenvalue(size / 2 + rounding * size);
            }
        }
    }

    /// <summary>A residual that is not finite has overflowed in float32, and tells nothing.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (int Label, float Square) Nearest(
        ReadOnlySpan<float> frame,
        double frameSize,
        ReadOnlySpan<double> residuals,
        Span<double> pair
    )
    {
        double ceiling = double.PositiveInfinity;
        for (int center = 0; center < residuals.Length; center++)
        {
            double most = TieRatio * (residuals[center] + rounding * (frameSize + sizes[center]));
            if (most < ceiling && double.IsFinite(most))
                ceiling = most;
        }

        int length = MinimalRmsd.CentredLength(atomCount);
        var own = pair[..length];
        var other = pair.Slice(length, length);
        MinimalRmsd.Centre(frame, own);
        (int Label, float Square) nearest = (0, float.PositiveInfinity);
        for (int center = 0; center < residuals.Length; center++)
        {
            double least = residuals[center] - rounding * (frameSize + sizes[center]);
            if (least > ceiling && double.IsFinite(least))
                continue;
            MinimalRmsd.Centre(Center(center), other);
            double rmsd = MinimalRmsd.Between(own, other);
            float square = (float)(rmsd * rmsd);
            if (square < nearest.Square)
                nearest = (center, square);
        }

        return nearest;
    }
}
