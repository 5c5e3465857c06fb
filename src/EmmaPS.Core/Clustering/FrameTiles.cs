using System.Buffers;
using System.Runtime.CompilerServices;
using static EmmaPS.NearestCenter;

namespace EmmaPS;

/// <summary>Frames under the Euclidean metric, transposed into the tiles of <see cref="NearestCenter"/>.</summary>
internal sealed class FrameTiles : MetricFrames
{
    private readonly float[] values;

    /// <summary>Takes over <paramref name="rows"/>; see <see cref="MetricFrames.Of"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public FrameTiles(float[] rows, int count, int dimension)
        : base(count, dimension)
    {
        values = rows;
        if (dimension == 1)
            return;
        float[] original = ArrayPool<float>.Shared.Rent(TileLength * dimension);
        for (int first = 0; first < count; first += TileLength)
        {
            var tile = rows.AsSpan(first * dimension, TileLength * dimension);
            tile.CopyTo(original);
            for (int column = 0; column < dimension; column++)
            {
                var lanes = tile.Slice(column * TileLength, TileLength);
                for (int lane = 0, source = column; lane < lanes.Length; lane++, source += dimension)
                    lanes[lane] = original[source];
            }
        }

        ArrayPool<float>.Shared.Return(original);
    }

    public override ClusterMetric Metric => ClusterMetric.Euclidean;

    public float this[int frame, int column]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => values[Position(frame, column)];
    }

    /// <summary>The tile that starts with this frame.</summary>
    public ReadOnlySpan<float> Tile(int first) => values.AsSpan(first * Dimension, TileLength * Dimension);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void FindNearest(
        ReadOnlySpan<float> centers,
        ReadOnlySpan<int> candidates,
        int first,
        Span<int> labels,
        Span<float> squares
    ) =>
        Find(
            values.AsSpan(first * Dimension),
            Dimension,
            centers,
            candidates,
            labels,
            squares[..labels.Length],
            Simd.Widest
        );

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void CopyFrame(int frame, Span<float> destination)
    {
        var lane = values.AsSpan(Position(frame, 0));
        destination = destination[..Dimension];
        for (int column = 0; column < destination.Length; column++)
            destination[column] = lane[column * TileLength];
    }

    /// <summary>
    /// Moves each frame to its place in <paramref name="destinations"/>, a column at a time so that no second copy is
    /// needed.
    /// </summary>
    public void Reorder(int[] destinations, RunContext run) =>
        run.For(Dimension, [MethodImpl(MethodImplOptions.AggressiveOptimization)] (column) =>
        {
            float[] moved = ArrayPool<float>.Shared.Rent(Count);
            for (int frame = 0; frame < destinations.Length; frame++)
                moved[destinations[frame]] = this[frame, column];
            for (int first = 0; first < Count; first += TileLength)
                moved.AsSpan(first, Math.Min(TileLength, Count - first)).CopyTo(values.AsSpan(Position(first, column)));
            ArrayPool<float>.Shared.Return(moved);
        });

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Position(int frame, int column) =>
        (frame & -TileLength) * Dimension + column * TileLength + (frame & (TileLength - 1));
}
