using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace EmmaPS;

/// <summary>Frames in memory, laid out for one metric.</summary>
internal abstract class MetricFrames(int count, int dimension)
{
    public int Count => count;

    public int Dimension => dimension;

    public abstract ClusterMetric Metric { get; }

    /// <summary>The fewest frames that are worth comparing with a centre at once. It divides a piece.</summary>
    public virtual int ShortestBatch => PieceLength(1, dimension);

    /// <summary>Room for rows that <see cref="Of"/> can take over: a whole number of tiles.</summary>
    public static float[] Allocate(int count, int dimension) => new float[PaddedLength(count, dimension)];

    public static int PaddedLength(int count, int dimension) =>
        checked(
            (count + NearestCenter.TileLength - 1) / NearestCenter.TileLength * NearestCenter.TileLength * dimension
        );

    /// <summary>
    /// Takes over <paramref name="rows"/>, of at least <see cref="PaddedLength"/>, and rearranges them in place.
    /// </summary>
    /// <param name="run">Gives the threads for that; one by default.</param>
    public static MetricFrames Of(
        ClusterMetric metric,
        float[] rows,
        int count,
        int dimension,
        RunContext? run = null
    ) =>
        metric == ClusterMetric.Euclidean
            ? new FrameTiles(rows, count, dimension)
            : new RmsdFrames(rows, count, dimension, run ?? new RunContext(1));

    public static MetricFrames Copy(ClusterMetric metric, ReadOnlySpan<float> rows, int dimension)
    {
        float[] padded = Allocate(rows.Length / dimension, dimension);
        rows.CopyTo(padded);
        return Of(metric, padded, rows.Length / dimension, dimension);
    }

    /// <summary>The memory that a frame takes, with its label, distance and weight in a fit.</summary>
    public static long BytesPerFrame(ClusterMetric metric, int dimension) =>
        4L * dimension
        + 32
        + (metric == ClusterMetric.MinRmsd ? 8L * MinimalRmsd.CentredLength(dimension / 3) + 32 : 0);

    /// <summary>The sum of squared distances, in float64.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Total(ReadOnlySpan<float> squares)
    {
        var fours = MemoryMarshal.Cast<float, Vector128<float>>(squares);
        Vector128<double> low = default;
        Vector128<double> high = default;
        foreach (var four in fours)
        {
            low = low + Vector128.WidenLower(four);
            high = high + Vector128.WidenUpper(four);
        }

        double total = Vector128.Sum(low + high);
        foreach (float square in squares[(4 * fours.Length)..])
            total += square;
        return double.IsFinite(total)
            ? total
            : throw EmmaException.Input(
                "DistanceOverflow",
                "Some frames lie more than 1e19 apart, so their squared distance is beyond float32. "
                    + "Rescale the data, or look for a damaged frame."
            );
    }

    /// <summary>
    /// For the frames from <paramref name="first"/>, a multiple of the tile length: the nearest of the rows of
    /// <paramref name="centers"/> that <paramref name="candidates"/> lists, and the squared distance to it.
    /// </summary>
    public abstract void FindNearest(
        ReadOnlySpan<float> centers,
        ReadOnlySpan<int> candidates,
        int first,
        Span<int> labels,
        Span<float> squares
    );

    public abstract void CopyFrame(int frame, Span<float> destination);

    /// <summary>
    /// Lowers the <paramref name="squares"/> of the frames from <paramref name="first"/> where a candidate is nearer.
    /// </summary>
    public void Approach(ReadOnlySpan<float> centers, ReadOnlySpan<int> candidates, int first, Span<float> squares)
    {
        Span<float> found = stackalloc float[squares.Length];
        FindNearest(centers, candidates, first, stackalloc int[squares.Length], found);
        VectorMath.Lower(squares, found);
    }

    /// <summary>The same, with one of these frames as the candidate.</summary>
    public virtual void ApproachFrame(int frame, int first, Span<float> squares) =>
        Approach(Rows([frame]), [0], first, squares);

    /// <summary>The same for all frames and all <paramref name="centers"/>, on all threads.</summary>
    public virtual void ApproachAll(float[] centers, float[] squares, RunContext run)
    {
        int[] all = [.. Enumerable.Range(0, centers.Length / dimension)];
        ForEachPiece(all.Length, run, (first, length) => Approach(centers, all, first, squares.AsSpan(first, length)));
    }

    /// <summary>For each of some frames, the sum of its distances to some others.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[] DistanceSums(int[] candidates, int[] references, RunContext run)
    {
        var findSquares = SquaresTo(references);
        var distances = new float[references.Length];
        var sums = new double[candidates.Length];
        for (int i = 0; i < sums.Length; i++)
        {
            run.ThrowIfCancelled();
            findSquares(candidates[i], distances);
            TensorPrimitives.Sqrt(distances, distances);
            sums[i] = Total(distances);
        }

        return sums;
    }

    /// <summary>Some of the frames, as a copy.</summary>
    public MetricFrames Subset(ReadOnlySpan<int> frames) =>
        Of(Metric, CopyFrames(frames, Allocate(frames.Length, dimension)), frames.Length, dimension);

    /// <summary>Some of the frames, row by row.</summary>
    public float[] Rows(ReadOnlySpan<int> frames) => CopyFrames(frames, new float[frames.Length * dimension]);

    /// <summary>The nearest of all <paramref name="centers"/> for all frames, on all threads.</summary>
    public void FindNearest(float[] centers, int[] labels, float[] squares, RunContext run)
    {
        int[] all = [.. Enumerable.Range(0, centers.Length / dimension)];
        ForEachPiece(all.Length, run, (first, length) =>
            FindNearest(centers, all, first, labels.AsSpan(first, length), squares.AsSpan(first, length))
        );
    }

    /// <summary>Runs body(first, length) on all threads, for pieces short enough to answer a cancellation.</summary>
    public void ForEachPiece(int centerCount, RunContext run, Action<int, int> body)
    {
        int length = PieceLength(centerCount, dimension);
        run.For((count + length - 1) / length, piece => body(piece * length, Math.Min(length, count - piece * length)));
    }

    /// <summary>Whole tiles that stay in the cache and take a few milliseconds at most.</summary>
    public static int PieceLength(int centerCount, int dimension) =>
        NearestCenter.TileLength * (int)Math.Clamp((1 << 16) / ((long)Math.Max(centerCount, 16) * dimension), 1, 256);

    /// <summary>Fills the start of <paramref name="rows"/> with some of the frames.</summary>
    public float[] CopyFrames(ReadOnlySpan<int> frames, float[] rows)
    {
        for (int i = 0; i < frames.Length; i++)
            CopyFrame(frames[i], rows.AsSpan(i * dimension, dimension));
        return rows;
    }

    /// <summary>What writes a frame's squared distances to the references. It is for one thread.</summary>
    protected virtual Action<int, float[]> SquaresTo(int[] references)
    {
        var others = Subset(references);
        var point = new float[dimension];
        var labels = new int[references.Length];
        return (frame, squares) =>
        {
            CopyFrame(frame, point);
            others.FindNearest(point, [0], 0, labels, squares);
        };
    }
}
