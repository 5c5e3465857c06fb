namespace EmmaPS.Commands;

[Cmdlet(VerbsCommon.Get, "KineticMap", DefaultParameterSetName = nameof(VarianceCutoff))]
[OutputType(typeof(KineticCoordinate))]
public sealed class GetKineticMapCommand : KineticMapCommand
{
    private protected override void Answer(object input) =>
        WriteRows(run => KineticMap.Coordinates(ModelOf(input), Dimension, VarianceCutoff, run));
}
