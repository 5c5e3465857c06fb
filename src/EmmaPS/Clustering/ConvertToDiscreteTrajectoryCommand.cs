namespace EmmaPS.Commands;

[Cmdlet(VerbsData.ConvertTo, "DiscreteTrajectory", DefaultParameterSetName = nameof(Model))]
[OutputType(typeof(DiscreteTrajectory))]
public sealed class ConvertToDiscreteTrajectoryCommand : TrajectoryCommand
{
    [Parameter(Mandatory = true, ParameterSetName = nameof(Model))]
    public Clustering? Model { get; set; }

    [Parameter(Mandatory = true, ParameterSetName = nameof(Center))]
    public Trajectory? Center { get; set; }

    [Parameter(ParameterSetName = nameof(Center))]
    public ClusterMetric Metric { get; set; }

    private protected override void Complete(IReadOnlyList<Trajectory> inputs) =>
        WriteRows(run => Model?.Assign(inputs, run) ?? ClusterAssignment.ToCenters(inputs, Center!, Metric, run));
}
