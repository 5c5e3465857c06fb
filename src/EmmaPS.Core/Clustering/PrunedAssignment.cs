using System.Buffers;
using System.Collections.Concurrent;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using static EmmaPS.NearestCenter;

namespace EmmaPS;

/// <summary>
/// Frames that changed their cluster. Their rows are copied by the thread that has them in its cache.
/// </summary>
internal sealed record LabelChanges(List<(int Old, int New)> Labels, List<float> Rows);

/// <summary>
/// The nearest centre of every frame, kept up to date while the centres move. It gives the labels of a full search.
/// </summary>
/// <remarks>
/// The frames are sorted once into small groups that lie close together, each around a fixed pivot p. A frame x is at
/// most u = (distance to its old centre) + (that centre's move) from its new one, so by the triangle inequality only
/// centres within |x − p| + u of the pivot can win it. A group meets only the centres within its largest such reach.
/// </remarks>
internal sealed class PrunedAssignment
{
    /// <summary>The most frames that share one list of candidate centres; whole tiles.</summary>
    private const int GroupLength = 8 * TileLength;

    /// <summary>A task is the work of one thread at a time. Its fixed size fixes the order of the sums.</summary>
    private const int GroupsPerTask = 16;

    /// <summary>The frames of a cluster are sorted into this many bins of distance from the pivot.</summary>
    private const int ShellCount = 32;

    private readonly FrameTiles frames;
    private readonly float[] pivots;
    private readonly float[] pivotDistances;
    private readonly (int First, int Length, int Pivot)[][] tasks;

    /// <summary>
    /// Reorders <paramref name="frames"/> by their present <paramref name="labels"/>. The <paramref name="pivots"/>,
    /// one per label, serve best if they lie amid their frames.
    /// </summary>
    public PrunedAssignment(FrameTiles frames, int[] labels, float[] squares, float[] pivots, RunContext run)
    {
        this.frames = frames;
        this.pivots = pivots;
        pivotDistances = new float[frames.Count];
        Labels = new int[frames.Count];
        Squares = new float[frames.Count];
        frames.Reorder(Sort(labels, squares, run), run);
        tasks = [.. Groups().Chunk(GroupsPerTask)];
        run.For(tasks.Length, task =>
        {
            Span<int> unused = stackalloc int[GroupLength];
            foreach (var (first, length, pivot) in tasks[task])
            {
                var distances = pivotDistances.AsSpan(first, length);
                frames.FindNearest(pivots, [pivot], first, unused[..length], distances);
                TensorPrimitives.Sqrt(distances, distances);
            }
        });
    }

    /// <summary>By frame, in the new order.</summary>
    public int[] Labels { get; }

    /// <summary>The squared distance of each frame to its centre.</summary>
    public float[] Squares { get; }

    /// <summary>
    /// Follows the centres after each has gone as far as its entry in <paramref name="shifts"/>. Reports the frames
    /// that changed their label, in a fixed order, and returns the inertia.
    /// </summary>
    public double Update(float[] centers, float[] shifts, Action<LabelChanges> report, RunContext run)
    {
        var centerTiles = MetricFrames.Copy(ClusterMetric.Euclidean, centers, frames.Dimension);
        ConcurrentStack<LabelChanges> idle = [];
        double inertia = 0;
        run.MapInOrder(
            "Assigning frames",
            tasks.Length,
            task =>
            {
                var changes = idle.TryPop(out var used) ? used : new LabelChanges([], []);
                return (Changes: changes, Inertia: Update(tasks[task], centers, centerTiles, shifts, changes, run));
            },
            part =>
            {
                report(part.Changes);
                inertia += part.Inertia;
                idle.Push(part.Changes);
            }
        );
        return inertia;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Update(
        (int First, int Length, int Pivot)[] groups,
        float[] centers,
        MetricFrames centerTiles,
        float[] shifts,
        LabelChanges changes,
        RunContext run
    )
    {
        changes.Labels.Clear();
        changes.Rows.Clear();
        double inertia = 0;
        int[] candidates = ArrayPool<int>.Shared.Rent(shifts.Length);
        float[] pivotSquares = ArrayPool<float>.Shared.Rent(shifts.Length);
        Span<int> found = stackalloc int[GroupLength];
        int measured = -1;
        foreach (var (first, length, pivot) in groups)
        {
            run.ThrowIfCancelled();
            if (pivot != measured)
            {
                centerTiles.FindNearest(pivots, [pivot], 0, candidates.AsSpan(0, shifts.Length), pivotSquares);
                measured = pivot;
            }

            float limit = SquaredReach(first, length, shifts);
            int count = 0;
            for (int center = 0; center < shifts.Length; center++)
            {
                candidates[count] = center;
                count += pivotSquares[center] <= limit ? 1 : 0;
            }

            var labels = Labels.AsSpan(first, length);
            var squares = Squares.AsSpan(first, length);
            frames.FindNearest(centers, candidates.AsSpan(0, count), first, found[..length], squares);
            inertia += MetricFrames.Total(squares);

            // Few labels change, so the runs of equal ones are skipped whole.
            int i = labels.CommonPrefixLength(found);
            while (i < length)
            {
                changes.Labels.Add((labels[i], found[i]));
                CollectionsMarshal.SetCount(changes.Rows, changes.Labels.Count * frames.Dimension);
                frames.CopyFrame(first + i, CollectionsMarshal.AsSpan(changes.Rows)[^frames.Dimension..]);
                labels[i] = found[i];
                i++;
                i += labels[i..].CommonPrefixLength(found[i..]);
            }
        }

        ArrayPool<int>.Shared.Return(candidates);
        ArrayPool<float>.Shared.Return(pivotSquares);
        return inertia;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private float SquaredReach(int first, int length, float[] shifts)
    {
        int frame = first;
        Vector128<float> reaches = default;
        for (; frame + 4 <= first + length; frame += 4)
        {
            var moves = Vector128.Create(
                shifts[Labels[frame]],
                shifts[Labels[frame + 1]],
                shifts[Labels[frame + 2]],
                shifts[Labels[frame + 3]]
            );
            reaches = Vector128.MaxNative(
                reaches,
                Vector128.Create(pivotDistances, frame) + Vector128.Sqrt(Vector128.Create(Squares, frame)) + moves
            );
        }

        float reach = float.MaxNative(float.MaxNative(reaches[0], reaches[1]), float.MaxNative(reaches[2], reaches[3]));
        for (; frame < first + length; frame++)
            reach = float.MaxNative(reach, pivotDistances[frame] + MathF.Sqrt(Squares[frame]) + shifts[Labels[frame]]);

        // The margins cover the rounding of a float32 sum over the columns, and its underflow.
        return reach * reach * (1 + (frames.Dimension + 8) * 5e-7f) + 1e-36f;
    }

    /// <summary>
    /// A counting sort by label and then by shell around the pivot, so that a few far frames do not widen every group.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int[] Sort(int[] labels, float[] squares, RunContext run)
    {
        int dimension = frames.Dimension;
        int clusterCount = pivots.Length / dimension;
        frames.ForEachPiece(1, run, [MethodImpl(MethodImplOptions.AggressiveOptimization)] (first, length) =>
        {
            var point = new float[dimension];
            for (int frame = first; frame < first + length; frame++)
            {
                frames.CopyFrame(frame, point);
                pivotDistances[frame] = MathF.Sqrt(Square(point, pivots.AsSpan(labels[frame] * dimension)));
            }
        });
        var widest = new float[clusterCount];
        for (int frame = 0; frame < labels.Length; frame++)
            widest[labels[frame]] = float.MaxNative(widest[labels[frame]], pivotDistances[frame]);
        var places = new int[labels.Length];
        var starts = new int[clusterCount * ShellCount + 1];
        for (int frame = 0; frame < labels.Length; frame++)
        {
            // NaN, for a cluster of one point, converts to 0.
            int shell = (int)(pivotDistances[frame] / widest[labels[frame]] * (ShellCount - 1));
            places[frame] = labels[frame] * ShellCount + shell;
            starts[places[frame] + 1]++;
        }

        for (int key = 1; key < starts.Length; key++)
            starts[key] += starts[key - 1];
        for (int frame = 0; frame < labels.Length; frame++)
        {
            int bin = places[frame];
            int place = starts[bin];
            starts[bin]++;
            places[frame] = place;
            Labels[place] = labels[frame];
            Squares[place] = squares[frame];
        }

        return places;
    }

    /// <summary>
    /// Runs of whole tiles with one label. A tile with several labels has a long reach, and stands alone.
    /// </summary>
    private IEnumerable<(int First, int Length, int Pivot)> Groups()
    {
        int first = 0;
        while (first < Labels.Length)
        {
            int end = Math.Min(first + TileLength, Labels.Length);
            while (
                end - first < GroupLength
                && end + TileLength <= Labels.Length
                && Labels[end + TileLength - 1] == Labels[first]
            )
            {
                end += TileLength;
            }

            yield return (first, end - first, Labels[first]);
            first = end;
        }
    }
}
