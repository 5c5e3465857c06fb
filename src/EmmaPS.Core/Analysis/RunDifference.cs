namespace EmmaPS;

/// <summary>
/// A difference between runs that no run crosses. It has no timescale, so it is no process of a model.
/// </summary>
/// <param name="Columns">The components or features that show it.</param>
/// <param name="Apart">The names of the runs on the side with fewer frames, in the first of those.</param>
/// <param name="Share">The share of the frames in those runs.</param>
/// <param name="IsLeftOut">
/// Whether the clusters do not see it, so that the model pools both sides. Otherwise they split the states.
/// </param>
internal sealed record RunDifference(string[] Columns, string[] Apart, double Share, bool IsLeftOut)
{
    /// <summary>As a clause: "2 runs (a.xtc, b.xtc) differ from the others in TIC1, and no run crosses over".</summary>
    public string Finding =>
        $"{Phrase.Count(Apart.Length, "run")} ({Phrase.List(Apart, 3)}) {(Apart.Length == 1 ? "differs" : "differ")} "
        + $"from the rest in {Phrase.List(Columns, 3)}, and no run crosses over";

    public string Consequence =>
        IsLeftOut
            ? "This is left out of the states, so the model pools both sides and holds only what happens within runs."
            : "No model can give the timescale of this difference, or the weights of its sides.";

    public AnalysisChoice Choice =>
        AnalysisChoice.Chosen(
            "Between runs",
            IsLeftOut ? "a difference, left out" : "a difference, kept",
            $"{Finding}. {Consequence}"
        );

    public string Warning =>
        $"{Finding}. {Consequence} Check that the runs were set up alike; if so, a slower process was not sampled.";

    /// <summary>Null without a gap.</summary>
    public static RunDifference? Of(List<RunGap> gaps, IReadOnlyList<Trajectory> points, bool isLeftOut)
    {
        if (gaps.Count == 0)
            return null;
        long FramesOf(int[] runs) => runs.Sum(run => (long)points[run].FrameCount);
        long below = FramesOf(gaps[0].Lower);
        long above = FramesOf(gaps[0].Upper);
        int[] apart = below < above ? gaps[0].Lower : gaps[0].Upper;
        return new RunDifference(
            [.. gaps.Select(gap => points[0].Columns.NameOf(gap.Column))],
            [.. apart.Order().Select(run => points[run].Name)],
            (double)Math.Min(below, above) / (below + above),
            isLeftOut
        );
    }

    /// <summary>Only the leading columns are looked at.</summary>
    /// <param name="clustered">The columns that the states are made from; null for all.</param>
    public static RunDifference? In(
        IReadOnlyList<Trajectory> points,
        DataExtent extent,
        RunContext run,
        int[]? clustered = null
    )
    {
        if (points.Count < 2)
            return null;
        var leading = points;
        if (points[0].Dimension > ComponentChoice.MostExamined)
            leading = FeatureSelection.Keep(points, [.. Enumerable.Range(0, ComponentChoice.MostExamined)]);
        var gaps = new RunRanges(leading, extent, run).Gaps();
        bool isLeftOut = clustered is not null && !gaps.Exists(gap => clustered.Contains(gap.Column));
        return Of(gaps, leading, isLeftOut);
    }
}
