using System.Runtime.CompilerServices;

namespace EmmaPS;

/// <summary>Features computed from coordinates.</summary>
/// <param name="source">The input, or its frames with further atoms; see <see cref="MoleculeGeometry.Source"/>.</param>
internal sealed class FeatureFrames(Trajectory input, Trajectory source, FeaturePlan plan) : MappedFrames(source)
{
    private readonly int frameLength = source.Dimension;

    public override Trajectory Input => input;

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
        for (int i = 0; i < frames.Length / frameLength; i++)
        {
            // At constant volume, one reduction of the box serves all frames.
            if (!boxes.IsEmpty && !Request.NoPeriodic && boxes[i] != box)
            {
                box = boxes[i];
                image = MinimumImage.Of(box);
            }

            var frame = frames.Slice(i * frameLength, frameLength);
            foreach (var group in plan.Groups)
            {
                group.Compute(frame, image, results.Slice(column, group.Columns.Count));
                column += group.Columns.Count;
            }
        }
    }
}
