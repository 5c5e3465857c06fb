namespace EmmaPS.Commands;

[Cmdlet(VerbsLifecycle.Invoke, "KCenters")]
[OutputType(typeof(Clustering))]
public sealed class InvokeKCentersCommand : SampledClusteringCommand
{
    [Parameter(Mandatory = true)]
    [ValidateRange(1, int.MaxValue)]
    [WholeNumberArgument]
    public int ClusterCount { get; set; }

    [Parameter]
    public ClusterMetric Metric { get; set; }

    private protected override Clustering Fit(IReadOnlyList<Trajectory> trajectories, RunContext run) =>
        new KCenters(ClusterCount)
        {
            Metric = Metric,
            Seed = Seed,
            Stride = Stride,
        }.Fit(trajectories, run);
}
