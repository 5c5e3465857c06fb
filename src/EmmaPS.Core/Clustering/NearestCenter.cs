using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace EmmaPS;

/// <summary>
/// Finds the nearest centre of each frame. Each lane holds one frame and sums (x − c)² over the columns in order, so
/// every width gives the scalar answer, and a large mean costs no digits as it would in |x|² − 2x·c + |c|².
/// </summary>
internal static class NearestCenter
{
    /// <summary>Frames per tile. A tile holds column 0 of all its frames, then column 1, and so on.</summary>
    public const int TileLength = 32;

    /// <summary>
    /// Compares the frames of whole <paramref name="tiles"/> with the rows of <paramref name="centers"/> that
    /// <paramref name="candidates"/> lists. The earlier candidate wins a tie.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Find(
        ReadOnlySpan<float> tiles,
        int dimension,
        ReadOnlySpan<float> centers,
        ReadOnlySpan<int> candidates,
        Span<int> labels,
        Span<float> squares,
        SimdWidth width
    )
    {
        // A label travels through the lanes as its bit pattern; it is only ever selected, never computed with.
        var labelBits = MemoryMarshal.Cast<int, float>(labels);
        if (width == SimdWidth.Bits512)
            Find<Simd512<float>>(tiles, dimension, centers, candidates, labelBits, squares);
        else if (width == SimdWidth.Bits256)
            Find<Simd256<float>>(tiles, dimension, centers, candidates, labelBits, squares);
        else
            Find<Simd128<float>>(tiles, dimension, centers, candidates, labelBits, squares);
    }

    /// <summary>
    /// The squared distance of one pair, rounded as in the lanes; <paramref name="other"/> may be longer.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static float Square(ReadOnlySpan<float> frame, ReadOnlySpan<float> other)
    {
        float sum = 0;
        for (int column = 0; column < frame.Length; column++)
        {
            float step = frame[column] - other[column];
            sum = MathF.FusedMultiplyAdd(step, step, sum);
        }

        return sum;
    }

    /// <summary>
    /// Two vectors of frames meet four centres at a time: eight independent sums, which fit the 16 registers of AVX2.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Find<TVector>(
        ReadOnlySpan<float> tiles,
        int dimension,
        ReadOnlySpan<float> centers,
        ReadOnlySpan<int> candidates,
        Span<float> labels,
        Span<float> squares
    )
        where TVector : struct, ISimd<TVector, float>
    {
        var candidateBits = MemoryMarshal.Cast<int, float>(candidates);
        for (int frame = 0; frame < labels.Length; frame += 2 * TVector.Count)
        {
            ref readonly float tile = ref tiles.Slice(
                frame / TileLength * TileLength * dimension,
                TileLength * dimension
            )[frame % TileLength];
            Best<TVector> low = new();
            Best<TVector> high = new();
            int next = 0;
            for (; next + 4 <= candidates.Length; next += 4)
            {
                ref float a = ref Row(centers, candidates[next], dimension);
                ref float b = ref Row(centers, candidates[next + 1], dimension);
                ref float c = ref Row(centers, candidates[next + 2], dimension);
                ref float d = ref Row(centers, candidates[next + 3], dimension);
                TVector lowA = default;
                TVector lowB = default;
                TVector lowC = default;
                TVector lowD = default;
                TVector highA = default;
                TVector highB = default;
                TVector highC = default;
                TVector highD = default;
                for (nint column = 0; column < dimension; column++)
                {
                    TVector x = TVector.Load(in tile, column * TileLength);
                    TVector y = TVector.Load(in tile, column * TileLength + TVector.Count);
                    AddSquares(x, y, Unsafe.Add(ref a, column), ref lowA, ref highA);
                    AddSquares(x, y, Unsafe.Add(ref b, column), ref lowB, ref highB);
                    AddSquares(x, y, Unsafe.Add(ref c, column), ref lowC, ref highC);
                    AddSquares(x, y, Unsafe.Add(ref d, column), ref lowD, ref highD);
                }

                Offer(candidateBits[next], lowA, highA, ref low, ref high);
                Offer(candidateBits[next + 1], lowB, highB, ref low, ref high);
                Offer(candidateBits[next + 2], lowC, highC, ref low, ref high);
                Offer(candidateBits[next + 3], lowD, highD, ref low, ref high);
            }

            for (; next < candidates.Length; next++)
            {
                ref float center = ref Row(centers, candidates[next], dimension);
                TVector lowSum = default;
                TVector highSum = default;
                for (nint column = 0; column < dimension; column++)
                {
                    AddSquares(
                        TVector.Load(in tile, column * TileLength),
                        TVector.Load(in tile, column * TileLength + TVector.Count),
                        Unsafe.Add(ref center, column),
                        ref lowSum,
                        ref highSum
                    );
                }

                Offer(candidateBits[next], lowSum, highSum, ref low, ref high);
            }

            Store(low.Label, high.Label, labels[frame..]);
            Store(low.Square, high.Square, squares[frame..]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ref float Row(ReadOnlySpan<float> centers, int row, int dimension) =>
        ref Unsafe.Add(ref MemoryMarshal.GetReference(centers), (nint)row * dimension);

    /// <summary>
    /// Adds one column's squared difference from <paramref name="coordinate"/> for two vectors of frames.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void AddSquares<TVector>(
        TVector x,
        TVector y,
        float coordinate,
        ref TVector lowSum,
        ref TVector highSum
    )
        where TVector : struct, ISimd<TVector, float>
    {
        TVector center = TVector.Broadcast(coordinate);
        TVector lowStep = x - center;
        TVector highStep = y - center;
        lowSum = TVector.MultiplyAdd(lowStep, lowStep, lowSum);
        highSum = TVector.MultiplyAdd(highStep, highStep, highSum);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Offer<TVector>(
        float labelBits,
        TVector lowSum,
        TVector highSum,
        ref Best<TVector> low,
        ref Best<TVector> high
    )
        where TVector : struct, ISimd<TVector, float>
    {
        var label = TVector.Broadcast(labelBits);
        low.Offer(label, lowSum);
        high.Offer(label, highSum);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Store<TVector>(TVector low, TVector high, Span<float> destination)
        where TVector : struct, ISimd<TVector, float>
    {
        Unsafe.SkipInit(out Lanes spare);
        bool fits = destination.Length >= 2 * TVector.Count;
        ref float target = ref fits ? ref destination[0] : ref spare[0];
        low.Store(ref target, 0);
        high.Store(ref target, TVector.Count);
        if (!fits)
            spare[..destination.Length].CopyTo(destination);
    }

    [InlineArray(TileLength)]
    private struct Lanes
    {
        private float first;
    }

    private struct Best<TVector>
        where TVector : struct, ISimd<TVector, float>
    {
        public TVector Square;
        public TVector Label;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Best() => Square = TVector.Broadcast(float.PositiveInfinity);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Offer(TVector label, TVector square)
        {
            Label = TVector.SelectLess(square, Square, label, Label);
            Square = TVector.Min(square, Square);
        }
    }
}
