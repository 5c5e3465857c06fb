using MathNet.Numerics.Statistics;

namespace EmmaPS;

/// <summary>
/// The cross-validated VAMP-2 score of one candidate: 1 plus the squared singular values of its slowest processes.
/// </summary>
/// <param name="Index">The candidate's position in the input.</param>
/// <param name="Dimension">Its number of features, components or states.</param>
/// <param name="Score">The mean over the held-out folds.</param>
/// <param name="TrainingScore">
/// The mean on the data that were fitted; far above Score where the candidate overfits.
/// </param>
public sealed record CrossValidatedScore(
    int Index,
    string Name,
    int Dimension,
    double Score,
    double StandardError,
    double TrainingScore,
    int ProcessCount,
    int FoldCount,
    int Lag,
    double LagTime,
    string TimeUnit
)
{
    public override string ToString() => $"{Name}: {Score:G4}";
}

/// <summary>
/// Fits the slowest processes on all folds but one and scores them on that one (Wu and Noé 2020; McGibbon and Pande
/// 2015).
/// </summary>
internal sealed record CrossValidation(
    TimeValue Lag,
    int ProcessCount = CrossValidation.DefaultProcesses,
    int FoldCount = CrossValidation.DefaultFolds,
    int? Seed = null
)
{
    public const int DefaultProcesses = 5;
    public const int DefaultFolds = 5;

    public CrossValidatedScore OfFeatures(string name, IReadOnlyList<Trajectory> features, RunContext run) =>
        OfLinear(name, features, null, run);

    /// <summary>
    /// The projection itself is fitted again on each training set, with its own method, lag and dimension.
    /// </summary>
    public CrossValidatedScore OfProjection(string name, Projection projection, RunContext run) =>
        OfLinear(
            name,
            [.. projection.Source.Select(source => projection.Embedding?.Apply(source) ?? source)],
            projection,
            run
        );

    public CrossValidatedScore OfStates(string name, IReadOnlyList<DiscreteTrajectory> trajectories, RunContext run)
    {
        DiscreteTrajectory.RequireOneCondition(trajectories);
        var timing = DiscreteTrajectory.SharedTiming(trajectories);
        var index = StateIndex.Visited(trajectories);
        int lag = timing.ToFrames(Lag);
        SparseMatrix CountFold(List<(int Trajectory, FrameRange Range)> blocks)
        {
            var stretches = blocks.Select(block => trajectories[block.Trajectory].Thin(block.Range));
            return new TransitionCounter([.. stretches], index).Pairs(lag, 1, run);
        }

        var lengths = trajectories.Select(trajectory => (trajectory.Name, trajectory.FrameCount));
        var counts = TimeBlocks.Folds([.. lengths], lag, FoldCount, Seed, run).Select(CountFold).ToList();
        if (counts.Any(fold => fold.Values.Length == 0))
        {
            throw EmmaException.Input(
                "NoTransitions",
                "A fold has no pair of assigned frames. Use a smaller -FoldCount."
            );
        }

        (double Training, double Test) ScoreFold(int fold)
        {
            var training = Others(counts, fold).Aggregate((sum, next) => sum.Add(next));
            return DiscreteVamp.Score(training, counts[fold], ProcessCount, run);
        }

        return Summary(name, index.Count, timing, run.Map("Scoring folds", FoldCount, ScoreFold));
    }

    private static List<T> Others<T>(List<T> folds, int heldOut) => [.. folds.Where((_, fold) => fold != heldOut)];

    private CrossValidatedScore OfLinear(
        string name,
        IReadOnlyList<Trajectory> features,
        Projection? projection,
        RunContext run
    )
    {
        var set = TrajectorySet.Of(features);
        int lag = set.Timing.ToFrames(Lag);
        int ownLag = projection?.Lag ?? lag;
        var folds = TimeBlocks.Folds(
            [.. features.Select(trajectory => (trajectory.Name, trajectory.FrameCount))],
            Math.Max(lag, ownLag),
            FoldCount,
            Seed,
            run
        );
        MemoryBudget.Require(
            8.0 * (8 * FoldCount + 20) * set.Dimension * set.Dimension,
            $"Scoring {Phrase.Count(set.Dimension, "feature")} in {FoldCount} folds",
            "Use fewer features."
        );
        set.Keep(run);
        var quiet = run.Quiet();
        List<Covariance> Sum(int frames) =>
            [.. folds.Select(fold => new CovarianceEstimator(frames).Estimate(set, fold, quiet))];
        var moments = Sum(lag);
        var ownMoments = ownLag == lag ? moments : Sum(ownLag);
        Covariance WeightedAs(Projection original, Covariance plain, int heldOut)
        {
            var weights =
                original.Weighting == FrameWeighting.Koopman
                    ? KoopmanWeights.Of(plain, set, quiet)
                    : original.GivenWeights;
            if (weights is null)
                return plain;
            var stretches = folds.Where((_, fold) => fold != heldOut).SelectMany(fold => fold);
            return new CovarianceEstimator(ownLag) { Weights = weights }.Estimate(set, stretches, quiet);
        }

        var scores = new (double, double)[FoldCount];
        using var progress = run.Begin("Scoring folds", FoldCount);
        for (int fold = 0; fold < FoldCount; fold++)
        {
            var training = Covariance.Merge(Others(moments, fold));
            var test = moments[fold];
            if (projection is not null)
            {
                var refitted = Projection.Fit(
                    projection.Method,
                    WeightedAs(projection, Covariance.Merge(Others(ownMoments, fold)), fold),
                    projection.Options with
                    {
                        Dimension = projection.Dimension,
                        Scaling = ProjectionScaling.None,
                    },
                    quiet
                );
                var weights = refitted.Weights(refitted.Dimension);
                training = training.Combined(weights, quiet);
                test = test.Combined(weights, quiet);
            }

            var slowest = Projection.Fit(ProjectionMethod.Vamp, training, new ProjectionOptions(ProcessCount), quiet);
            scores[fold] = (slowest.Score!.Value, VampScore.Of(slowest, test, quiet));
            progress.Advance();
        }

        return Summary(name, projection?.Dimension ?? set.Dimension, set.Timing, scores);
    }

    private CrossValidatedScore Summary(
        string name,
        int dimension,
        Timing timing,
        (double Training, double Test)[] scores
    )
    {
        var (mean, deviation) = scores.Select(score => score.Test).MeanStandardDeviation();
        int lag = timing.ToFrames(Lag);
        return new CrossValidatedScore(
            0,
            name,
            dimension,
            mean,
            deviation / Math.Sqrt(FoldCount),
            scores.Average(score => score.Training),
            ProcessCount,
            FoldCount,
            lag,
            timing.TimeOf(lag),
            timing.Unit
        );
    }
}
