namespace EmmaPS.Commands;

[Cmdlet(VerbsCommon.Get, "MetastableSet")]
[OutputType(typeof(MetastableSet))]
public sealed class GetMetastableSetCommand : EachCommand
{
    [Parameter]
    [ValidateConfidence]
    [NumberArgument]
    public double Confidence { get; set; } = Interval.DefaultConfidence;

    private protected override void Answer(object input) =>
        WriteRows(run => SetDescriptions.Rows(ModelInputs.Sets(input), Confidence, run));
}
