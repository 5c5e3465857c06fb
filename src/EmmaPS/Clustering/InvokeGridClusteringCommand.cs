namespace EmmaPS.Commands;

[Cmdlet(VerbsLifecycle.Invoke, "GridClustering")]
[OutputType(typeof(Clustering))]
public sealed class InvokeGridClusteringCommand : ClusteringCommand
{
    [Parameter(Mandatory = true)]
    [ValidateRange(1, int.MaxValue)]
    [WholeNumberArgument]
    public int[] BinCount { get; set; } = [];

    [Parameter]
    [ValidateNotNullOrEmpty]
    [NumberArgument]
    public double[]? Minimum { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    [NumberArgument]
    public double[]? Maximum { get; set; }

    private protected override Clustering Fit(IReadOnlyList<Trajectory> trajectories, RunContext run) =>
        new RegularGrid(BinCount) { Minimum = Minimum, Maximum = Maximum }.Fit(trajectories, run);
}
