using System.Runtime.CompilerServices;
using static EmmaPS.NearestCenter;

namespace EmmaPS;

/// <summary>Searches among the frames of a tree that rank before a given one.</summary>
/// <param name="ranks">A number for each frame of the tree.</param>
internal sealed class NeighborSearch(KdTree tree, int[] ranks)
{
    private readonly int[] firstRanks = tree.Summarize(ranks, Math.Min);

    /// <summary>A search among all frames.</summary>
    public NeighborSearch(KdTree tree)
        : this(tree, new int[tree.Frames.Count]) { }

    /// <summary>
    /// The nearest frame of a rank below <paramref name="rank"/> and a squared distance up to <paramref name="limit"/>;
    /// −1 if there is none.
    /// </summary>
    public int Nearest(ReadOnlySpan<float> point, int rank = int.MaxValue, float limit = float.MaxValue)
    {
        int nearest = -1;
        Visit(point, rank, limit, null, (frame, square) =>
        {
            nearest = frame;
            return MathF.BitDecrement(square);
        });
        return nearest;
    }

    /// <summary>The squared distance within which <paramref name="count"/> frames lie.</summary>
    public float SquareHolding(ReadOnlySpan<float> point, int count)
    {
        PriorityQueue<float, float> farthestFirst = new();
        Visit(point, int.MaxValue, float.PositiveInfinity, null, (_, square) =>
        {
            farthestFirst.Enqueue(square, -square);
            if (farthestFirst.Count > count)
                farthestFirst.Dequeue();
            return farthestFirst.Count == count ? MathF.BitDecrement(farthestFirst.Peek()) : float.PositiveInfinity;
        });
        return farthestFirst.Peek();
    }

    /// <summary>
    /// Reports each frame of a rank below <paramref name="rank"/> and a squared distance up to
    /// <paramref name="limit"/>, outside the nodes to <paramref name="skip"/>. <paramref name="found"/> takes the frame
    /// and that distance, and returns the limit from then on.
    /// </summary>
    public void Visit(
        ReadOnlySpan<float> point,
        int rank,
        float limit,
        Predicate<int>? skip,
        Func<int, float, float> found
    )
    {
        var visitor = new Visitor
        {
            Frames = tree.Frames,
            Ranks = ranks,
            FirstRanks = firstRanks,
            Point = point,
            Rank = rank,
            Limit = limit,
            Skip = skip,
            Found = found,
        };
        tree.Search(point, point, ref visitor);
    }

    private ref struct Visitor : ITreeVisitor
    {
        public required FrameTiles Frames;
        public required int[] Ranks;
        public required int[] FirstRanks;
        public ReadOnlySpan<float> Point;
        public int Rank;
        public float Limit;
        public Predicate<int>? Skip;
        public required Func<int, float, float> Found;

        public readonly bool Enter(int node, float gapSquare) =>
            gapSquare <= Limit && FirstRanks[node] < Rank && Skip?.Invoke(node) != true;

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        [SkipLocalsInit]
        public void VisitLeaf(int first, int count)
        {
            Span<float> squares = stackalloc float[TileLength];
            Frames.FindNearest(Point, [0], first, stackalloc int[TileLength], squares);
            for (int i = 0; i < count; i++)
            {
                if (squares[i] <= Limit && Ranks[first + i] < Rank)
                    Limit = Found(first + i, squares[i]);
            }
        }
    }
}
