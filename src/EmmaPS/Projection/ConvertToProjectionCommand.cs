namespace EmmaPS.Commands;

[Cmdlet(VerbsData.ConvertTo, "Projection")]
[OutputType(typeof(Trajectory))]
public sealed class ConvertToProjectionCommand : EachCommand
{
    [Parameter(Mandatory = true)]
    public Projection Model { get; set; } = null!;

    private protected override void Answer(object input) =>
        WriteRows(run => Inputs.Trajectories(input).Select(trajectory => Project(trajectory, run)));

    private Trajectory Project(Trajectory trajectory, RunContext run)
    {
        var projected = Model.Apply(trajectory);
        ResidueVariants.Warn([Model.InputColumns, trajectory.Columns], run);
        return projected;
    }
}
