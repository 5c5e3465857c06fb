namespace EmmaPS.Commands;

[Cmdlet(VerbsLifecycle.Invoke, "DensityClustering")]
[OutputType(typeof(Clustering))]
public sealed class InvokeDensityClusteringCommand : SampledClusteringCommand
{
    [Parameter]
    [NumberArgument]
    public double? Radius { get; set; }

    [Parameter]
    [NumberArgument]
    public double? LumpingDistance { get; set; }

    [Parameter]
    [ValidateRange(1, int.MaxValue)]
    [WholeNumberArgument]
    public int? MinimumPopulation { get; set; }

    [Parameter]
    [ValidateRange(0.0, 100.0)]
    [NumberArgument]
    public double? MinimumBarrier { get; set; }

    private protected override Clustering Fit(IReadOnlyList<Trajectory> trajectories, RunContext run) =>
        new DensityClustering
        {
            Radius = Radius,
            LumpingDistance = LumpingDistance,
            MinimumPopulation = MinimumPopulation,
            MinimumBarrier = MinimumBarrier,
            Seed = Seed,
            Stride = Stride,
        }.Fit(trajectories, run);
}
