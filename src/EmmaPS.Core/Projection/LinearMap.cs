using System.Buffers;
using System.Numerics.Tensors;

namespace EmmaPS;

/// <summary>y = W (x − mean), summed in float64: the weights of nearly dependent columns are large and cancel.</summary>
internal sealed class LinearMap
{
    private const int FramesPerStep = 32;

    private readonly double[] mean;
    private readonly Panel panel;
    private readonly SimdWidth width;

    /// <summary>Each row of <paramref name="weights"/> gives one column of the result.</summary>
    public LinearMap(double[] mean, DenseMatrix weights, SimdWidth? width = null)
    {
        (this.mean, this.width, panel) = (mean, width ?? Simd.Widest, new Panel(mean.Length, weights.RowCount));
        panel.Fill(weights.Transpose(), 0, mean.Length);
    }

    public FrameSource Apply(Trajectory input) => new ProjectedFrames(input, this);

    private void Map(ReadOnlySpan<float> frames, Span<float> results)
    {
        int inputs = mean.Length, outputs = panel.ColumnCount, frameCount = frames.Length / inputs;
        double[] buffer = ArrayPool<double>.Shared.Rent(FramesPerStep * (2 * inputs + outputs));
        var means = buffer.AsSpan(0, Math.Min(FramesPerStep, frameCount) * inputs);
        for (int start = 0; start < means.Length; start += inputs) mean.CopyTo(means[start..]);
        for (int first = 0; first < frameCount; first += FramesPerStep)
        {
            int count = Math.Min(FramesPerStep, frameCount - first);
            Span<double> centred = buffer.AsSpan(means.Length, count * inputs), sums = buffer.AsSpan(2 * means.Length, count * outputs);
            TensorPrimitives.ConvertTruncating(frames.Slice(first * inputs, centred.Length), centred);
            TensorPrimitives.Subtract(centred, means[..centred.Length], centred);
            sums.Clear();
            TileProduct.Add(centred, inputs, panel, inputs, sums, width);
            TensorPrimitives.ConvertTruncating<double, float>(sums, results[(first * outputs)..]);
        }

        ArrayPool<double>.Shared.Return(buffer);
    }

    private sealed class ProjectedFrames(Trajectory input, LinearMap map) : MappedFrames(input)
    {
        public override int Dimension => map.panel.ColumnCount;

        protected override void Map(ReadOnlySpan<float> frames, ReadOnlySpan<PeriodicBox> boxes, Span<float> results)
        {
            map.Map(frames, results);
            if (!results.IsEmpty && !TensorPrimitives.IsFiniteAll<float>(results))
                throw EmmaException.Input("InvalidNumber", $"A projected value of '{Input.Name}' is beyond ±3.4e38, the range in which frames are stored. Check that its columns have the units of the fitted data.");
        }
    }
}
