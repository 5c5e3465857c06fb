namespace EmmaPS;

/// <summary>The first half of an automatic analysis: from frames, through features and a projection, to states.</summary>
internal sealed class StateChoice(AnalysisLog log, AnalysisOptions options, RunContext run)
{
    /// <summary>Notes the stages behind states that the user made.</summary>
    public void Adopt(IReadOnlyList<DiscreteTrajectory> trajectories)
    {
        var stages = AnalysisStages.Behind(trajectories);
        log.Stages = stages;
        if (stages.Features.Length > 0)
            log.Record(FeatureChoice.Given(stages.Features));
        if (stages.Projection is { } projection)
            log.Record(ProjectionChoice.Given(projection));
        if (stages.Clustering is { } clustering)
            log.Record(ClusterChoice.Given(clustering));
        else
            log.Record(AnalysisChoice.Given("States", $"{StateIndex.Visited(trajectories).Count:N0}"));
    }

    /// <summary>Finds states for frames. There are none if no trajectory has two frames.</summary>
    public void Discretize(IReadOnlyList<Trajectory> input)
    {
        var producers = input.Select(trajectory => trajectory.Producer).Distinct().ToList();
        if (!options.ChoosesProjection && producers is [Projection given])
        {
            AdoptProjection(input, given);
            Cluster(input);
            return;
        }

        var (features, choice) = FeatureChoice.For(input, run);
        log.Stages = new() { Features = features };
        log.Record(choice);
        if (log.Extent.LongestLength < 2)
            return;
        var projection = ProjectionChoice.For(TrajectorySet.Of(features), log.Extent, options, log.Record, run);
        log.Stages = log.Stages with { Projection = projection };
        Cluster(projection?.Trajectories ?? features.AsReadOnly());
    }

    private void AdoptProjection(IReadOnlyList<Trajectory> projected, Projection projection)
    {
        Trajectory[] features = [.. projected.Select(trajectory => trajectory.Source!)];
        log.Stages = new() { Features = features, Projection = projection };
        log.Record(FeatureChoice.Given(features));
        log.Record(ProjectionChoice.Given(projection));
    }

    private void Cluster(IReadOnlyList<Trajectory> points)
    {
        int lag = log.GivenLag ?? log.Stages.Projection?.Lag ?? 1;
        var clusters = ClusterChoice.For(points, log.Extent, lag, options.ClusterCount, log.Seed, run);
        log.Stages = log.Stages with
        {
            Clustering = clusters.Clustering,
            States = [.. clusters.Clustering.DiscreteTrajectories],
        };
        log.ClusterScores = clusters.Scores;
        log.Record(clusters.Choice);
    }
}
