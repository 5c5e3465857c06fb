using System.Buffers;
using System.Numerics;
using System.Runtime.CompilerServices;

namespace EmmaPS;

/// <summary>
/// y = W (x − mean), summed in float64: the weights of nearly dependent columns are large and cancel.
/// </summary>
internal sealed class LinearMap
{
    /// <summary>The values of one step stay in the first-level cache.</summary>
    private const int ValuesPerStep = 2048;

    private readonly double[] mean;
    private readonly int outputs;
    private readonly Lazy<StripMatrix> weights;
    private readonly SimdWidth width;

    /// <summary>Each row of <paramref name="weights"/> gives one column of the result.</summary>
    public LinearMap(double[] mean, DenseMatrix weights, SimdWidth? width = null)
        : this(mean, weights.RowCount, () => weights, width) { }

    /// <summary>The weights are asked for when the first frame is mapped, since a fit may never project one.</summary>
    public LinearMap(double[] mean, int outputs, Func<DenseMatrix> getWeights, SimdWidth? width = null)
    {
        this.mean = mean;
        this.outputs = outputs;
        this.width = width ?? Simd.Widest;
        weights = new Lazy<StripMatrix>(() =>
        {
            var strips = new StripMatrix(mean.Length, outputs);
            strips.Fill(getWeights().Transposed, 0, mean.Length);
            return strips;
        });
    }

    public FrameSource Apply(Trajectory input) => new ProjectedFrames(input, this);

    /// <summary>False if a result is too large for float32.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool TryMap(ReadOnlySpan<float> frames, Span<float> results)
    {
        int inputs = mean.Length;
        var strips = weights.Value;
        int frameCount = frames.Length / inputs;
        int tilesPerStep = Math.Max(1, ValuesPerStep / inputs / Tile.MostRows);
        int stepLength = tilesPerStep * Tile.MostRows;
        double[] buffer = ArrayPool<double>.Shared.Rent(stepLength * (inputs + outputs));
        bool finite = true;
        for (int first = 0; first < frameCount; first += stepLength)
        {
            int count = Math.Min(stepLength, frameCount - first);
            Span<double> centred = buffer.AsSpan(0, count * inputs);
            Span<double> sums = buffer.AsSpan(centred.Length, count * outputs);
            for (int i = 0; i < count; i++)
                Centre(frames.Slice((first + i) * inputs, inputs), centred.Slice(i * inputs, inputs));
            sums.Clear();
            TileProduct.Add(centred, inputs, strips, inputs, sums, width);
            for (int i = 0; i < sums.Length; i++)
            {
                float result = (float)sums[i];
                results[first * outputs + i] = result;
                finite &= float.IsFinite(result);
            }
        }

        ArrayPool<double>.Shared.Return(buffer);
        return finite;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Centre(ReadOnlySpan<float> frame, Span<double> centred)
    {
        int column = 0;
        int half = Vector<double>.Count;
        for (; column + 2 * half <= frame.Length; column += 2 * half)
        {
            Vector.Widen(new Vector<float>(frame[column..]), out var lower, out var upper);
            (lower - new Vector<double>(mean, column)).CopyTo(centred[column..]);
            (upper - new Vector<double>(mean, column + half)).CopyTo(centred[(column + half)..]);
        }

        for (; column < frame.Length; column++)
            centred[column] = frame[column] - mean[column];
    }

    private sealed class ProjectedFrames(Trajectory input, LinearMap map) : MappedFrames(input)
    {
        public override int Dimension => map.outputs;

        protected override void Map(ReadOnlySpan<float> frames, ReadOnlySpan<PeriodicBox> boxes, Span<float> results)
        {
            if (!map.TryMap(frames, results))
            {
                throw EmmaException.Input(
                    "InvalidNumber",
                    $"A projected value of '{Input.Name}' is beyond ±3.4e38, "
                        + "the range in which frames are stored. Check that its columns have the units of the "
                        + "fitted data."
                );
            }
        }
    }
}
