using System.Buffers;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace EmmaPS;

/// <summary>Minimum-image distances within one frame, from single atoms to runs of target atoms, one target per vector lane.</summary>
internal readonly ref struct PairDistanceKernel
{
    /// <summary>The widest vector. Each axis of the targets has this much room after it, so a load may pass the end.</summary>
    private const int Padding = 16;

    private readonly ReadOnlySpan<Vector3> positions;
    private readonly MinimumImage image;
    private readonly SimdWidth width;

    /// <summary>All x of the targets, then all y, then all z.</summary>
    private readonly float[] axes;
    private readonly int stride;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public PairDistanceKernel(ReadOnlySpan<float> frame, int[] targets, MinimumImage image, SimdWidth width)
    {
        positions = MemoryMarshal.Cast<float, Vector3>(frame);
        (this.image, this.width, stride) = (image, width, targets.Length + Padding);
        axes = ArrayPool<float>.Shared.Rent(3 * stride);
        axes.AsSpan(0, 3 * stride).Clear();
        for (int i = 0; i < targets.Length; i++)
        {
            var target = positions[targets[i]];
            (axes[i], axes[stride + i], axes[2 * stride + i]) = (target.X, target.Y, target.Z);
        }
    }

    /// <summary>
    /// Writes the distances of each run, in order, at its column. A run's First is a position in <paramref name="origins"/>.
    /// Values after the last run's may be overwritten.
    /// </summary>
    public void Compute(ReadOnlySpan<int> origins, ReadOnlySpan<PairRun> runs, Span<float> distances)
    {
        if (width == SimdWidth.Bits512) Compute<Simd512<float>>(origins, runs, distances);
        else if (width == SimdWidth.Bits256) Compute<Simd256<float>>(origins, runs, distances);
        else Compute<Simd128<float>>(origins, runs, distances);
    }

    public void Dispose() => ArrayPool<float>.Shared.Return(axes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static TV Dot<TV>(TV x, TV y, TV z, float u, float v, float w) where TV : struct, ISimd<TV, float> =>
        TV.MultiplyAdd(x, TV.Broadcast(u), TV.MultiplyAdd(y, TV.Broadcast(v), z * TV.Broadcast(w)));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Compute<TV>(ReadOnlySpan<int> origins, ReadOnlySpan<PairRun> runs, Span<float> distances) where TV : struct, ISimd<TV, float>
    {
        var (a, b, c) = image.Cell;
        var (toA, toB, toC) = image.Reciprocal;
        ReadOnlySpan<Vector4> neighbours = image.Neighbours;
        Span<float> tail = stackalloc float[Padding];
        ref float targets = ref axes[0];
        foreach (var (first, start, count, column) in runs)
        {
            var origin = positions[origins[first]];
            for (int i = 0; i < count; i += TV.Count)
            {
                TV x = TV.Load(in targets, start + i) - TV.Broadcast(origin.X);
                TV y = TV.Load(in targets, stride + start + i) - TV.Broadcast(origin.Y);
                TV z = TV.Load(in targets, 2 * stride + start + i) - TV.Broadcast(origin.Z);
                TV cellsA = TV.Round(Dot(x, y, z, toA.X, toA.Y, toA.Z));
                TV cellsB = TV.Round(Dot(x, y, z, toB.X, toB.Y, toB.Z));
                TV cellsC = TV.Round(Dot(x, y, z, toC.X, toC.Y, toC.Z));
                x -= Dot(cellsA, cellsB, cellsC, a.X, b.X, c.X);
                y -= Dot(cellsA, cellsB, cellsC, a.Y, b.Y, c.Y);
                z -= Dot(cellsA, cellsB, cellsC, a.Z, b.Z, c.Z);

                // |d ∓ v|² = |d|² − 2(|d·v| − |v|²/2).
                TV zero = default, gain = zero;
                foreach (ref readonly var v in neighbours)
                {
                    TV along = Dot(x, y, z, v.X, v.Y, v.Z);
                    gain = TV.Max(gain, TV.Max(along, zero - along) - TV.Broadcast(v.W));
                }

                TV distance = TV.Sqrt(TV.Max(zero, TV.MultiplyAdd(x, x, TV.MultiplyAdd(y, y, z * z)) - (gain + gain)));
                if (column + i + TV.Count <= distances.Length)
                {
                    distance.Store(ref distances[column + i], 0);
                    continue;
                }

                distance.Store(ref tail[0], 0);
                for (int lane = 0; lane < count - i && lane < TV.Count; lane++) distances[column + i + lane] = tail[lane];
            }
        }
    }
}
