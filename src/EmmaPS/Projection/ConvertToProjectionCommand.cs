namespace EmmaPS.Commands;

[Cmdlet(VerbsData.ConvertTo, "Projection")]
[OutputType(typeof(Trajectory))]
public sealed class ConvertToProjectionCommand : EachCommand
{
    [Parameter(Mandatory = true)]
    public Projection Model { get; set; } = null!;

    private protected override void Answer(object input) =>
        WriteRows(_ => Inputs.Trajectories(input).Select(Model.Apply));
}
