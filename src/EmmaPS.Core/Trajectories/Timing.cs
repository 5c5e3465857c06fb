namespace EmmaPS;

/// <summary>The time between two frames, and the unit in which all times derived from them are reported.</summary>
internal readonly record struct Timing(double Step, string Unit)
{
    /// <summary>Time stamps are float32 in most files, so steps that agree this well are the same.</summary>
    private const double Tolerance = 1e-6;

    /// <summary>
    /// In frames. Without this cap, the relative tolerance would let any very long lag pass as whole.
    /// </summary>
    private const double LargestRounding = 0.01;

    public static Timing Frames => new(1, "frames");

    public static Timing Picoseconds(double step) => new(step, "ps");

    /// <summary>A step whose unit is not known, as in a text file's time column.</summary>
    public static Timing Unitless(double step) => new(step, "time");

    /// <summary>The timing that a -TimeStep argument stands for, or null without one.</summary>
    public static Timing? From(TimeValue? step) => step is null ? null : new Timing(step.Value, step.Unit ?? "time");

    /// <summary>The step in picoseconds, or null if its unit is not physical.</summary>
    public double? InPicoseconds => Step * PicosecondsPer(Unit);

    /// <summary>The time that a number of frames spans, without the binary noise of products such as 3 × 0.1.</summary>
    public double TimeOf(long frames) => Tidy(Step * frames);

    /// <summary>The time of a frame, where frame 0 is at <paramref name="start"/>.</summary>
    public double TimeAfter(double start, long frames) => Tidy(start + Step * frames);

    public Timing Strided(int stride) => this with { Step = TimeOf(stride) };

    /// <summary>A bare number counts frames; a time must be a whole number of them.</summary>
    public int ToFrames(TimeValue lag) => ToFrames(lag, "lag");

    /// <param name="noun">What messages call the time.</param>
    public int ToFrames(TimeValue lag, string noun)
    {
        double frames = lag.Unit is null ? lag.Value : InOwnUnit(lag) / Step;
        double whole = Math.Round(frames);
        if (whole > int.MaxValue)
        {
            throw EmmaException.Argument(
                "LagTooLong",
                $"The {noun} {lag} is {frames:G4} frames, longer than any trajectory."
            );
        }

        if (whole >= 1 && Math.Abs(frames - whole) <= Math.Min(Tolerance * whole, LargestRounding))
            return (int)whole;
        long below = Math.Max(1, (long)frames);
        throw EmmaException.Argument(
            "LagNotWholeFrames",
            lag.Unit is null
                ? $"The {noun} {lag} is not a whole number of frames. Give a whole number, or a time with its unit."
                : $"The {noun} {lag} is {frames:G6} frames of {this}. "
                    + $"Use a whole number of frames, such as {TimeOf(below):G10}{Unit} or "
                    + $"{TimeOf(below + 1):G10}{Unit}."
        );
    }

    public bool Matches(Timing other)
    {
        double? ratio = Unit == other.Unit ? Step / other.Step : InPicoseconds / other.InPicoseconds;
        return ratio is { } known && Math.Abs(known - 1) <= Tolerance;
    }

    /// <summary>The one timing of several named inputs.</summary>
    public static Timing Shared(IReadOnlyList<(string Name, Timing Timing)> inputs)
    {
        var first = inputs[0];
        foreach (var (name, timing) in inputs)
        {
            if (!timing.Matches(first.Timing))
            {
                throw EmmaException.Input(
                    "TimeStepMismatch",
                    $"The time step of '{first.Name}' is {first.Timing}, but that of '{name}' is {timing}. "
                        + "Import them with -Stride or -TimeStep so that they agree."
                );
            }
        }

        return first.Timing;
    }

    public override string ToString() => $"{Step:G10} {Unit}";

    /// <summary>A decimal keeps 15 significant digits of a double.</summary>
    private static double Tidy(double value) => value is > 1e-12 and < 1e15 ? (double)(decimal)value : value;

    private static double? PicosecondsPer(string? unit) =>
        unit switch
        {
            "fs" => 1e-3,
            "ps" => 1,
            "ns" => 1e3,
            "us" => 1e6,
            "ms" => 1e9,
            "s" => 1e12,
            _ => null,
        };

    private double InOwnUnit(TimeValue time)
    {
        if (time.Unit == Unit)
            return time.Value;
        double? converted = time.Value * PicosecondsPer(time.Unit) / PicosecondsPer(Unit);
        return converted
            ?? throw EmmaException.Argument(
                "TimeStepUnknown",
                $"{time} cannot be turned into frames, because the time step of the data is {this}. "
                    + "Give a number of frames, or import the data with a -TimeStep such as 10ps."
            );
    }
}
