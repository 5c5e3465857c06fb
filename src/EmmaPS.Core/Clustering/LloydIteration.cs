using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace EmmaPS;

/// <summary>
/// Lloyd's algorithm: each centre moves to the mean of its frames, and each frame to its nearest centre.
/// </summary>
internal sealed class LloydIteration
{
    private readonly FrameTiles frames;
    private readonly RunContext run;
    private readonly double[] sums;
    private readonly int[] counts;
    private readonly int[] firstLabels;
    private float[] squares;
    private PrunedAssignment? assignment;

    /// <summary>Reorders <paramref name="frames"/> at the first step.</summary>
    public LloydIteration(FrameTiles frames, float[] start, RunContext run)
    {
        this.frames = frames;
        this.run = run;
        Centers = [.. start];
        sums = new double[start.Length];
        counts = new int[start.Length / frames.Dimension];
        firstLabels = new int[frames.Count];
        squares = new float[frames.Count];
        frames.FindNearest(Centers, firstLabels, squares, run);
        Inertia = MetricFrames.Total(squares);
        AddAll();
    }

    public float[] Centers { get; }

    public double Inertia { get; private set; }

    /// <summary>
    /// One iteration. True if it changed no label, or lowered the inertia by at most this share of it.
    /// </summary>
    public bool Step(double tolerance)
    {
        float[] shifts = MoveCenters();
        assignment ??= new PrunedAssignment(frames, firstLabels, squares, [.. Centers], run);
        squares = assignment.Squares;
        double before = Inertia;
        bool changed = false;
        Inertia = assignment.Update(
            Centers,
            shifts,
            changes =>
            {
                changed |= changes.Labels.Count > 0;
                Transfer(changes);
            },
            run
        );
        bool canRefill = Inertia > 0 && counts.Contains(0);
        return !canRefill && (!changed || before - Inertia <= tolerance * Inertia);
    }

    /// <summary>Returns how far each centre went. An empty cluster restarts at a frame far from its centre.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private float[] MoveCenters()
    {
        int dimension = frames.Dimension;
        var shifts = new float[counts.Length];
        using var outliers = Outliers().GetEnumerator();
        for (int cluster = 0; cluster < counts.Length; cluster++)
        {
            if (counts[cluster] == 0)
            {
                Array.Clear(sums, cluster * dimension, dimension);
                if (outliers.MoveNext())
                    frames.CopyFrame(outliers.Current, Centers.AsSpan(cluster * dimension));
                continue;
            }

            double square = 0;
            for (int i = cluster * dimension; i < (cluster + 1) * dimension; i++)
            {
                float mean = (float)(sums[i] / counts[cluster]);
                double step = (double)mean - Centers[i];
                square += step * step;
                Centers[i] = mean;
            }

            shifts[cluster] = (float)Math.Sqrt(square);
        }

        return shifts;
    }

    /// <summary>
    /// Frames by falling distance to their centres. One per distance, so that no two are the same point.
    /// </summary>
    private IEnumerable<int> Outliers() =>
        Enumerable
            .Range(0, squares.Length)
            .Where(frame => squares[frame] > 0)
            .OrderByDescending(frame => squares[frame])
            .DistinctBy(frame => squares[frame]);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddAll()
    {
        var row = new float[frames.Dimension];
        for (int frame = 0; frame < firstLabels.Length; frame++)
        {
            frames.CopyFrame(frame, row);
            Add(row, firstLabels[frame], 1);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Transfer(LabelChanges changes)
    {
        for (int i = 0; i < changes.Labels.Count; i++)
        {
            var row = CollectionsMarshal.AsSpan(changes.Rows).Slice(i * frames.Dimension, frames.Dimension);
            Add(row, changes.Labels[i].Old, -1);
            Add(row, changes.Labels[i].New, 1);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Add(ReadOnlySpan<float> row, int cluster, int sign)
    {
        counts[cluster] += sign;
        var sum = sums.AsSpan(cluster * row.Length, row.Length);
        for (int column = 0; column < row.Length; column++)
            sum[column] += sign * row[column];
    }
}
