using System.Runtime.CompilerServices;

namespace EmmaPS;

/// <summary>Structures under the minimal RMSD, each centred when it is first compared.</summary>
internal sealed class RmsdFrames(float[] rows, int count, int dimension) : MetricFrames(count, dimension)
{
    /// <summary>From this many centres on, <see cref="RmsdCenters"/> gains more than its own centring costs.</summary>
    private const int ManyCenters = 24;

    /// <summary>Two threads may centre the same frame, with the same result.</summary>
    private readonly double[]?[] centred = new double[count][];

    public override ClusterMetric Metric => ClusterMetric.MinRmsd;

    public override int ShortestBatch => 1;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void FindNearest(
        ReadOnlySpan<float> centers,
        ReadOnlySpan<int> candidates,
        int first,
        Span<int> labels,
        Span<float> squares
    )
    {
        squares[..labels.Length].Fill(float.PositiveInfinity);
        labels.Clear();
        var center = new double[MinimalRmsd.CentredLength(Dimension / 3)];
        foreach (int candidate in candidates)
        {
            MinimalRmsd.Centre(centers.Slice(candidate * Dimension, Dimension), center);
            for (int i = 0; i < labels.Length; i++)
            {
                float square = Square(first + i, center);
                if (square < squares[i])
                {
                    labels[i] = candidate;
                    squares[i] = square;
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void ApproachFrame(int frame, int first, Span<float> squares)
    {
        double[] center = Centred(frame);
        for (int i = 0; i < squares.Length; i++)
            squares[i] = Math.Min(squares[i], Square(first + i, center));
    }

    public override void ApproachAll(float[] centers, float[] squares, RunContext run)
    {
        if (centers.Length / Dimension < ManyCenters || !RmsdCenters.Pays(centers, Dimension))
        {
            base.ApproachAll(centers, squares, run);
            return;
        }

        var structures = new RmsdCenters(centers, Dimension, Simd.Widest);
        ForEachPiece(1, run, (first, length) =>
        {
            var found = new float[length];
            structures.FindNearest(rows.AsSpan(first * Dimension, length * Dimension), new int[length], found, run);
            for (int i = 0; i < length; i++)
                squares[first + i] = Math.Min(squares[first + i], found[i]);
        });
    }

    public override void CopyFrame(int frame, Span<float> destination) => Row(frame).CopyTo(destination);

    protected override Action<int, float[]> SquaresTo(int[] references) =>
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        (frame, squares) =>
        {
            double[] center = Centred(frame);
            for (int i = 0; i < references.Length; i++)
                squares[i] = Square(references[i], center);
        };

    private ReadOnlySpan<float> Row(int frame) => rows.AsSpan(frame * Dimension, Dimension);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double[] Centred(int frame) => centred[frame] ??= MinimalRmsd.Centre(Row(frame));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private float Square(int frame, double[] center)
    {
        double rmsd = MinimalRmsd.Between(Centred(frame), center);
        return (float)(rmsd * rmsd);
    }
}
