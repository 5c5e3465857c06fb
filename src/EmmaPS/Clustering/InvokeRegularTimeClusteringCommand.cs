namespace EmmaPS.Commands;

[Cmdlet(VerbsLifecycle.Invoke, "RegularTimeClustering", DefaultParameterSetName = nameof(Spacing))]
[OutputType(typeof(Clustering))]
public sealed class InvokeRegularTimeClusteringCommand : StridedClusteringCommand
{
    [Parameter(Mandatory = true, ParameterSetName = nameof(Spacing))]
    [ValidateRange(1, int.MaxValue)]
    [WholeNumberArgument]
    public int? Spacing { get; set; }

    [Parameter(Mandatory = true, ParameterSetName = nameof(ClusterCount))]
    [ValidateRange(1, int.MaxValue)]
    [WholeNumberArgument]
    public int? ClusterCount { get; set; }

    [Parameter]
    public ClusterMetric Metric { get; set; }

    private protected override Clustering Fit(IReadOnlyList<Trajectory> trajectories, RunContext run) =>
        new RegularTime
        {
            Spacing = Spacing,
            ClusterCount = ClusterCount,
            Metric = Metric,
            Stride = Stride,
        }.Fit(trajectories, run);
}
