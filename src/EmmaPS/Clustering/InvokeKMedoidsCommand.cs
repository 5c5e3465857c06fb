namespace EmmaPS.Commands;

[Cmdlet(VerbsLifecycle.Invoke, "KMedoids")]
[OutputType(typeof(Clustering))]
public sealed class InvokeKMedoidsCommand : SampledClusteringCommand
{
    [Parameter(Mandatory = true)]
    [ValidateRange(1, int.MaxValue)]
    [WholeNumberArgument]
    public int ClusterCount { get; set; }

    [Parameter]
    public ClusterMetric Metric { get; set; }

    [Parameter]
    [ValidateRange(1, int.MaxValue)]
    [WholeNumberArgument]
    public int MaximumIteration { get; set; } = KMedoids.DefaultMaximumIteration;

    private protected override Clustering Fit(IReadOnlyList<Trajectory> trajectories, RunContext run) =>
        new KMedoids(ClusterCount)
        {
            Metric = Metric,
            Seed = Seed,
            Stride = Stride,
            MaximumIteration = MaximumIteration,
        }.Fit(trajectories, run);
}
