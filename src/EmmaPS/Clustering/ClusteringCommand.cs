namespace EmmaPS.Commands;

/// <summary>A cmdlet that gathers trajectories and writes one clustering.</summary>
public abstract class ClusteringCommand : TrajectoryCommand
{
    private protected abstract Clustering Fit(IReadOnlyList<Trajectory> trajectories, RunContext run);

    private protected sealed override void Complete(IReadOnlyList<Trajectory> inputs) =>
        WriteObject(
            Run(run =>
            {
                var clustering = Fit(inputs, run);
                if (clustering.Metric == ClusterMetric.Euclidean)
                    Inputs.WarnOfRawCoordinates(inputs, run);
                return clustering;
            })
        );
}

/// <summary>A clustering that can be fitted on fewer frames than it assigns.</summary>
public abstract class StridedClusteringCommand : ClusteringCommand
{
    [Parameter]
    [ValidateRange(1, int.MaxValue)]
    [WholeNumberArgument]
    public int Stride { get; set; } = 1;
}

/// <summary>A clustering that is fitted on frames in memory, and on a seeded subsample if they do not fit.</summary>
public abstract class SampledClusteringCommand : StridedClusteringCommand
{
    [Parameter]
    [WholeNumberArgument]
    public int? Seed { get; set; }
}
