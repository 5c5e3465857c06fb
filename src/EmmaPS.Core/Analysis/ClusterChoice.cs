namespace EmmaPS;

/// <summary>Picks the number of k-means clusters by the VAMP-2 score on held-out frames.</summary>
internal sealed record ClusterChoice(Clustering Clustering, CrossValidatedScore[] Scores, AnalysisChoice Choice)
{
    private const string Name = "Clusters";

    /// <summary>Fewer leave a state's row of the transition matrix to chance.</summary>
    private const int FramesPerCluster = 50;

    /// <summary>More frames hardly move the centres.</summary>
    private const int MostFittedFrames = 100_000;

    /// <summary>More clusters cost statistics, so they must raise the score by this share.</summary>
    private const double SmallestGain = 0.002;

    /// <summary>
    /// Of the frames. Finer states can cut off a basin that few runs leave, and the score does not mind, but the model
    /// would then lack that basin.
    /// </summary>
    private const double LargestLoss = 0.005;

    /// <summary>The search ends after so many counts in a row that are no better.</summary>
    private const int Patience = 2;

    private static readonly int[] Counts = [10, 25, 50, 100, 200, 400];

    public static AnalysisChoice Given(Clustering clustering) =>
        AnalysisChoice.Given(Name, $"{clustering.ClusterCount:N0} by {clustering.Method}");

    /// <param name="lag">At which the candidates are scored.</param>
    public static ClusterChoice For(
        IReadOnlyList<Trajectory> points,
        DataExtent extent,
        int lag,
        int? given,
        int seed,
        RunContext run
    )
    {
        Clustering Fit(int count, RunContext context)
        {
            long fitted = Math.Max(MostFittedFrames, (long)FramesPerCluster * count);
            int stride = (int)((extent.FrameCount - 1) / fitted) + 1;
            return new KMeans(count) { Seed = seed, Stride = stride }.Fit(points, context);
        }

        if (given is { } wanted)
        {
            var clustering = Fit(wanted, run);
            var choice = AnalysisChoice.Given(Name, Describe(clustering), nameof(AnalysisOptions.ClusterCount));
            return new ClusterChoice(clustering, [], choice);
        }

        int[] counts = Array.FindAll(Counts, count => count * FramesPerCluster <= extent.FrameCount);
        using var progress = run.Begin("Choosing the number of clusters", counts.Length);
        List<Trial> trials = [];
        Trial? best = null;
        foreach (int count in counts)
        {
            var messages = run.Quiet();
            var clustering = Fit(count, messages);
            var score = TooLittleData.OrNull(() => Score(clustering, lag, run));
            if (score is null)
                break;
            double connected = ConnectedShare(clustering, lag, run);
            var trial = new Trial(clustering, score with { Index = trials.Count }, connected, messages);
            trials.Add(trial);
            progress.Advance();
            if (best is null || (trial.ScoresAbove(best) && trial.Connected >= best.Connected - LargestLoss))
                best = trial;
            else if (trial.Score.Index >= best.Score.Index + Patience)
                break;
        }

        if (best is null)
        {
            var few = Fit((int)Math.Clamp(extent.FrameCount / 20, 2, Counts[0]), run);
            const string Reason = "The frames are too few to compare cluster counts.";
            return new ClusterChoice(few, [], AnalysisChoice.Chosen(Name, Describe(few), Reason));
        }

        run.Relay(best.Messages);
        var chosen = AnalysisChoice.Chosen(Name, Describe(best.Clustering), Explain(best, trials));
        return new ClusterChoice(best.Clustering, [.. trials.Select(trial => trial.Score)], chosen);
    }

    private static string Describe(Clustering clustering) => $"{clustering.ClusterCount:N0} by k-means";

    private static CrossValidatedScore Score(Clustering clustering, int lag, RunContext run) =>
        new CrossValidation(new TimeValue(lag)).OfStates($"{clustering}", clustering.DiscreteTrajectories, run.Quiet());

    /// <summary>The share of the frames in the largest group of clusters that all reach each other.</summary>
    private static double ConnectedShare(Clustering clustering, int lag, RunContext run)
    {
        var counter = new TransitionCounter(clustering.DiscreteTrajectories);
        int[] groups = StrongComponents.Of(counter.Pairs(lag, step: 1, run.Quiet()));
        var frames = new double[groups.Max() + 1];
        foreach (var (position, state) in counter.Index.Labels.Index())
            frames[groups[position]] += clustering.Assignment.FrameCounts[state];
        return frames.Max() / frames.Sum();
    }

    private static string Explain(Trial best, List<Trial> trials)
    {
        if (trials.Count == 1)
            return "The frames are too few for more.";
        string tried = Phrase.List(trials.Select(trial => trial.Score.Dimension));
        string unless = trials.Exists(trial => trial.ScoresAbove(best)) ? " and keeps as many frames connected" : "";
        return $"Its cross-validated VAMP-2 score is {best.Score.Score:F3}; no other count that was tried ({tried}) "
            + $"is more than {SmallestGain * 100:0.#}% better{unless}.";
    }

    /// <param name="Connected">The share of the frames that a model of these clusters would keep.</param>
    private sealed record Trial(Clustering Clustering, CrossValidatedScore Score, double Connected, RunContext Messages)
    {
        public bool ScoresAbove(Trial other) => Score.Score > other.Score.Score * (1 + SmallestGain);
    }
}
