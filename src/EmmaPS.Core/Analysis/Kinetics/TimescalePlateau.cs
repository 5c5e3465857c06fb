namespace EmmaPS;

/// <summary>
/// Where the timescale of a process is level with the lag, and how much too short it still is there. Clusters blur a
/// process by a fixed share δ, so its rate at the lag τ is too high by δ / τ (Prinz et al. 2011).
/// </summary>
/// <param name="transitionCount">How often the process is seen; null until that is known.</param>
internal sealed class TimescalePlateau(LagScan scan, FollowedProcess process, DataExtent extent, int? transitionCount)
{
    /// <summary>The change of the timescale that still counts as level.</summary>
    private const double Tolerance = 0.1;

    /// <summary>Noise can widen the tolerance between nearby lags up to this.</summary>
    private const double WidestTolerance = 0.25;

    /// <summary>The lags up to this multiple of a lag are near it.</summary>
    private const int NearReach = 5;

    /// <summary>
    /// A lag is also compared with those up to this share of the timescale, since one that is level at very short lags
    /// can still rise later.
    /// </summary>
    private const double FarReach = 0.5;

    /// <summary>A change of this many standard errors is not noise.</summary>
    private const double ClearErrors = 3;

    /// <summary>
    /// A bias is estimated from the change beyond this many standard errors, since the largest of several is taken.
    /// </summary>
    private const double LikelyErrors = 1.5;

    public FollowedProcess Process => process;

    public LagScan Scan => scan;

    /// <summary>The shortest level lag, or null.</summary>
    public int? FirstLevelLag => UsableLags().Cast<int?>().FirstOrDefault(lag => IsLevel(lag!.Value));

    /// <summary>The lags, as long as the process has not decayed within one and a longer one can check it.</summary>
    public IEnumerable<int> UsableLags() =>
        scan.Lags.TakeWhile(lag => process.At(lag) > 0 && lag <= 2 * process.At(lag) && Later(lag).Length > 0);

    /// <summary>Beyond one frame, a lag near the timescale does not count: there is nothing left to compare.</summary>
    public bool IsLevel(int lag) => IsResolved(lag) && Later(lag).Length > 0 && !HasChanged(lag);

    /// <summary>The largest relative change of the timescale from a lag to those that it is compared with.</summary>
    public double LargestChange(int lag) => Later(lag).Select(other => Change(lag, other)).MaxBy(Math.Abs);

    /// <summary>The relative standard error of the timescale: n transitions fix it to about 1 / √n.</summary>
    public double RelativeError(int lag)
    {
        // Between two equal wells there is one transition in every two timescales.
        double transitions = transitionCount ?? extent.FrameCount / (2 * process.At(lag));
        return 1 / Math.Sqrt(Math.Max(1, transitions));
    }

    /// <summary>
    /// The share by which the timescale is still too short at a lag. Noise can hide that at the lag itself, but a bias
    /// at a shorter lag is measured well and falls no faster than 1 / τ.
    /// </summary>
    public double RemainingBias(int lag)
    {
        double BiasFrom(int shorter)
        {
            // The next lag that is twice as long has the least noise.
            int doubled = scan.Lags.First(other => other >= 2L * shorter);
            double change = Math.Max(0, Change(shorter, doubled));
            double noise = RelativeError(lag) * NoiseShare(shorter, doubled);
            double excessRate = (1 / process.At(shorter) - 1 / process.At(doubled)) / (1 - (double)shorter / doubled);
            return change > ClearErrors * noise ? excessRate * shorter / lag * process.At(lag) : 0;
        }

        double seenHere = Extrapolate(lag, other => Change(lag, other), RelativeError(lag));
        var shorterLags = scan.Lags.Where(shorter => 2L * shorter <= lag && process.At(shorter) > 2 * shorter);
        return shorterLags.Select(BiasFrom).Append(seenHere).Max();
    }

    /// <summary>
    /// The bias of any estimate at a lag. If it falls as 1 / τ, the change up to the lag τ′ is 1 − τ / τ′ of it.
    /// </summary>
    /// <param name="changeUpTo">The change of the estimate from this lag to a longer one.</param>
    /// <param name="error">The standard error of the estimate.</param>
    public double Extrapolate(int lag, Func<int, double> changeUpTo, double error)
    {
        double BiasSeenAt(int other)
        {
            double beyondNoise = changeUpTo(other) - LikelyErrors * error * NoiseShare(lag, other);
            return beyondNoise / (1 - (double)lag / other);
        }

        return Later(lag).Where(other => other >= 2L * lag).Select(BiasSeenAt).Append(0).Max();
    }

    public string Describe(int lag)
    {
        int[] later = Later(lag);
        if (later.Length == 0)
            return "the data allow no longer lag to compare with";
        if (!CanTell(lag))
            return $"the lag is more than half of {process.Name}";
        double change = LargestChange(lag);
        string noise = IsLevel(lag) && Math.Abs(change) > Tolerance ? ", within its noise" : "";
        return $"{process.Name} changes by {change * 100:+0;-0;0}% up to a lag of "
            + $"{extent.DescribeTime(later[^1])}{noise}";
    }

    /// <summary>Whether the lag is short enough, and the runs long enough, to tell if the timescale is level.</summary>
    public bool CanTell(int lag) => IsLevel(lag) || HasChanged(lag);

    private bool HasChanged(int lag)
    {
        bool IsFar(int other)
        {
            double tolerance = Math.Max(Tolerance, ClearErrors * RelativeError(lag) * NoiseShare(lag, other));
            if (other <= NearReach * lag)
                tolerance = Math.Min(tolerance, WidestTolerance);
            return Math.Abs(Change(lag, other)) > tolerance;
        }

        return Later(lag).Any(IsFar);
    }

    private bool IsResolved(int lag) => process.At(lag) >= (lag == 1 ? SpectralGap.Resolved : 2 * lag);

    /// <summary>
    /// The lags to compare with: to at least twice this one, and further while the process has not decayed.
    /// </summary>
    private int[] Later(int lag)
    {
        int doubled = scan.Lags.FirstOrDefault(other => other >= 2L * lag);
        double timescale = process.At(lag);
        if (doubled == 0 || timescale == 0)
            return [];
        double reach = Math.Max(FarReach * timescale, Math.Min((double)NearReach * lag, timescale));
        var longer = scan.Lags.Where(other => other > lag && other <= Math.Max(doubled, reach));
        return [.. longer.TakeWhile(other => scan.At(other) is not null)];
    }

    private double Change(int lag, int other)
    {
        double ratio = process.At(other) / process.At(lag);

        // Both timescales are infinite.
        return double.IsNaN(ratio) ? 0 : ratio - 1;
    }

    /// <summary>
    /// The standard error of the difference between two lags' estimates, over that of one estimate. If the process is
    /// Markovian, the shorter lag gives the efficient estimate, so their variances subtract.
    /// </summary>
    private double NoiseShare(int lag, int other)
    {
        double timescale = process.At(lag);
        double Variance(int frames)
        {
            // Bartlett's variance of an autocorrelation, relative to that at a short lag: 2 (eˣ − 1 − x) / x².
            double x = 2 * frames / timescale;
            double ofOverlap = x < 1e-3 ? 1 + x / 3 : 2 * (Math.Exp(x) - 1 - x) / (x * x);

            // Fewer pairs span an event near either end of a run, and unequal weights add variance.
            double end = Math.Min(0.5, (double)frames / extent.TypicalLength);
            double ofEnds = (1 - 4 * end / 3) / Math.Pow(1 - end, 2);
            return ofOverlap * ofEnds;
        }

        return Math.Sqrt(Math.Max(0, Variance(other) - Variance(lag)));
    }
}
