using System.Runtime.CompilerServices;

namespace EmmaPS;

/// <summary>Structures under the minimal RMSD, each centred once.</summary>
internal sealed class RmsdFrames : MetricFrames
{
    /// <summary>From this many centres on, <see cref="RmsdCenters"/> gains more than its own centring costs.</summary>
    private const int ManyCenters = 24;

    /// <summary>16 MB. With an array for each frame, the garbage collector would copy all of them.</summary>
    private const int ValuesPerBlock = 1 << 21;

    private readonly float[] rows;
    private readonly int centredLength;
    private readonly int framesPerBlock;

    /// <summary>The centred frames.</summary>
    private readonly double[][] blocks;

    public RmsdFrames(float[] rows, int count, int dimension, RunContext run)
        : base(count, dimension)
    {
        this.rows = rows;
        centredLength = MinimalRmsd.CentredLength(dimension / 3);
        framesPerBlock = Math.Max(1, ValuesPerBlock / centredLength);
        blocks = new double[(count + framesPerBlock - 1) / framesPerBlock][];
        run.For(blocks.Length, block =>
        {
            int first = block * framesPerBlock;
            int length = Math.Min(framesPerBlock, count - first);
            blocks[block] = HugePages.Allocate<double>(length * centredLength);
            for (int frame = first; frame < first + length; frame++)
                MinimalRmsd.Centre(Row(frame), Centred(frame));
        });
    }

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
        var center = new double[centredLength];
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
        var center = Centred(frame);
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

        var structures = new RmsdCenters(centers, Dimension, Simd.Widest, run);
        ForEachPiece(1, run, (first, length) =>
        {
            var found = new float[length];
            structures.FindNearest(rows.AsSpan(first * Dimension, length * Dimension), new int[length], found, run);
            VectorMath.Lower(squares.AsSpan(first, length), found);
        });
    }

    public override void CopyFrame(int frame, Span<float> destination) => Row(frame).CopyTo(destination);

    protected override Action<int, float[]> SquaresTo(int[] references) =>
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        (frame, squares) =>
        {
            var center = Centred(frame);
            for (int i = 0; i < references.Length; i++)
                squares[i] = Square(references[i], center);
        };

    private ReadOnlySpan<float> Row(int frame) => rows.AsSpan(frame * Dimension, Dimension);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<double> Centred(int frame)
    {
        var (block, position) = Math.DivRem(frame, framesPerBlock);
        return blocks[block].AsSpan(position * centredLength, centredLength);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private float Square(int frame, ReadOnlySpan<double> center)
    {
        double rmsd = MinimalRmsd.Between(Centred(frame), center);
        return (float)(rmsd * rmsd);
    }
}
