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
        var (box, image) = (default(PeriodicBox), MinimumImage.None);
        for (int i = 0, column = 0; i < frames.Length / Input.Dimension; i++)
        {
            if (!boxes.IsEmpty && !Request.NoPeriodic && boxes[i] != box)
                (box, image) = (boxes[i], MinimumImage.Of(boxes[i]));
            foreach (var group in plan.Groups)
            {
                group.Compute(
                    frames.Slice(i * Input.Dimension, Input.Dimension),
                    image,
                    results.Slice(column, group.Columns.Count)
                );
                column += group.Columns.Count;
            }
        }
    }
}
