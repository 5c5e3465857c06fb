namespace EmmaPS;

/// <summary>Picks the number of k-means clusters by the VAMP-2 score on held-out frames.</summary>
internal sealed record ClusterChoice(Clustering Clustering, CrossValidatedScore[] Scores, AnalysisChoice Choice)
{
    private const string Name = "Clusters";
    private const int FramesPerCluster = 50,
        MostFittedFrames = 100_000;

    /// <summary>More clusters cost statistics, so they must raise the score by this share.</summary>
    private const double SmallestGain = 0.002;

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
        Clustering Fit(int count, RunContext context) =>
            new KMeans(count)
            {
                Seed = seed,
                Stride =
                    (int)((extent.FrameCount - 1) / Math.Max(MostFittedFrames, (long)FramesPerCluster * count)) + 1,
            }.Fit(points, context);
        static string Describe(Clustering clustering) => $"{clustering.ClusterCount:N0} by k-means";
        if (given is { } wanted)
        {
            var clustering = Fit(wanted, run);
            return new(
                clustering,
                [],
                AnalysisChoice.Given(Name, Describe(clustering), nameof(AnalysisOptions.ClusterCount))
            );
        }

        int[] counts = Array.FindAll(Counts, count => count * FramesPerCluster <= extent.FrameCount);
        using var progress = run.Begin("Choosing the number of clusters", counts.Length);
        List<CrossValidatedScore> scores = [];
        (Clustering Clustering, CrossValidatedScore Score, RunContext Messages)? best = null;
        foreach (int count in counts)
        {
            var inner = run.Quiet();
            var clustering = Fit(count, inner);
            if (
                TooLittleData.OrNull(() =>
                    new CrossValidation(new TimeValue(lag)).OfStates(
                        $"{clustering}",
                        clustering.DiscreteTrajectories,
                        run.Quiet()
                    )
                )
                is not { } score
            )
            {
                break;
            }

            scores.Add(score with { Index = scores.Count });
            progress.Advance();
            if (best is null || score.Score > best.Value.Score.Score * (1 + SmallestGain))
                best = (clustering, scores[^1], inner);
            else if (scores.Count > best.Value.Score.Index + 2)
                break;
        }

        if (best is not var (chosen, chosenScore, messages))
        {
            var few = Fit((int)Math.Clamp(extent.FrameCount / 20, 2, Counts[0]), run);
            return new(
                few,
                [],
                AnalysisChoice.Chosen(Name, Describe(few), "The frames are too few to compare cluster counts.")
            );
        }

        run.Relay(messages);
        return new(
            chosen,
            [.. scores],
            AnalysisChoice.Chosen(
                Name,
                Describe(chosen),
                scores.Count == 1
                    ? "The frames are too few for more."
                    : $"Its cross-validated VAMP-2 score is {chosenScore.Score:F3}; "
                        + $"no other count that was tried ({Phrase.List(scores.Select(score => score.Dimension))}) "
                        + $"is more than {SmallestGain * 100:0.#}% better."
            )
        );
    }
}
