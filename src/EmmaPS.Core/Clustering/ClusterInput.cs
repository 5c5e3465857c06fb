namespace EmmaPS;

/// <summary>The trajectories of a fit, and their frames as the metric needs them.</summary>
internal sealed record ClusterInput(IReadOnlyList<Trajectory> Trajectories, TrajectorySet Frames, ClusterMetric Metric)
{
    public int Dimension => Frames.Dimension;

    public bool HasAngles =>
        Enumerable.Range(0, Dimension).Any(column => Frames.Columns.UnitOf(column) == ColumnSet.Radians);

    public static ClusterInput Of(IReadOnlyList<Trajectory> trajectories, ClusterMetric metric, RunContext run)
    {
        var input = new ClusterInput(trajectories, Prepare(trajectories, metric, run), metric);
        RequireFrames(input.Frames);
        if (input.HasAngles)
        {
            run.Note(
                "Some columns are angles. Distances do not wrap around, so no cluster spans ±π; "
                    + "Get-Feature -CosSin avoids that."
            );
        }

        return input;
    }

    /// <summary>For the minimal RMSD, the columns must be coordinates, and molecules are made whole.</summary>
    public static TrajectorySet Prepare(IReadOnlyList<Trajectory> trajectories, ClusterMetric metric, RunContext run)
    {
        var data = TrajectorySet.Of(trajectories);
        data.WarnOfVariants(run);
        if (metric == ClusterMetric.Euclidean)
            return data;

        if (data.Dimension % 3 != 0 || data.Dimension < 6 || !trajectories.All(MayBeCoordinates))
        {
            throw EmmaException.Argument(
                "NotCoordinates",
                "The minimal RMSD needs x, y and z of two or more atoms, "
                    + $"but '{trajectories[0].Name}' has the columns {Phrase.List(data.Columns.Names, 4)}. "
                    + Advice.Of($"Use {Option.EuclideanMetric}, or cluster the coordinates.")
            );
        }

        if (trajectories.Any(trajectory => trajectory.Topology is null && trajectory.FirstBox(run).IsPeriodic))
        {
            run.Warn(
                "The frames have a periodic box but no topology, so a molecule that is split across the box "
                    + "is not made whole for its RMSD. "
                    + Advice.Of($"Import them with {Option.TopologyPath}.", $"Make the molecules whole first.")
            );
        }

        static bool CanBeSplit(Trajectory trajectory) => trajectory is { Topology: not null, Frames.HasBox: true };
        Queue<Trajectory> whole = new(AlignedFrames.Of(trajectories.Where(CanBeSplit), null, null, run));
        return TrajectorySet.Of([.. trajectories.Select(given => CanBeSplit(given) ? whole.Dequeue() : given)]);
    }

    public static void RequireFrames(TrajectorySet data)
    {
        if (data.FrameCount == 0)
            throw EmmaException.Input("NoInput", "The trajectories have no frames to cluster.");
    }

    public static void RequirePositive(double? distance, string parameter)
    {
        if (distance is { } value && !(value > 0 && float.IsFinite((float)(value * value))))
        {
            throw EmmaException.Argument(
                "InvalidNumber",
                $"-{parameter} is {value}. Give a distance above 0 and below 1e19."
            );
        }
    }

    /// <summary>Assigns every frame to its nearest centre, and leaves out the centres that get none.</summary>
    public Clustering Voronoi(float[] centers, ClusteringFit fit, int wantedCount, RunContext run)
    {
        var partition = new VoronoiPartition(centers, Dimension, Metric);
        var assignment = ClusterAssignment.Of(Frames, partition, run);
        int[] occupied =
        [
            .. Enumerable.Range(0, assignment.FrameCounts.Length).Where(cluster => assignment.FrameCounts[cluster] > 0),
        ];
        if (occupied.Length < assignment.FrameCounts.Length)
        {
            partition = partition.Only(occupied);
            assignment = assignment.Only(occupied);
        }

        if (occupied.Length < wantedCount)
        {
            string fitted = Phrase.Count(fit.FittedFrameCount, "frame");
            string reason = fit.Converged
                ? $"there are no more distinct points among the {fitted} that it was fitted on."
                : "the others had no frames when the iteration stopped.";
            run.Warn($"The result has {Phrase.Count(occupied.Length, "cluster")}, not {wantedCount:N0}: {reason}");
        }

        return new Clustering(Trajectories, partition, fit, assignment);
    }

    /// <summary>
    /// A table of numbers may hold coordinates; computed features or components do only if they are named so.
    /// </summary>
    private static bool MayBeCoordinates(Trajectory trajectory) =>
        trajectory.Source is null
        || Enumerable
            .Range(0, trajectory.Dimension)
            .All(column => trajectory.Columns.NameOf(column).StartsWith("xyz"[column % 3]));
}
