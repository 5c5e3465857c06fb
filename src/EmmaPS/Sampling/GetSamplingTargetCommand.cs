namespace EmmaPS.Commands;

[Cmdlet(VerbsCommon.Get, "SamplingTarget")]
[OutputType(typeof(SamplingTarget))]
public sealed class GetSamplingTargetCommand : LabelledFramesCommand
{
    [Parameter]
    public SamplingStrategy? Strategy { get; set; }

    [Parameter]
    [ValidateRange(2, int.MaxValue)]
    [IndexArgument]
    public int Process { get; set; } = 2;

    [Parameter]
    [ValidateRange(0.0, float.MaxValue)]
    [NumberArgument]
    public double PseudoCount { get; set; }

    [Parameter]
    [ValidateRange(1, int.MaxValue)]
    [WholeNumberArgument]
    public int? Count { get; set; }

    [Parameter]
    [ValidateRange(1, 1_000_000)]
    [WholeNumberArgument]
    public int? RestartCount { get; set; }

    [Parameter]
    [WholeNumberArgument]
    public int? Seed { get; set; }

    private protected override void Answer(object input) =>
        WriteRows(run =>
        {
            var sampling = new AdaptiveSampling(RandomStream.SeedOrNew(Seed))
            {
                Count = Count,
                RestartCount = RestartCount,
                Labels = GivenLabels,
                Frames = GivenFrames,
            };
            var counts = input as CountMatrix;
            var defaultStrategy = counts is null ? SamplingStrategy.EigenvalueVariance : SamplingStrategy.FewestCounts;
            if ((Strategy ?? defaultStrategy) == SamplingStrategy.EigenvalueVariance)
                return sampling.ByEigenvalueVariance(ModelOf(input), Process, PseudoCount, run);

            if (IsBound(nameof(Process)) || IsBound(nameof(PseudoCount)))
            {
                throw EmmaException.Argument(
                    "ConflictingParameters",
                    "-Process and -PseudoCount apply only to -Strategy EigenvalueVariance, which needs a model."
                );
            }

            return counts is null ? sampling.ByFewestCounts(ModelOf(input), run) : sampling.ByFewestCounts(counts, run);
        });
}
