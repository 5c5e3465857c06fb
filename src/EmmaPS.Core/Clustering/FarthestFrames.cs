using System.Numerics.Tensors;
using System.Runtime.CompilerServices;

namespace EmmaPS;

/// <summary>
/// Finds the frame that is farthest from a growing list of centres. A frame's distance can only fall, so one that is
/// already nearer than the farthest need not be compared with the later centres yet. Most frames never are.
/// </summary>
internal sealed class FarthestFrames
{
    /// <summary>The threshold falls to this share of the largest square when no frame is left above it.</summary>
    private const float Descent = 0.95f;

    private readonly MetricFrames frames;
    private readonly List<int> centers = [];

    /// <summary>The squared distance of each frame to the nearest of the centres that it was compared with.</summary>
    private readonly float[] squares;

    /// <summary>The frames of a batch are compared together.</summary>
    private readonly int batchLength;

    /// <summary>For each batch, the number of centres that it was compared with.</summary>
    private readonly int[] comparedCounts;

    /// <summary>For each batch, the largest of its squares.</summary>
    private readonly float[] largest;

    /// <summary>After <see cref="CatchUp"/>, every square that reaches this takes all centres into account.</summary>
    private float threshold = float.PositiveInfinity;

    public FarthestFrames(MetricFrames frames)
    {
        this.frames = frames;
        batchLength = frames.ShortestBatch;
        squares = new float[frames.Count];
        comparedCounts = new int[(frames.Count + batchLength - 1) / batchLength];
        largest = new float[comparedCounts.Length];
        Array.Fill(squares, float.PositiveInfinity);
        Array.Fill(largest, float.PositiveInfinity);
    }

    public IReadOnlyList<int> Centers => centers;

    /// <summary>Makes a frame a centre, and gives the first of those that are now farthest from every centre.</summary>
    public (int Frame, float Square) Add(int center, RunContext run)
    {
        centers.Add(center);
        while (true)
        {
            frames.ForEachPiece(1, run, (first, length) => CatchUp(first, length, run));
            int batch = FirstLargest(largest);
            if (largest[batch] >= threshold)
                return (batch * batchLength + FirstLargest(SquaresOf(batch)), largest[batch]);
            threshold = Descent * largest[batch];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int FirstLargest(ReadOnlySpan<float> values)
    {
        int position = 0;
        float most = values[0];
        for (int i = 1; i < values.Length; i++)
        {
            if (values[i] > most)
            {
                position = i;
                most = values[i];
            }
        }

        return position;
    }

    private Span<float> SquaresOf(int batch)
    {
        int first = batch * batchLength;
        return squares.AsSpan(first, Math.Min(batchLength, squares.Length - first));
    }

    /// <summary>Compares each batch of a piece with further centres until it falls below the threshold.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void CatchUp(int first, int length, RunContext run)
    {
        int end = (first + length + batchLength - 1) / batchLength;
        for (int batch = first / batchLength; batch < end; batch++)
        {
            while (largest[batch] >= threshold && comparedCounts[batch] < centers.Count)
            {
                run.ThrowIfCancelled();
                var own = SquaresOf(batch);
                frames.ApproachFrame(centers[comparedCounts[batch]], batch * batchLength, own);
                comparedCounts[batch]++;
                largest[batch] = own.Length == 1 ? own[0] : TensorPrimitives.Max(own);
            }
        }
    }
}
