namespace EmmaPS;

/// <summary>The lags at which a memory model counts, where the user lists none.</summary>
internal static class MemoryLags
{
    /// <summary>More lags add nothing, since neighbouring ones share their noise.</summary>
    private const int UsualLags = 50;

    /// <summary>The shortest longest lag that leaves a choice of windows.</summary>
    public const int FewestFrames = 6;

    /// <summary>
    /// The slowest process has this eigenvalue at half its timescale. Longer lags would add much noise, and a plain
    /// model serves there.
    /// </summary>
    private const double SlowestEigenvalue = 0.6;

    /// <summary>
    /// No pair starts in the last longest lag of a run, so that is at most this share of a typical run.
    /// </summary>
    private const double ShareOfRun = 0.25;

    /// <summary>The longest lag is at most this share of all frames, which leaves blocks for error bars.</summary>
    private const double ShareOfData = 0.02;

    private const double Growth = 1.2;

    /// <summary>Evenly spaced lags up to the longest, with those that must be among them.</summary>
    public static int[] UpTo(int longest, IEnumerable<int> included)
    {
        int spacing = Spacing(longest);
        var even = Enumerable.Range(1, longest / spacing).Select(k => k * spacing);
        return [.. even.Append(longest).Concat(included.Where(lag => lag < longest)).Distinct().Order()];
    }

    /// <summary>The lag up to which the fastest process lasts, within the limits above.</summary>
    public static int Longest(IReadOnlyList<DiscreteTrajectory> trajectories, TransitionCounter counter, RunContext run)
    {
        // The length of the run in which an average frame lies.
        double frames = trajectories.Sum(trajectory => (double)trajectory.FrameCount);
        double typical = trajectories.Sum(trajectory => Math.Pow(trajectory.FrameCount, 2)) / frames;
        double limit = Math.Min(ShareOfRun * typical, ShareOfData * frames);
        int longest = (int)Math.Clamp(typical / 2, 2, FewestFrames);
        using var progress = run.Begin("Choosing the lags", (long)Math.Max(1, Math.Log(limit / longest, Growth)));
        while (true)
        {
            int next = (int)Math.Ceiling(Growth * longest);
            if (next > limit || !Lasts(counter.Pairs(next, 1, run)))
                break;
            longest = next;
            progress.Advance();
        }

        return longest - longest % Spacing(longest);
    }

    /// <summary>Rounded down to one digit, so that the lags are round numbers.</summary>
    private static int Spacing(int longest)
    {
        int exact = (longest - 1) / UsualLags + 1;
        int power = (int)Math.Pow(10, Math.Floor(Math.Log10(exact)));
        return exact - exact % power;
    }

    private static bool Lasts(SparseMatrix counts)
    {
        if (counts.RowSums().Contains(0))
            return false;
        var values = MatrixFunctions.Eigenvalues(MatrixFunctions.ToMathNet(counts.NormalizeRows().ToDense()));
        return values[1].Real >= SlowestEigenvalue && values[^1].Real >= WindowSearch.Decayed;
    }
}
