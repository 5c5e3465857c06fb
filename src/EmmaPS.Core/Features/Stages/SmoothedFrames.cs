using System.Buffers;

namespace EmmaPS;

/// <summary>
/// Each frame as the mean of its neighbours in time, with Gaussian weights. Near the ends of a trajectory the mean is
/// over the frames that exist. Angles are averaged as points on a circle.
/// </summary>
internal sealed class SmoothedFrames : FrameSource
{
    /// <summary>In standard deviations. The weights beyond hold 0.006% of the total.</summary>
    private const int Cutoff = 4;

    /// <summary>2 MB of sums, however long a block is asked for.</summary>
    private const int ValuesPerPiece = 1 << 18;

    private readonly Trajectory input;

    /// <summary>By the distance in frames.</summary>
    private readonly double[] weights;

    private readonly int[] angles;

    private SmoothedFrames(Trajectory input, int deviation)
    {
        this.input = input;
        Deviation = deviation;
        weights = new double[Math.Min((long)Cutoff * deviation + 1, input.FrameCount)];
        for (int distance = 0; distance < weights.Length; distance++)
            weights[distance] = Math.Exp(-0.5 * Math.Pow((double)distance / deviation, 2));
        angles = [.. Enumerable.Range(0, Dimension).Where(column => input.Columns.UnitOf(column) == ColumnSet.Radians)];
    }

    /// <summary>The standard deviation of the weights, in frames.</summary>
    public int Deviation { get; }

    public override int FrameCount => input.FrameCount;

    public override int Dimension => input.Dimension;

    public override int Width => input.Frames.Width;

    private int Reach => weights.Length - 1;

    /// <summary>An angle is summed as a cosine in its own column, and a sine after the last column.</summary>
    private int SumsPerFrame => Dimension + angles.Length;

    public static Trajectory Of(Trajectory input, int deviation)
    {
        input.RequireFeatures("-Smooth");
        return input.Derive(new SmoothedFrames(input, deviation), input.Columns);
    }

    public override void Read(FrameRange range, Span<float> values, Span<PeriodicBox> boxes, RunContext run)
    {
        // Frames that are far apart share no neighbours, and those between them need not be read.
        int length = range.Stride > 2 * Reach + 1 ? 1 : Math.Max(1, ValuesPerPiece / SumsPerFrame);
        foreach (var (offset, piece) in range.Split(length))
        {
            var sums = new double[piece.Count * SumsPerFrame];
            var totals = new double[piece.Count];
            SumNeighbours(piece, sums, totals, run);
            for (int i = 0; i < piece.Count; i++)
            {
                var result = values.Slice((offset + i) * Dimension, Dimension);
                Average(sums.AsSpan(i * SumsPerFrame, SumsPerFrame), totals[i], result);
            }
        }
    }

    /// <summary>
    /// Every frame gets its neighbours in the order of time, so its sum does not depend on the piece.
    /// </summary>
    private void SumNeighbours(FrameRange piece, double[] sums, double[] totals, RunContext run)
    {
        int first = Math.Max(0, piece.Start - Reach);
        int last = (int)Math.Min(FrameCount - 1, (long)piece[piece.Count - 1] + Reach);
        var neighbours = new FrameRange(first, last - first + 1);
        int length = Math.Clamp(ValuesPerPiece / Dimension, 1, neighbours.Count);
        float[] buffer = ArrayPool<float>.Shared.Rent(length * Dimension);
        var terms = new double[SumsPerFrame];
        int firstInReach = 0;
        foreach (var (_, part) in neighbours.Split(length))
        {
            var frames = input.View(part, buffer, [], run);
            for (int row = 0; row < part.Count; row++)
            {
                run.ThrowIfCancelled();
                int time = part[row];
                FillTerms(frames.Slice(row * Dimension, Dimension), terms);
                while (time - piece[firstInReach] > Reach)
                    firstInReach++;
                for (int i = firstInReach; i < piece.Count && piece[i] - time <= Reach; i++)
                {
                    double weight = weights[Math.Abs(piece[i] - time)];
                    VectorMath.AddScaled(sums.AsSpan(i * terms.Length, terms.Length), weight, terms);
                    totals[i] += weight;
                }
            }
        }

        ArrayPool<float>.Shared.Return(buffer);
    }

    private void FillTerms(ReadOnlySpan<float> frame, double[] terms)
    {
        for (int column = 0; column < frame.Length; column++)
            terms[column] = frame[column];
        for (int i = 0; i < angles.Length; i++)
        {
            terms[angles[i]] = Math.Cos(frame[angles[i]]);
            terms[frame.Length + i] = Math.Sin(frame[angles[i]]);
        }
    }

    private void Average(ReadOnlySpan<double> sums, double total, Span<float> result)
    {
        for (int column = 0; column < result.Length; column++)
            result[column] = (float)(sums[column] / total);
        for (int i = 0; i < angles.Length; i++)
            result[angles[i]] = (float)Math.Atan2(sums[result.Length + i], sums[angles[i]]);
    }
}
