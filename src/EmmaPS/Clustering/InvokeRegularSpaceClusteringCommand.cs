namespace EmmaPS.Commands;

[Cmdlet(VerbsLifecycle.Invoke, "RegularSpaceClustering")]
[OutputType(typeof(Clustering))]
public sealed class InvokeRegularSpaceClusteringCommand : StridedClusteringCommand
{
    [Parameter(Mandatory = true)]
    [NumberArgument]
    public double MinimumDistance { get; set; }

    [Parameter]
    public ClusterMetric Metric { get; set; }

    [Parameter]
    [ValidateRange(1, int.MaxValue)]
    [WholeNumberArgument]
    public int MaximumClusterCount { get; set; } = RegularSpace.DefaultMaximumClusterCount;

    private protected override Clustering Fit(IReadOnlyList<Trajectory> trajectories, RunContext run) =>
        new RegularSpace(MinimumDistance)
        {
            Metric = Metric,
            Stride = Stride,
            MaximumClusterCount = MaximumClusterCount,
        }.Fit(trajectories, run);
}
