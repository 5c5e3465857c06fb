namespace EmmaPS.Commands;

[Cmdlet(VerbsDiagnostic.Measure, "MeanTimescale")]
[OutputType(typeof(MeanTimescale))]
public sealed class MeasureMeanTimescaleCommand : IntervalCommand
{
    [Parameter]
    [ValidateRange(1, int.MaxValue)]
    [WholeNumberArgument]
    public int? Count { get; set; }

    private protected override void Answer(object input) =>
        WriteObject(Run(run => MeanTimescale.Of(ModelOf(input), Count, Confidence, run)));
}
