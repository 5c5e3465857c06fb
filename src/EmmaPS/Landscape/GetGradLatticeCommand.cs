namespace EmmaPS.Commands;

[Cmdlet(VerbsCommon.Get, "GradLattice")]
[OutputType(typeof(GradCell))]
public sealed class GetGradLatticeCommand : EachCommand
{
    private protected override void Answer(object input) =>
        WriteRows(_ => InvokeGradCommand.Result(input).Lattice.Rows());
}
