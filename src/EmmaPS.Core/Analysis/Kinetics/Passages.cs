namespace EmmaPS;

/// <summary>
/// How often the trajectories pass into the less visited side of a process or set, and out of it again.
/// </summary>
/// <param name="MinorShare">That side's share of the frames.</param>
internal sealed record Passages(int Entries, int Exits, double MinorShare)
{
    /// <summary>With fewer passages in one direction, a rate is not known to within a factor of ten.</summary>
    public const int FewestEachWay = 5;

    /// <summary>n passages fix a timescale to about 1 / √n, so these give ±36% at 95% confidence.</summary>
    public const int Ample = 30;

    public int Total => Entries + Exits;

    public int Fewer => Math.Min(Entries, Exits);

    public bool AreEnough => Fewer >= FewestEachWay;

    public bool AreAmple => AreEnough && Total >= Ample;

    /// <summary>The standard error of the logarithm of the odds between the two sides.</summary>
    public double OddsError => Math.Sqrt(1.0 / Math.Max(1, Entries) + 1.0 / Math.Max(1, Exits));

    public static Passages Of(List<SideStay> stays)
    {
        int forward = stays.Count(stay => stay is { IsPositive: false, HasEnded: true });
        int backward = stays.Count(stay => stay is { IsPositive: true, HasEnded: true });
        double positiveFrames = stays.Where(stay => stay.IsPositive).Sum(stay => (double)stay.Length);
        double positiveShare = positiveFrames / Math.Max(1, stays.Sum(stay => (double)stay.Length));
        return positiveShare <= 0.5 ? new(forward, backward, positiveShare) : new(backward, forward, 1 - positiveShare);
    }
}
