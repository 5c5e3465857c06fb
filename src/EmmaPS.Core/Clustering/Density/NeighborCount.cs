using System.Runtime.CompilerServices;
using static EmmaPS.NearestCenter;

namespace EmmaPS;

/// <summary>The population of each frame: how many frames, itself included, lie within a radius of it.</summary>
internal static class NeighborCount
{
    public static int[] Of(KdTree tree, float radiusSquare, SimdWidth width, RunContext run)
    {
        var populations = new int[tree.Frames.Count];
        tree.MapLeaves("Counting neighbours", run, leaf =>
        {
            var (first, count) = tree.RangeOf(leaf);
            var counter = new Counter(tree, leaf, radiusSquare, populations.AsSpan(first, count), width);
            tree.Search(tree.Low(leaf), tree.High(leaf), ref counter);
            return count;
        });
        return populations;
    }

    /// <summary>
    /// Each lane holds a frame of <paramref name="tile"/>, and meets the frames of the other tile two at a time.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    [SkipLocalsInit]
    private static void Add<TVector>(
        ReadOnlySpan<float> tile,
        ReadOnlySpan<float> others,
        int otherCount,
        float radiusSquare,
        Span<int> populations
    )
        where TVector : struct, ISimd<TVector, float>
    {
        Span<float> found = stackalloc float[TileLength];
        TVector limit = TVector.Broadcast(radiusSquare);
        TVector one = TVector.Broadcast(1);
        for (int lane = 0; lane < TileLength; lane += 2 * TVector.Count)
        {
            ref readonly float start = ref tile[lane];
            TVector low = default;
            TVector high = default;
            for (int other = 0; other < otherCount; other += 2)
            {
                TVector lowA = default;
                TVector highA = default;
                TVector lowB = default;
                TVector highB = default;
                for (int at = 0; at < tile.Length; at += TileLength)
                {
                    TVector x = TVector.Load(in start, at);
                    TVector y = TVector.Load(in start, at + TVector.Count);
                    AddSquares(x, y, others[at + other], ref lowA, ref highA);
                    AddSquares(x, y, others[at + other + 1], ref lowB, ref highB);
                }

                low = low + TVector.SelectLess(limit, lowA, default, one);
                high = high + TVector.SelectLess(limit, highA, default, one);
                if (other + 1 == otherCount)
                    break;
                low = low + TVector.SelectLess(limit, lowB, default, one);
                high = high + TVector.SelectLess(limit, highB, default, one);
            }

            low.Store(ref found[lane], 0);
            high.Store(ref found[lane], TVector.Count);
        }

        for (int lane = 0; lane < populations.Length; lane++)
            populations[lane] += float.ConvertToIntegerNative<int>(found[lane]);
    }

    /// <summary>Counts for all frames of one leaf at once.</summary>
    private readonly ref struct Counter(
        KdTree tree,
        int leaf,
        float radiusSquare,
        Span<int> populations,
        SimdWidth width
    ) : ITreeVisitor
    {
        private readonly Span<int> populations = populations;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public bool Enter(int node, float gapSquare)
        {
            if (gapSquare > radiusSquare)
                return false;
            if (tree.SpanSquare(node, leaf) > radiusSquare)
                return true;
            foreach (ref int population in populations)
                population += tree.RangeOf(node).Count;
            return false;
        }

        public void VisitLeaf(int first, int count)
        {
            ReadOnlySpan<float> tile = tree.Frames.Tile(tree.RangeOf(leaf).First);
            ReadOnlySpan<float> others = tree.Frames.Tile(first);
            if (width == SimdWidth.Bits512)
                Add<Simd512<float>>(tile, others, count, radiusSquare, populations);
            else if (width == SimdWidth.Bits256)
                Add<Simd256<float>>(tile, others, count, radiusSquare, populations);
            else
                Add<Simd128<float>>(tile, others, count, radiusSquare, populations);
        }
    }
}
