namespace EmmaPS;

/// <summary>
/// The first half of an automatic analysis: from frames, through features and a projection, to states.
/// </summary>
internal sealed class StateChoice(AnalysisLog log, AnalysisOptions options, RunContext run)
{
    /// <summary>Each try with fewer features keeps one column in so many.</summary>
    private const int Reduction = 3;

    /// <summary>Fewer columns than this cannot be what overfits.</summary>
    private const int FewestColumns = 4;

    /// <summary>Notes the stages behind states that the user made.</summary>
    public void Adopt(IReadOnlyList<DiscreteTrajectory> trajectories)
    {
        var stages = AnalysisStages.Behind(trajectories);
        var components = stages.Clustering is null ? null : GivenComponents(stages.Clustering.Source);
        if (components is not null)
            stages = stages with { Features = [.. components.Projection.Source], Projection = components.Projection };
        log.Stages = stages;
        if (stages.Features.Length > 0)
            log.Record(FeatureChoice.Given(stages.Features));
        if (stages.Projection is { } projection)
            log.Record(ProjectionChoice.Given(projection));
        if (stages.Clustering is { } clustering)
            log.Record(ClusterChoice.Given(clustering));
        else
            log.Record(AnalysisChoice.Given("States", $"{StateIndex.Visited(trajectories).Count:N0}"));
        log.Evidence.Overfit = ProjectionOverfit.Of(stages.Projection, run, components?.Skipped ?? 0);
        Report(components?.Difference);
    }

    /// <summary>Finds states for frames. There are none if no trajectory has two frames.</summary>
    public void Discretize(IReadOnlyList<Trajectory> input)
    {
        var producers = input.Select(trajectory => trajectory.Producer).Distinct().ToList();
        if (!options.ChoosesProjection && producers is [Projection given])
        {
            AdoptProjection(input, given);
            Report(RunDifference.In(input, log.Extent, run));
            Cluster(input);
            return;
        }

        var features = FeatureChoice.For(input, log.Extent, run);
        ResidueVariants.Warn(features.Features.Select(trajectory => trajectory.Columns), run);
        Attempt? attempt = null;
        try
        {
            if (log.Extent.LongestLength >= 2)
                attempt = ProjectWithoutOverfitting(features);
        }
        finally
        {
            // The features are part of the result even if they turn out to be constant.
            var used = attempt?.Features ?? features;
            log.Stages = new() { Features = used.Features };
            log.Record(used.Choice);
        }

        if (attempt is not null)
            Accept(attempt);
    }

    private ComponentChoice? GivenComponents(IReadOnlyList<Trajectory> points)
    {
        try
        {
            return ComponentChoice.Behind(points, run);
        }
        catch (EmmaException failure) when (failure.Id is "FileNotFound" or "FileChanged")
        {
            // States are saved whole, so they can still be judged where their frames are gone.
            return null;
        }
    }

    private void AdoptProjection(IReadOnlyList<Trajectory> projected, Projection projection)
    {
        Trajectory[] features = [.. projected.Select(trajectory => trajectory.Source!)];
        log.Stages = new() { Features = features, Projection = projection };
        log.Record(FeatureChoice.Given(features));
        log.Record(ProjectionChoice.Given(projection));
        log.Evidence.Overfit = ProjectionOverfit.Of(projection, run);
    }

    /// <summary>
    /// Features of its own choice are cut down until they do not overfit. If no number of them passes, their number is
    /// not the cause, and all are kept.
    /// </summary>
    private Attempt ProjectWithoutOverfitting(FeatureChoice features)
    {
        var whole = Project(features);
        if (features.Candidate is null || whole.Overfit is not { IsOverfitted: true, IsNoise: false })
            return whole;
        var ranking = new SlowColumns(FeatureEvidence.Sample(features.Features, log.Extent, run), run);
        int count = features.Features[0].Dimension / Reduction;
        while (count >= Math.Max(FewestColumns, options.Dimension ?? 0))
        {
            int[] columns = ranking.Best(count);
            var fewer = TooLittleData.OrNull(() => Project(features.Reduced(columns)));
            if (fewer is not null && fewer.Overfit is not { IsOverfitted: true, IsNoise: false })
                return fewer;
            count = columns.Length / Reduction;
        }

        return whole;
    }

    private Attempt Project(FeatureChoice features)
    {
        using var progress = run.Begin("Projecting the features", 1);
        var messages = run.Quiet();
        var projection = ProjectionChoice.For(features.Features, log.Extent, options, messages);
        var components = projection.Components;
        var overfit = ProjectionOverfit.Of(components?.Projection, run, components?.Skipped ?? 0);
        return new Attempt(features, projection, overfit, messages);
    }

    private void Accept(Attempt attempt)
    {
        // Mutants were reported for all the columns, and fewer columns would report them again in other words.
        foreach (string warning in attempt.Messages.Warnings.Where(text => !ResidueVariants.IsWarning(text)))
            run.Warn(warning);
        foreach (string note in attempt.Messages.Notes)
            run.Note(note);
        attempt.Projection.Choices.ForEach(log.Record);
        var components = attempt.Projection.Components;
        log.Stages = log.Stages with { Projection = components?.Projection };
        log.Evidence.Overfit = attempt.Overfit;
        var points = components?.Points ?? attempt.Features.Features;
        Report(components is null ? RunDifference.In(points, log.Extent, run) : components.Difference);
        Cluster(points);
    }

    private void Report(RunDifference? difference)
    {
        if (difference is null)
            return;
        log.Evidence.RunDifference = difference;
        log.Record(difference.Choice);
        run.Warn(difference.Warning);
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

    /// <summary>A projection of some features, whose messages matter only if it is the one that is used.</summary>
    private sealed record Attempt(
        FeatureChoice Features,
        ProjectionChoice Projection,
        ProjectionOverfit? Overfit,
        RunContext Messages
    );
}
