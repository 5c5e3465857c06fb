using System.Buffers;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace EmmaPS;

/// <summary>
/// Distances within one frame, from single atoms to runs of target atoms, one target per vector lane.
/// </summary>
internal readonly ref struct PairDistanceKernel
{
    /// <summary>
    /// The widest vector. Each axis of the targets has this much room after it, so a load may pass the end.
    /// </summary>
    public const int Padding = 16;

    private readonly ReadOnlySpan<Vector3> positions;
    private readonly MinimumImage image;
    private readonly SimdWidth width;

    /// <summary>All x of the targets, then all y, then all z.</summary>
    private readonly float[] axes;
    private readonly int stride;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public PairDistanceKernel(ReadOnlySpan<float> frame, ReadOnlySpan<int> targets, MinimumImage image, SimdWidth width)
    {
        positions = MemoryMarshal.Cast<float, Vector3>(frame);
        this.image = image;
        this.width = width;
        stride = targets.Length + Padding;
        axes = ArrayPool<float>.Shared.Rent(3 * stride);
        axes.AsSpan(0, 3 * stride).Clear();
        for (int i = 0; i < targets.Length; i++)
        {
            var target = positions[targets[i]];
            axes[i] = target.X;
            axes[stride + i] = target.Y;
            axes[2 * stride + i] = target.Z;
        }
    }

    /// <summary>
    /// Writes the minimum-image distances of each run, in order, at its column. A run's First is a position in
    /// <paramref name="origins"/>. Values after the last run's may be overwritten.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Compute(ReadOnlySpan<int> origins, ReadOnlySpan<PairRun> runs, Span<float> distances)
    {
        if (width == SimdWidth.Bits512)
            Compute<Simd512<float>>(origins, runs, distances);
        else if (width == SimdWidth.Bits256)
            Compute<Simd256<float>>(origins, runs, distances);
        else
            Compute<Simd128<float>>(origins, runs, distances);
    }

    /// <summary>The same, for pairs with this <see cref="PlacedFrame.Cohesion"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Compute(ReadOnlySpan<int> origins, ReadOnlySpan<PairRun> runs, Span<float> distances, float cohesion)
    {
        if (cohesion == 1)
        {
            Straight(origins, runs, distances);
            return;
        }

        Compute(origins, runs, distances);
        if (cohesion > 0)
            Blend(origins, runs, distances, cohesion);
    }

    /// <summary>
    /// For each of the targets from <paramref name="start"/>, the distance to the closest of some atoms with one
    /// cohesion. There is room for a whole vector after the <paramref name="count"/> distances.
    /// </summary>
    public void Closest(ReadOnlySpan<int> atoms, int start, int count, Span<float> distances, float cohesion)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(distances.Length, count + Padding);
        if (cohesion != 1)
            ClosestImage(atoms, start, distances[..count], cohesion);
        else if (width == SimdWidth.Bits512)
            ClosestStraight<Simd512<float>>(atoms, start, count, distances);
        else if (width == SimdWidth.Bits256)
            ClosestStraight<Simd256<float>>(atoms, start, count, distances);
        else
            ClosestStraight<Simd128<float>>(atoms, start, count, distances);
    }

    public void Dispose() => ArrayPool<float>.Shared.Return(axes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static TV Dot<TV>(TV x, TV y, TV z, TV u, TV v, TV w)
        where TV : struct, ISimd<TV, float> => TV.MultiplyAdd(x, u, TV.MultiplyAdd(y, v, z * w));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Broadcast<TV>(Vector3 vector, out TV x, out TV y, out TV z)
        where TV : struct, ISimd<TV, float> =>
        (x, y, z) = (TV.Broadcast(vector.X), TV.Broadcast(vector.Y), TV.Broadcast(vector.Z));

    /// <summary>A vector that would pass the end of the distances is written lane by lane.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Store<TV>(TV values, Span<float> distances, int column, int count, Span<float> tail)
        where TV : struct, ISimd<TV, float>
    {
        bool fits = column + TV.Count <= distances.Length;
        values.Store(ref fits ? ref distances[column] : ref tail[0], 0);
        if (fits)
            return;
        for (int lane = 0; lane < count && lane < TV.Count; lane++)
            distances[column + lane] = tail[lane];
    }

    /// <summary>The least square has the least root, so only one root is taken.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ClosestStraight<TV>(ReadOnlySpan<int> atoms, int start, int count, Span<float> distances)
        where TV : struct, ISimd<TV, float>
    {
        var origins = positions;
        for (int i = 0; i < count; i += TV.Count)
        {
            TV targetX = TV.Load(in axes[start], i);
            TV targetY = TV.Load(in axes[stride + start], i);
            TV targetZ = TV.Load(in axes[2 * stride + start], i);
            TV least = TV.Broadcast(float.PositiveInfinity);
            foreach (int atom in atoms)
            {
                ref readonly var origin = ref origins[atom];
                TV x = targetX - TV.Broadcast(origin.X);
                TV y = targetY - TV.Broadcast(origin.Y);
                TV z = targetZ - TV.Broadcast(origin.Z);
                least = TV.Min(least, Dot(x, y, z, x, y, z));
            }

            TV.Sqrt(least).Store(ref distances[0], i);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ClosestImage(ReadOnlySpan<int> atoms, int start, Span<float> distances, float cohesion)
    {
        float[] row = ArrayPool<float>.Shared.Rent(distances.Length + Padding);
        var vectors = MemoryMarshal.Cast<float, Vector<float>>(distances);
        var rowVectors = MemoryMarshal.Cast<float, Vector<float>>(row.AsSpan());
        distances.Fill(float.PositiveInfinity);
        for (int atom = 0; atom < atoms.Length; atom++)
        {
            Compute(atoms, [new PairRun(atom, start, distances.Length, 0)], row, cohesion);
            for (int i = 0; i < vectors.Length; i++)
                vectors[i] = Vector.MinNative(vectors[i], rowVectors[i]);
            for (int i = vectors.Length * Vector<float>.Count; i < distances.Length; i++)
                distances[i] = float.MinNative(distances[i], row[i]);
        }

        ArrayPool<float>.Shared.Return(row);
    }

    /// <summary>Moves minimum-image distances this share of the way to the straight ones.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Blend(ReadOnlySpan<int> origins, ReadOnlySpan<PairRun> runs, Span<float> distances, float share)
    {
        float[] straight = ArrayPool<float>.Shared.Rent(stride);
        foreach (var run in runs)
        {
            Straight(origins, [run with { Column = 0 }], straight);
            var row = distances.Slice(run.Column, run.Count);
            for (int i = 0; i < row.Length; i++)
                row[i] += share * (straight[i] - row[i]);
        }

        ArrayPool<float>.Shared.Return(straight);
    }

    /// <summary>Distances between the positions as they are.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Straight(ReadOnlySpan<int> origins, ReadOnlySpan<PairRun> runs, Span<float> distances)
    {
        if (width == SimdWidth.Bits512)
            Straight<Simd512<float>>(origins, runs, distances);
        else if (width == SimdWidth.Bits256)
            Straight<Simd256<float>>(origins, runs, distances);
        else
            Straight<Simd128<float>>(origins, runs, distances);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Straight<TV>(ReadOnlySpan<int> origins, ReadOnlySpan<PairRun> runs, Span<float> distances)
        where TV : struct, ISimd<TV, float>
    {
        Span<float> tail = stackalloc float[Padding];
        ref float xs = ref axes[0];
        ref float ys = ref axes[stride];
        ref float zs = ref axes[2 * stride];
        foreach (var (first, start, count, column) in runs)
        {
            Broadcast(positions[origins[first]], out TV originX, out TV originY, out TV originZ);
            for (int i = 0; i < count; i += TV.Count)
            {
                TV x = TV.Load(in xs, start + i) - originX;
                TV y = TV.Load(in ys, start + i) - originY;
                TV z = TV.Load(in zs, start + i) - originZ;
                Store(TV.Sqrt(Dot(x, y, z, x, y, z)), distances, column + i, count - i, tail);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Compute<TV>(ReadOnlySpan<int> origins, ReadOnlySpan<PairRun> runs, Span<float> distances)
        where TV : struct, ISimd<TV, float>
    {
        // The compiler does not move broadcasts out of the loops.
        Broadcast(image.Cell.A, out TV ax, out TV ay, out TV az);
        Broadcast(image.Cell.B, out TV bx, out TV by, out TV bz);
        Broadcast(image.Cell.C, out TV cx, out TV cy, out TV cz);
        Broadcast(image.Reciprocal.A, out TV toAx, out TV toAy, out TV toAz);
        Broadcast(image.Reciprocal.B, out TV toBx, out TV toBy, out TV toBz);
        Broadcast(image.Reciprocal.C, out TV toCx, out TV toCy, out TV toCz);
        bool isAlongAxes = image.Cell is { A: { Y: 0, Z: 0 }, B: { X: 0, Z: 0 }, C: { X: 0, Y: 0 } };
        ReadOnlySpan<Vector4> neighbours = image.Neighbours;
        Span<float> tail = stackalloc float[Padding];
        ref float xs = ref axes[0];
        ref float ys = ref axes[stride];
        ref float zs = ref axes[2 * stride];
        foreach (var (first, start, count, column) in runs)
        {
            Broadcast(positions[origins[first]], out TV originX, out TV originY, out TV originZ);
            for (int i = 0; i < count; i += TV.Count)
            {
                TV x = TV.Load(in xs, start + i) - originX;
                TV y = TV.Load(in ys, start + i) - originY;
                TV z = TV.Load(in zs, start + i) - originZ;
                TV squared;
                if (isAlongAxes)
                {
                    x -= TV.Round(x * toAx) * ax;
                    y -= TV.Round(y * toBy) * by;
                    z -= TV.Round(z * toCz) * cz;
                    squared = Dot(x, y, z, x, y, z);
                }
                else
                {
                    // The whole numbers of cell vectors that bring the displacement into the centred cell.
                    TV a = TV.Round(Dot(x, y, z, toAx, toAy, toAz));
                    TV b = TV.Round(Dot(x, y, z, toBx, toBy, toBz));
                    TV c = TV.Round(Dot(x, y, z, toCx, toCy, toCz));
                    x -= Dot(a, b, c, ax, bx, cx);
                    y -= Dot(a, b, c, ay, by, cy);
                    z -= Dot(a, b, c, az, bz, cz);

                    // |d ∓ v|² = |d|² − 2(|d·v| − |v|²/2).
                    TV zero = default;
                    TV gain = zero;
                    foreach (ref readonly var v in neighbours)
                    {
                        TV along = Dot(x, y, z, TV.Broadcast(v.X), TV.Broadcast(v.Y), TV.Broadcast(v.Z));
                        TV absolute = TV.Max(along, zero - along);
                        gain = TV.Max(gain, absolute - TV.Broadcast(v.W));
                    }

                    squared = TV.Max(zero, Dot(x, y, z, x, y, z) - (gain + gain));
                }

                Store(TV.Sqrt(squared), distances, column + i, count - i, tail);
            }
        }
    }
}
