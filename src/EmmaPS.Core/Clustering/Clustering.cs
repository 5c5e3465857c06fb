using System.Collections.ObjectModel;

namespace EmmaPS;

/// <summary>
/// A division of the frames into clusters, labelled from 0, and the discrete trajectories that it gives.
/// </summary>
public sealed class Clustering : IDiscreteSource
{
    internal Clustering(
        IReadOnlyList<Trajectory> trajectories,
        IPartition partition,
        ClusteringFit fit,
        ClusterAssignment assignment
    )
    {
        Source = trajectories.ToArray().AsReadOnly();
        Partition = partition;
        Fit = fit;
        Assignment = assignment;
        var first = trajectories[0];
        Centers = new Trajectory(
            "centers",
            new MemoryFrames(partition.Centers, first.Dimension),
            Timing.Frames,
            first.Columns
        )
        {
            Topology = first.Topology,
        };
        DiscreteTrajectories = trajectories
            .Zip(assignment.Labels, (source, labels) => DiscreteTrajectory.Assigned(source, labels, this))
            .ToArray()
            .AsReadOnly();
    }

    public ClusteringMethod Method => Fit.Method;

    public ClusterMetric Metric => Partition.Metric;

    public int ClusterCount => Centers.FrameCount;

    /// <summary>Frame i is the centre of cluster i.</summary>
    public Trajectory Centers { get; }

    public int Dimension => Centers.Dimension;

    /// <summary>The squared distance of each frame to its centre, summed over all assigned frames.</summary>
    public double Inertia => Assignment.SquareSums.Sum();

    public long FrameCount => Source.Sum(trajectory => (long)trajectory.FrameCount);

    /// <summary>The frames that the clusters were fitted on: fewer than all after a stride or a subsample.</summary>
    public long FittedFrameCount => Fit.FittedFrameCount;

    public int Stride => Fit.Stride;

    /// <summary>Whether the fit took a random subsample because the frames did not fit in memory.</summary>
    public bool IsSubsampled => Fit.IsSubsampled;

    /// <summary>Null if no random numbers were drawn.</summary>
    public int? Seed => Fit.Seed;

    public int IterationCount => Fit.IterationCount;

    public bool Converged => Fit.Converged;

    /// <summary>The method's own parameters, given or chosen from the data.</summary>
    public ReadOnlyDictionary<string, double> Parameters =>
        new Dictionary<string, double>(Fit.Parameters, StringComparer.OrdinalIgnoreCase).AsReadOnly();

    /// <summary>The radius in which a density clustering counted neighbours; null for the other methods.</summary>
    public double? Radius => Method == ClusteringMethod.Density ? Fit.Parameters[nameof(Radius)] : null;

    /// <summary>The fewest frames that a density clustering asked of a state; null for the other methods.</summary>
    public int? MinimumPopulation =>
        Method == ClusteringMethod.Density ? (int)Fit.Parameters[nameof(MinimumPopulation)] : null;

    /// <summary>The trajectories that were clustered.</summary>
    public ReadOnlyCollection<Trajectory> Source { get; }

    /// <summary>The projection that <see cref="Source"/> came from, if they all came from one.</summary>
    public Projection? Projection =>
        Source.Select(trajectory => trajectory.Producer).Distinct().ToList() is [Projection only] ? only : null;

    public ReadOnlyCollection<DiscreteTrajectory> DiscreteTrajectories { get; }

    internal IPartition Partition { get; }

    internal ClusteringFit Fit { get; }

    internal ClusterAssignment Assignment { get; }

    public override string ToString() => $"{Method}, {Phrase.Count(ClusterCount, "cluster")}";

    /// <summary>Labels new data, which must have the columns of the clustered data.</summary>
    internal DiscreteTrajectory[] Assign(IReadOnlyList<Trajectory> trajectories, RunContext run)
    {
        foreach (var trajectory in trajectories)
            trajectory.Columns.RequireCorresponding($"'{trajectory.Name}'", Centers.Columns, "the clustering");
        ResidueVariants.Warn([Centers.Columns, .. trajectories.Select(trajectory => trajectory.Columns)], run);
        return ClusterAssignment.Discretize(trajectories, Partition, this, run);
    }

    internal DensityMerge[] MergeTree() =>
        (Partition as DensityPartition)?.MergeTree
        ?? throw EmmaException.Argument(
            "WrongInput",
            "Only a clustering from Invoke-DensityClustering has a merge tree, "
                + $"and this one is from the method {Method}."
        );

    internal IEnumerable<Cluster> Rows()
    {
        double assigned = Assignment.FrameCounts.Sum();
        return Assignment.FrameCounts.Select(
            (count, state) =>
                new Cluster(
                    state,
                    count,
                    count / assigned,
                    Math.Sqrt(Assignment.SquareSums[state] / count),
                    new ClusterCenter(Centers.GetFrame(state))
                )
        );
    }
}
