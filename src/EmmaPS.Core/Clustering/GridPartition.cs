using System.Runtime.CompilerServices;

namespace EmmaPS;

/// <summary>Equal bins along one column. A bin holds its lower edge, and the last holds its upper edge too.</summary>
internal readonly record struct GridAxis(double Minimum, double Maximum, int BinCount)
{
    /// <summary>−1 outside the range, whose ends are rounded to float32 as the frames were.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int BinOf(float value)
    {
        if (value < (float)Minimum || value > (float)Maximum)
            return -1;
        if (BinCount == 1)
            return 0;
        double position = (value - Minimum) * BinCount / (Maximum - Minimum);
        return (int)Math.Clamp(position, 0, BinCount - 1);
    }

    public float Middle(long bin) => (float)(Minimum + (bin + 0.5) * (Maximum - Minimum) / BinCount);
}

/// <summary>The cells of a regular grid that hold frames. A frame in any other place is unassigned.</summary>
internal sealed class GridPartition : IPartition
{
    private readonly Dictionary<long, int> labelOfCell;

    public GridPartition(GridAxis[] axes, long[] cells)
    {
        Axes = axes;
        Cells = cells;
        Centers = new float[cells.Length * axes.Length];
        labelOfCell = cells.Index().ToDictionary(entry => entry.Item, entry => entry.Index);
        for (int label = 0; label < cells.Length; label++)
        {
            long rest = cells[label];
            for (int column = axes.Length - 1; column >= 0; column--)
            {
                long bin = rest % axes[column].BinCount;
                Centers[label * axes.Length + column] = axes[column].Middle(bin);
                rest /= axes[column].BinCount;
            }
        }
    }

    /// <summary>One per column.</summary>
    public GridAxis[] Axes { get; }

    /// <summary>The <see cref="CellOf"/> of each cluster.</summary>
    public long[] Cells { get; }

    public float[] Centers { get; }

    public ClusterMetric Metric => ClusterMetric.Euclidean;

    /// <summary>The cell's number, with the last column running fastest; −1 outside the grid.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static long CellOf(GridAxis[] axes, ReadOnlySpan<float> frame)
    {
        long cell = 0;
        for (int column = 0; column < axes.Length; column++)
        {
            int bin = axes[column].BinOf(frame[column]);
            if (bin < 0)
                return -1;
            cell = cell * axes[column].BinCount + bin;
        }

        return cell;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Assign(ReadOnlySpan<float> frames, Span<int> labels, Span<float> squares, RunContext run)
    {
        for (int i = 0; i < labels.Length; i++)
        {
            var frame = frames.Slice(i * Axes.Length, Axes.Length);
            bool isOccupied = labelOfCell.TryGetValue(CellOf(Axes, frame), out int label);
            labels[i] = isOccupied ? label : DiscreteTrajectory.Unassigned;
            squares[i] = isOccupied ? NearestCenter.Square(frame, Centers.AsSpan(label * Axes.Length)) : 0;
        }
    }
}
