using System.Numerics;

namespace EmmaPS;

/// <summary>m metastable sets show as m − 1 slow processes, followed by a gap in the timescales.</summary>
internal static class SpectralGap
{
    /// <summary>The smallest ratio of successive timescales that counts as a gap.</summary>
    public const double ClearRatio = 1.5;

    /// <summary>
    /// In lags. A faster process has decayed to 14% within one lag, and its eigenvalue is mostly noise.
    /// </summary>
    public const double Resolved = 0.5;

    public const int MostSets = 12;

    /// <summary>
    /// The timescale of process m over that of process m + 1, where anything unresolved counts as just resolved.
    /// </summary>
    /// <param name="values">By falling real part, from the stationary process on.</param>
    public static double After(Complex[] values, int setCount)
    {
        double lastSlow = Timescale(values[setCount - 1]);
        double firstFast = setCount < values.Length ? Timescale(values[setCount]) : 0;
        return lastSlow / Math.Max(Resolved / ClearRatio, firstFast);
    }

    /// <summary>The number of sets with the widest gap, and that gap.</summary>
    public static (int SetCount, double Ratio) Widest(MarkovChain chain, RunContext run)
    {
        var values = new Spectrum(chain, MostSets + 1, run, SpectrumOrder.RealPart).Values;
        return Enumerable
            .Range(2, Math.Min(MostSets, chain.Size) - 1)
            .Where(count => values[count - 1].Imaginary <= 0)
            .Select(count => (count, Ratio: After(values, count)))
            .MaxBy(gap => gap.Ratio);
    }

    /// <summary>In lags; 0 for a process that alternates.</summary>
    public static double Timescale(Complex value) => Spectrum.Timescale(Math.Max(0, value.Real));
}
