namespace EmmaPS;

/// <summary>How much data there is, which bounds every lag.</summary>
/// <param name="TypicalLength">Half of the frames lie in trajectories at least this long.</param>
internal sealed record DataExtent(long FrameCount, int TypicalLength, int LongestLength, Timing Timing)
{
    private static readonly int[] FirstLags = [1, 2, 3, 5, 7];
    private static readonly int[] Decade = [10, 15, 20, 30, 50, 70];

    /// <summary>
    /// A longer lag would leave too few independent pairs. Very short trajectories still get two lags to compare.
    /// </summary>
    public int LongestLag => Math.Max(TypicalLength / (IsSwarm ? 2 : 4), TypicalLength > 2 ? 2 : 1);

    /// <summary>Whether there are so many runs that a lag of half a run still leaves enough pairs.</summary>
    private bool IsSwarm => FrameCount >= 50L * TypicalLength;

    /// <summary>1, 2, 3, 5, 7, 10, 15, 20, 30, and so on up to the longest lag.</summary>
    public IEnumerable<int> RoundLags => AllRoundLags().TakeWhile(lag => lag <= LongestLag).Select(lag => (int)lag);

    public static DataExtent Of(IEnumerable<int> frameCounts, Timing timing)
    {
        int[] lengths = [.. frameCounts.OrderDescending()];
        long total = lengths.Sum(length => (long)length);
        int last = 0;
        for (long covered = lengths[0]; 2 * covered < total; covered += lengths[last])
            last++;
        return new DataExtent(total, lengths[last], lengths[0], timing);
    }

    public string DescribeTime(long frames) => ReadableUnit.Exact(Timing.TimeOf(frames), Timing.Unit);

    /// <summary>"8 ps (2 frames)", or "2 frames" where the time step is not known.</summary>
    public string DescribeLag(int lag) =>
        Timing == Timing.Frames ? Phrase.Count(lag, "frame") : $"{DescribeTime(lag)} ({Phrase.Count(lag, "frame")})";

    private static IEnumerable<long> AllRoundLags()
    {
        foreach (int lag in FirstLags)
            yield return lag;
        for (long scale = 1; ; scale *= 10)
        {
            foreach (int lag in Decade)
                yield return lag * scale;
        }
    }
}
