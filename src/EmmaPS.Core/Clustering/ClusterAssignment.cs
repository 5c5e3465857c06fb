using System.Runtime.CompilerServices;

namespace EmmaPS;

/// <summary>
/// The labels of all frames, by trajectory, and each cluster's number of frames and sum of squared distances to its
/// centre.
/// </summary>
internal sealed record ClusterAssignment(int[][] Labels, long[] FrameCounts, double[] SquareSums)
{
    /// <summary>Labels every frame in one pass, so the frames need not fit in memory.</summary>
    public static ClusterAssignment Of(TrajectorySet data, IPartition partition, RunContext run)
    {
        MemoryBudget.Require(
            4.0 * data.FrameCount,
            $"The labels of {Phrase.Count(data.FrameCount, "frame")}",
            "Import the data with -Stride, or assign a few files at a time with ConvertTo-DiscreteTrajectory."
        );
        int clusterCount = partition.Centers.Length / data.Dimension;
        var result = new ClusterAssignment(
            [.. data.Trajectories.Select(trajectory => new int[trajectory.FrameCount])],
            new long[clusterCount],
            new double[clusterCount]
        );
        partition.Prepare(run);
        data.Reduce(
            "Assigning frames",
            run,
            (block, values) =>
            {
                var labels = new ArraySegment<int>(
                    result.Labels[block.Trajectory],
                    block.Range.Start,
                    block.Range.Count
                );
                var squares = new float[labels.Count];
                partition.Assign(values, labels, squares, run);
                MetricFrames.Total(squares);
                return (Labels: labels, Squares: squares);
            },
            part => result.Tally(part.Labels, part.Squares)
        );

        long outside = data.FrameCount - result.FrameCounts.Sum();
        if (outside > 0)
        {
            run.Warn(
                $"{outside:N0} of {Phrase.Count(data.FrameCount, "frame")} lie in no cluster. "
                    + $"They are unassigned, with the label {DiscreteTrajectory.Unassigned}."
            );
        }

        return result;
    }

    /// <summary>Discrete trajectories for new data, which may differ in their time steps.</summary>
    public static DiscreteTrajectory[] Discretize(
        IReadOnlyList<Trajectory> trajectories,
        IPartition partition,
        IDiscreteSource? producer,
        RunContext run
    )
    {
        var results = new DiscreteTrajectory[trajectories.Count];
        foreach (var group in trajectories.Index().GroupBy(entry => entry.Item.Timing))
        {
            var assignment = Of(
                ClusterInput.Prepare([.. group.Select(entry => entry.Item)], partition.Metric, run),
                partition,
                run
            );
            foreach (var ((index, trajectory), labels) in group.Zip(assignment.Labels))
                results[index] = DiscreteTrajectory.Assigned(trajectory, labels, producer);
        }

        return results;
    }

    /// <summary>Labels each frame with the number of the nearest frame of <paramref name="centers"/>.</summary>
    public static DiscreteTrajectory[] ToCenters(
        IReadOnlyList<Trajectory> trajectories,
        Trajectory centers,
        ClusterMetric metric,
        RunContext run
    ) => Discretize(trajectories, VoronoiPartition.Around(centers, "-Center", trajectories, metric, run), null, run);

    /// <summary>
    /// Renumbers the clusters as their positions in <paramref name="kept"/>, which lists all that have frames.
    /// </summary>
    public ClusterAssignment Only(int[] kept)
    {
        var renamed = new int[FrameCounts.Length];
        foreach (var (position, cluster) in kept.Index())
            renamed[cluster] = position;
        return new(
            [.. Labels.Select(labels => Array.ConvertAll(labels, label => renamed[label]))],
            [.. kept.Select(cluster => FrameCounts[cluster])],
            [.. kept.Select(cluster => SquareSums[cluster])]
        );
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Tally(ReadOnlySpan<int> labels, ReadOnlySpan<float> squares)
    {
        for (int i = 0; i < labels.Length; i++)
        {
            if (labels[i] < 0)
                continue;
            FrameCounts[labels[i]]++;
            SquareSums[labels[i]] += squares[i];
        }
    }
}
