namespace EmmaPS.Commands;

[Cmdlet(VerbsCommon.Get, "KineticVariance", DefaultParameterSetName = nameof(VarianceCutoff))]
[OutputType(typeof(KineticVariance))]
public sealed class GetKineticVarianceCommand : KineticMapCommand
{
    [Parameter]
    [ValidateConfidence]
    [NumberArgument]
    public double Confidence { get; set; } = Interval.DefaultConfidence;

    private protected override void Answer(object input) =>
        WriteRows(run => KineticMap.Variances(ModelOf(input), Dimension, VarianceCutoff, Confidence, run));
}
