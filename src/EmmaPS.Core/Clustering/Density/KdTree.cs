using System.Numerics;
using System.Runtime.CompilerServices;
using static EmmaPS.NearestCenter;

namespace EmmaPS;

/// <summary>Steers a search of a <see cref="KdTree"/>.</summary>
internal interface ITreeVisitor
{
    /// <summary>
    /// Whether to look into a node, none of whose frames is at a squared distance below <paramref name="gapSquare"/>.
    /// </summary>
    bool Enter(int node, float gapSquare);

    void VisitLeaf(int first, int count);
}

/// <summary>
/// A k-d tree whose leaves are the tiles of <see cref="FrameTiles"/>. Node 0 is the root, and node i has the children
/// 2i + 1 and 2i + 2. Distances to boxes are rounded as those to frames are, so a search misses no frame.
/// </summary>
internal sealed class KdTree
{
    private readonly (int First, int Count)[] ranges;
    private readonly float[] lows;
    private readonly float[] highs;
    private readonly int dimension;

    /// <summary>Takes over <paramref name="rows"/>, as <see cref="MetricFrames.Of"/> does.</summary>
    public KdTree(float[] rows, int count, int dimension, RunContext run)
    {
        this.dimension = dimension;
        int tileCount = (count + TileLength - 1) / TileLength;
        uint mostLeaves = BitOperations.RoundUpToPowerOf2((uint)tileCount);
        ranges = new (int, int)[2 * mostLeaves - 1];
        lows = new float[ranges.Length * dimension];
        highs = new float[ranges.Length * dimension];
        ranges[0] = (0, count);
        var order = Enumerable.Range(0, count).ToArray();
        var keys = new float[count];
        for (int width = 1; width <= ranges.Length; width *= 2)
            run.For("Building the spatial index", width, offset => Split(width - 1 + offset, rows, order, keys));
        Places = new int[count];
        for (int place = 0; place < count; place++)
            Places[order[place]] = place;
        Frames = new FrameTiles(rows, count, dimension);
        Frames.Reorder(Places, run);
    }

    /// <summary>In the order of the leaves.</summary>
    public FrameTiles Frames { get; }

    /// <summary>Where each of the original rows is in <see cref="Frames"/>.</summary>
    public int[] Places { get; }

    public (int First, int Count) RangeOf(int node) => ranges[node];

    public ReadOnlySpan<float> Low(int node) => lows.AsSpan(node * dimension, dimension);

    public ReadOnlySpan<float> High(int node) => highs.AsSpan(node * dimension, dimension);

    /// <summary>The result of <paramref name="visit"/> for each leaf, on all threads.</summary>
    public T[] MapLeaves<T>(string activity, RunContext run, Func<int, T> visit)
    {
        int[] leaves =
        [
            .. Enumerable.Range(0, ranges.Length).Where(node => ranges[node].Count is > 0 and <= TileLength),
        ];
        return run.Map(activity, leaves.Length, leaf => visit(leaves[leaf]));
    }

    /// <summary>For each node, the <paramref name="values"/> of its frames, combined two at a time.</summary>
    public int[] Summarize(int[] values, Func<int, int, int> combine)
    {
        var summary = new int[ranges.Length];
        for (int node = ranges.Length - 1; node >= 0; node--)
        {
            var (first, count) = ranges[node];
            if (count > TileLength)
                summary[node] = combine(summary[2 * node + 1], summary[2 * node + 2]);
            else if (count > 0)
                summary[node] = new ArraySegment<int>(values, first, count).Aggregate(combine);
        }

        return summary;
    }

    /// <summary>
    /// Walks the tree around a box, or a point as both its corners; of two children, the nearer first.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    [SkipLocalsInit]
    public void Search<TVisitor>(ReadOnlySpan<float> low, ReadOnlySpan<float> high, ref TVisitor visitor)
        where TVisitor : ITreeVisitor, allows ref struct
    {
        Span<(int Node, float GapSquare)> waiting = stackalloc (int, float)[32];
        waiting[0] = (0, 0);
        int top = 1;
        while (top > 0)
        {
            top--;
            var (node, gapSquare) = waiting[top];
            if (!visitor.Enter(node, gapSquare))
                continue;
            if (ranges[node].Count <= TileLength)
            {
                visitor.VisitLeaf(ranges[node].First, ranges[node].Count);
                continue;
            }

            (int Node, float GapSquare) left = (2 * node + 1, GapSquare(2 * node + 1, low, high));
            (int Node, float GapSquare) right = (2 * node + 2, GapSquare(2 * node + 2, low, high));

            // The nearer child goes on top, and so is taken first.
            bool leftIsNearer = left.GapSquare <= right.GapSquare;
            waiting[top] = leftIsNearer ? right : left;
            waiting[top + 1] = leftIsNearer ? left : right;
            top += 2;
        }
    }

    /// <summary>No frame of one node is at a larger squared distance from any of the other.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float SpanSquare(int node, int other)
    {
        float sum = 0;
        for (int i = node * dimension, j = other * dimension; i < (node + 1) * dimension; i++, j++)
        {
            float span = float.MaxNative(highs[i] - lows[j], highs[j] - lows[i]);
            sum = MathF.FusedMultiplyAdd(span, span, sum);
        }

        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private float GapSquare(int node, ReadOnlySpan<float> low, ReadOnlySpan<float> high)
    {
        float sum = 0;
        for (int column = 0, i = node * dimension; column < low.Length; column++, i++)
        {
            float gap = float.MaxNative(0, float.MaxNative(lows[i] - high[column], low[column] - highs[i]));
            sum = MathF.FusedMultiplyAdd(gap, gap, sum);
        }

        return sum;
    }

    /// <summary>Finds the node's box, and halves its tiles along the widest column.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Split(int node, float[] rows, int[] order, float[] keys)
    {
        var (first, count) = ranges[node];
        Span<float> low = lows.AsSpan(node * dimension, dimension);
        Span<float> high = highs.AsSpan(node * dimension, dimension);
        low.Fill(float.PositiveInfinity);
        high.Fill(float.NegativeInfinity);
        foreach (int frame in order.AsSpan(first, count))
        {
            for (int column = 0; column < dimension; column++)
            {
                low[column] = float.MinNative(low[column], rows[frame * dimension + column]);
                high[column] = float.MaxNative(high[column], rows[frame * dimension + column]);
            }
        }

        if (count <= TileLength)
            return;
        int widest = 0;
        for (int column = 1; column < dimension; column++)
        {
            if (high[column] - low[column] > high[widest] - low[widest])
                widest = column;
        }

        for (int i = first; i < first + count; i++)
            keys[i] = rows[order[i] * dimension + widest];
        Array.Sort(keys, order, first, count);
        int half = (count + TileLength - 1) / TileLength / 2 * TileLength;
        ranges[2 * node + 1] = (first, half);
        ranges[2 * node + 2] = (first + half, count - half);
    }
}
