namespace EmmaPS;

/// <summary>A lag for the model, and why.</summary>
/// <param name="Lag">In frames.</param>
internal sealed record LagChoice(int Lag, string Reason)
{
    /// <summary>In standard errors. A bias of this size takes less than one point from a coverage of 95%.</summary>
    public const double HarmlessBias = 0.25;

    /// <summary>A longer lag is not worth a relative bias below this, however small the error is.</summary>
    private const double SmallestBias = 0.01;

    /// <summary>
    /// The lag stays below this share of the followed timescale, where it costs under a tenth in precision.
    /// </summary>
    private const double LongestShare = 0.25;

    /// <summary>
    /// A timescale that grows by more than this at every lag belongs to a process that the data never complete.
    /// </summary>
    private const double Runaway = 0.5;

    /// <summary>The shortest level lag, or else the one that comes nearest to being level.</summary>
    public static LagChoice Level(TimescalePlateau plateau)
    {
        string name = plateau.Process.Name;

        if (plateau.FirstLevelLag is { } level)
            return new(level, $"The shortest lag from which {name} is level: {plateau.Describe(level)}.");
        int[] candidates = [.. plateau.UsableLags().Where(lag => lag == 1 || plateau.Process.At(lag) > lag)];
        if (candidates.Length == 0)
            return new(1, "The trajectories are too short to compare lags.");

        // A very long lag looks flat only because little is left to compare it with, so it is the last resort.
        double Change(int lag) => Math.Abs(plateau.LargestChange(lag));
        int[] moderate =
        [
            .. candidates.Where(lag => lag <= LongestShare * plateau.Process.At(lag) && Change(lag) <= Runaway),
        ];
        int flattest = (moderate.Length > 0 ? moderate : candidates).MinBy(Change);
        return plateau.LargestChange(flattest) > Runaway
            ? new(candidates[^1], $"{name} grows with every lag, so this is the longest lag that can be checked.")
            : new(flattest, $"{name} is level at no lag; here it changes least.");
    }

    /// <summary>
    /// A level timescale can still be too short by more than its error. This goes on to the first level lag at which
    /// the bias is harmless, or else near the least that any lag leaves.
    /// </summary>
    /// <param name="fastestTimescale">
    /// Of the processes between the sets, in frames. The lag stays below half of it.
    /// </param>
    /// <param name="populationBias">Of the sets at a lag, in standard errors.</param>
    public static LagChoice Unbiased(
        TimescalePlateau plateau,
        double fastestTimescale,
        Func<int, double> populationBias
    )
    {
        if (plateau.FirstLevelLag is not { } first)
            return Level(plateau);
        double Bias(int lag)
        {
            double error = Math.Max(plateau.RelativeError(lag), SmallestBias / HarmlessBias);
            return Math.Max(plateau.RemainingBias(lag) / error, populationBias(lag));
        }

        double longest = Math.Max(first, Math.Min(LongestShare * plateau.Process.At(first), fastestTimescale / 2));
        int[] level = [.. plateau.UsableLags().TakeWhile(lag => lag <= longest).Where(plateau.IsLevel)];
        double least = level.Min(Bias);
        double acceptable = least <= HarmlessBias ? HarmlessBias : least + HarmlessBias;
        int chosen = level.First(lag => Bias(lag) <= acceptable);
        if (chosen == first)
            return Level(plateau);
        string finding =
            least <= HarmlessBias ? "is small beside the error bars" : "is near the least that any lag leaves";
        return new(chosen, $"The shortest lag whose bias {finding}: {plateau.Describe(chosen)}.");
    }
}
