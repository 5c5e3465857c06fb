namespace EmmaPS.Commands;

[Cmdlet(VerbsCommon.Get, "SetSignature")]
[OutputType(typeof(SetSignature))]
public sealed class GetSetSignatureCommand : EachCommand
{
    [Parameter]
    [ValidateRange(1, int.MaxValue)]
    [WholeNumberArgument]
    public int Count { get; set; } = SignatureRanking.DefaultCount;

    [Parameter]
    [ValidateNotNullOrEmpty]
    public PSObject[]? Feature { get; set; }

    [Parameter]
    [SetsArgument]
    [ValidateNotNullOrEmpty]
    public object[]? Set { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    public PSObject[]? DiscreteTrajectory { get; set; }

    private protected override void Answer(object input) =>
        WriteRows(run =>
        {
            var sets = ModelInputs.Sets(input);
            int[] wanted = ModelInputs.ChosenSets(sets, Set, "-Set");
            var labels = Inputs.GivenLabels(DiscreteTrajectory);
            var frames = LabelledFrames.Of(sets.Model, labels, Inputs.GivenFrames(Feature)) with
            {
                GivenAs = "-Feature",
            };
            var features = Feature is null ? OwnFeatures.Behind(frames.RequireSources(), run) : frames.RequireSources();
            Inputs.WarnOfRawCoordinates(features, run);
            return SignatureRanking.Of(new WeightedFrames(sets, frames), features, wanted, Count, run);
        });
}
