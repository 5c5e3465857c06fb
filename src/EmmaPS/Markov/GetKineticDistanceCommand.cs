namespace EmmaPS.Commands;

[Cmdlet(VerbsCommon.Get, "KineticDistance")]
[OutputType(typeof(KineticDistance))]
public sealed class GetKineticDistanceCommand : IntervalCommand
{
    [Parameter]
    [StatesArgument]
    [ValidateNotNullOrEmpty]
    public int[]? From { get; set; }

    [Parameter]
    [StatesArgument]
    [ValidateNotNullOrEmpty]
    public int[]? To { get; set; }

    private protected override void Answer(object input) =>
        WriteRows(run => KineticDistance.Of(ModelOf(input), From, To, Confidence, run));
}
