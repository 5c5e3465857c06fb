using System.Globalization;
using System.Runtime.CompilerServices;

namespace EmmaPS;

/// <summary>The time stamps of a file's frames, and the one time step that they stand for.</summary>
/// <param name="Precision">The relative spacing of the numbers that the file can hold.</param>
internal sealed record FrameTimes(double[] Values, string Unit, double Precision)
{
    /// <summary>The precision of times that are stored as float32.</summary>
    public const double Float32 = 1.0 / (1 << 23);

    /// <summary>Times printed with few decimals stray by up to this share of the step.</summary>
    private const double PrintingSlack = 0.05;

    /// <summary>Why the step may not be the true one, as a clause; null if nothing speaks against it.</summary>
    public string? Doubt { get; init; }

    /// <summary>From the file's header, which knows it even if there is only one frame.</summary>
    private Timing? StatedStep { get; init; }

    /// <summary>The times of a file that gives only its start and its step, in ps.</summary>
    public static FrameTimes Even(double start, double step, int count) =>
        new([.. Enumerable.Range(0, count).Select(frame => start + frame * step)], "ps", 1e-15)
        {
            StatedStep = Timing.Picoseconds(step),
        };

    /// <summary>Whether the program that a file names is one of those of <see cref="Converted"/>.</summary>
    public static bool IsConverter(string program) =>
        program.ToLowerInvariant() is "mdtraj" or "cpptraj"
        || program.StartsWith("mdanalysis", StringComparison.OrdinalIgnoreCase);

    /// <summary>Times in ps if the unit is known, and otherwise as they are.</summary>
    /// <param name="unit">In lower case, as a symbol or spelled out.</param>
    public static FrameTimes InNamedUnit(double[] values, string unit, double precision)
    {
        double? picoseconds = unit switch
        {
            "fs" or "femtosecond" or "femtoseconds" => 1e-3,
            "ps" or "picosecond" or "picoseconds" => 1,
            "ns" or "nanosecond" or "nanoseconds" => 1e3,
            "us" or "microsecond" or "microseconds" => 1e6,
            "s" or "sec" or "second" or "seconds" => 1e12,
            "akma" => DcdHeader.PicosecondsPerAkma,
            _ => null,
        };
        return picoseconds is { } factor
            ? new FrameTimes(Array.ConvertAll(values, value => value * factor), "ps", precision)
            : new FrameTimes(values, "time", precision) { Doubt = $"its unit '{unit}' is not known" };
    }

    /// <summary>
    /// The step from frame <paramref name="first"/> on, or null if time does not advance. Irregular frames give a
    /// warning.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Timing? Step(int first, string owner, RunContext run)
    {
        if (Values.Length < 2)
            return StatedStep;
        first = first > Values.Length - 2 ? 0 : first;
        double typical = TypicalGap(first);
        double sum = 0;
        double noise = 0;
        int regular = 0;
        int irregular = 0;
        int firstIrregular = 0;
        for (int frame = first + 1; frame < Values.Length; frame++)
        {
            double gap = Values[frame] - Values[frame - 1];
            double spacing = Precision * Math.Abs(Values[frame]);
            if (IsRegular(frame, typical))
            {
                sum += gap;
                noise = Math.Max(noise, Math.Max(spacing, Math.Abs(gap - typical)));
                regular++;
            }
            else
            {
                if (irregular == 0)
                    firstIrregular = frame;
                irregular++;
            }
        }

        if (!(sum > 0) || !double.IsFinite(sum))
            return null;

        // Within a regular stretch the rounding errors cancel, except those of its two ends.
        double uncertainty = noise * (irregular + 1) / regular;
        var timing = new Timing(Shortest(sum / regular, uncertainty), Unit);
        if (irregular > 0)
        {
            string others = irregular > 1 ? $", the first of {irregular:N0} such places" : "";
            run.Warn(
                $"In '{owner}' the time goes from {Values[firstIrregular - 1]:G8} to "
                    + $"{Values[firstIrregular]:G8} at frame {firstIrregular}{others}, "
                    + $"but the time step is {timing}. A restart may have repeated or skipped frames. "
                    + "All frames are kept and taken as evenly spaced. "
                    + Advice.Of($"If the step is another, give {Option.TimeStep}.")
            );
        }

        return timing;
    }

    public int IrregularGapCount()
    {
        if (Values.Length < 2)
            return 0;
        double typical = TypicalGap(0);
        return Enumerable.Range(1, Values.Length - 1).Count(frame => !IsRegular(frame, typical));
    }

    /// <summary>
    /// For a file that was converted, and not written by a simulation. MDTraj, MDAnalysis and cpptraj put frames that
    /// have no times 1 ps apart.
    /// </summary>
    public FrameTimes Converted()
    {
        bool isDefault = Unit == "ps" && Values is [0 or 1, _, ..] && Math.Abs(TypicalGap(0) - 1) < 1e-6;
        return isDefault
            ? this with
            {
                Doubt = "converters such as MDAnalysis and MDTraj write that step when they know none",
            }
            : this;
    }

    /// <summary>A frame's time without the noise of its storage.</summary>
    public double Of(int frame) =>
        double.IsFinite(Values[frame]) ? Shortest(Values[frame], Precision / 2 * Math.Abs(Values[frame])) : 0;

    /// <summary>
    /// The number with the fewest digits within <paramref name="uncertainty"/> of <paramref name="value"/>.
    /// </summary>
    public static double Shortest(double value, double uncertainty)
    {
        for (int digits = 1; digits <= 15; digits++)
        {
            string text = value.ToString($"G{digits}", CultureInfo.InvariantCulture);
            double rounded = double.Parse(text, CultureInfo.InvariantCulture);
            if (Math.Abs(rounded - value) <= uncertainty)
                return rounded;
        }

        return value;
    }

    /// <summary>Whether the gap before the frame is the typical one, within jitter and printing.</summary>
    private bool IsRegular(int frame, double typical)
    {
        double gap = Values[frame] - Values[frame - 1];
        return Math.Abs(gap - typical) <= 1.5 * Precision * Math.Abs(Values[frame]) + PrintingSlack * typical;
    }

    /// <summary>
    /// The median of up to a thousand gaps, spread over the file; of the forward ones if there are any.
    /// </summary>
    private double TypicalGap(int first)
    {
        int gaps = Values.Length - first - 1;
        int samples = Math.Min(gaps, 1001);
        List<double> forward = [];
        for (long i = 0; i < samples; i++)
        {
            int frame = first + (int)(i * gaps / samples);
            if (Values[frame + 1] > Values[frame])
                forward.Add(Values[frame + 1] - Values[frame]);
        }

        forward.Sort();
        return forward.Count == 0 ? 0 : forward[(forward.Count - 1) / 2];
    }
}
