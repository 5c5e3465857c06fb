using MathNet.Numerics.Statistics;

namespace EmmaPS;

/// <summary>One number of a statistic, with its spread over the resamples.</summary>
/// <param name="Name">What tells the number's row from the others, such as "Process 2".</param>
/// <param name="Value">On the data as they are.</param>
/// <param name="SampleCount">The resamples that gave this number.</param>
public sealed record BootstrapEstimate(
    string Name,
    string Property,
    double Value,
    double? Lower,
    double? Upper,
    double Mean,
    double StandardError,
    int SampleCount,
    int Seed
);

/// <summary>The percentile bootstrap (Efron 1979) over whole trajectories or over blocks of them.</summary>
internal static class Bootstrap
{
    /// <summary>With fewer units than this, the interval is much narrower than its confidence level says.</summary>
    private const int FewUnits = 8;

    /// <summary>A single trajectory is cut into this many blocks, unless their length is given.</summary>
    private const int BlocksOfOne = 20;

    /// <summary>What is drawn: the trajectories, or blocks if a length is given or there is only one.</summary>
    public static List<(int Trajectory, FrameRange Range)> Units(
        IReadOnlyList<int> frameCounts,
        int? blockLength,
        RunContext run
    )
    {
        int usualLength = frameCounts.Count == 1 ? Math.Max(1, frameCounts[0] / BlocksOfOne) : int.MaxValue;
        var units = TimeBlocks.Cut(frameCounts, blockLength ?? usualLength);
        if (units.Count < 2)
        {
            throw EmmaException.Argument(
                "TooFewFrames",
                $"A trajectory of {Phrase.Count(frameCounts[0], "frame")} gives only one block, "
                    + "so there is nothing to resample. Use a shorter -BlockLength."
            );
        }

        string what =
            units.Count == frameCounts.Count
                ? $"{units.Count:N0} trajectories"
                : $"{units.Count:N0} blocks of about {Phrase.Count(units[0].Range.Count, "frame")}";
        if (units.Count < FewUnits)
        {
            run.Warn(
                $"Resampling only {what} gives intervals that are too narrow. "
                    + "Use a -BlockLength of several times the slowest timescale."
            );
        }

        run.Note($"Resampling {what}.");
        return units;
    }

    /// <summary>As many units as there are, with replacement.</summary>
    public static T[] Draw<T>(IReadOnlyList<T> units, int seed, int sample)
    {
        var random = new RandomStream(seed, sample);
        return [.. units.Select(_ => units[random.Next(units.Count)])];
    }

    /// <summary>Numbers are matched by name, so a state that one resample lacks does not shift the others.</summary>
    public static IEnumerable<BootstrapEstimate> Summarize(
        IReadOnlyDictionary<(string Name, string Property), double> whole,
        IReadOnlyList<IReadOnlyDictionary<(string, string), double>> resamples,
        double confidence,
        int seed,
        RunContext run
    )
    {
        List<BootstrapEstimate> rows = [];
        bool varies = false;
        foreach (var (key, value) in whole)
        {
            double[] values =
            [
                .. resamples
                    .Select(resample => resample.GetValueOrDefault(key, double.NaN))
                    .Where(number => !double.IsNaN(number)),
            ];
            varies |= values.Any(number => number != values[0]);
            var (lower, upper) = Interval.Of(values, confidence).Holding(value);
            var (mean, deviation) = values.MeanStandardDeviation();
            rows.Add(
                new BootstrapEstimate(key.Name, key.Property, value, lower, upper, mean, deviation, values.Length, seed)
            );
        }

        if (!varies && rows.Any(row => row.SampleCount > 1))
        {
            run.Warn(
                "Every resample gave the same values, so the intervals have no width. "
                    + "Check that the script block computes from $_, which holds the resample, "
                    + "and not from a variable with the whole data."
            );
        }

        var partial = rows.Where(row => row.SampleCount < resamples.Count)
            .Select(row => $"{row.Name} {row.Property}".Trim())
            .ToList();
        if (partial.Count > 0)
        {
            run.Warn(
                $"Some resamples gave no number for {Phrase.List(partial)}. "
                    + "These intervals rest on the others; see SampleCount."
            );
        }

        return rows;
    }
}
