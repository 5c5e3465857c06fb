namespace EmmaPS.Commands;

[Cmdlet(VerbsLifecycle.Invoke, "KMeans")]
[OutputType(typeof(Clustering))]
public sealed class InvokeKMeansCommand : SampledClusteringCommand
{
    [Parameter]
    [ValidateRange(1, int.MaxValue)]
    [WholeNumberArgument]
    public int? ClusterCount { get; set; }

    [Parameter]
    [ValidateRange(1, int.MaxValue)]
    [WholeNumberArgument]
    public int MaximumIteration { get; set; } = KMeans.DefaultMaximumIteration;

    [Parameter]
    [ValidateRange(0.0, 1.0)]
    [NumberArgument]
    public double Tolerance { get; set; } = KMeans.DefaultTolerance;

    [Parameter]
    [ValidateNotNull]
    public Trajectory? InitialCenter { get; set; }

    private protected override Clustering Fit(IReadOnlyList<Trajectory> trajectories, RunContext run) =>
        new KMeans(ClusterCount)
        {
            Seed = Seed,
            Stride = Stride,
            MaximumIteration = MaximumIteration,
            Tolerance = Tolerance,
            InitialCenters = InitialCenter,
        }.Fit(trajectories, run);
}
