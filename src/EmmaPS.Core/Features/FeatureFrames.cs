using System.Runtime.CompilerServices;

namespace EmmaPS;

/// <summary>Features computed from coordinates.</summary>
internal sealed class FeatureFrames(Trajectory input, FeaturePlan plan) : MappedFrames(input)
{
    /// <summary>A <see cref="Featurizer"/> of this request, applied to the input, gives these frames again.</summary>
    public FeatureRequest Request => plan.Request;

    public FeaturePlan Plan => plan;

    public override int Dimension { get; } = plan.Columns.Count;

    public override IEnumerable<string?> OtherFiles => Request.Reference?.Files ?? [];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override void Map(ReadOnlySpan<float> frames, ReadOnlySpan<PeriodicBox> boxes, Span<float> results)
    {
        PeriodicBox box = default;
        var image = MinimumImage.None;
        int column = 0;
        for (int i = 0; i < frames.Length / Input.Dimension; i++)
        {
            // At constant volume, one reduction of the box serves all frames.
            if (!boxes.IsEmpty && !Request.NoPeriodic && boxes[i] != box)
            {
                box = boxes[i];
                image = MinimumImage.Of(box);
            }

            var frame = frames.Slice(i * Input.Dimension, Input.Dimension);
            foreach (var group in plan.Groups)
            {
                group.Compute(frame, image, results.Slice(column, group.Columns.Count));
                column += group.Columns.Count;
            }
        }
    }
}
