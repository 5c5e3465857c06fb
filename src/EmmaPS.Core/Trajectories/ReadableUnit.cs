namespace EmmaPS;

/// <summary>The unit in which a time reads best: 1.91 ms for 1.91e9 ps.</summary>
/// <param name="Name">As it is printed.</param>
/// <param name="Factor">Turns a time in the data's unit into one in this unit.</param>
internal readonly record struct ReadableUnit(string Name, double Factor)
{
    /// <summary>From here on the data's own unit stays, so that a lag given as 0.2 ns reads so.</summary>
    private const double LeastKept = 0.1;

    /// <summary>From here on three digits would round to 1,000.</summary>
    private const double LeastRaised = 999.5;

    /// <summary>Each is a thousand times the one before.</summary>
    private static readonly string[] Ladder = ["fs", "ps", "ns", "us", "ms", "s"];

    /// <summary>Frames and times without a physical unit stay as they are.</summary>
    public static ReadableUnit For(double time, string unit)
    {
        int own = Array.IndexOf(Ladder, unit);
        if (own < 0)
            return new ReadableUnit(unit, 1);
        double size = Math.Abs(time);
        bool isKept = !double.IsNormal(size) || size is >= LeastKept and < LeastRaised;
        int steps = isKept ? 0 : 1 + (int)Math.Floor(Math.Log10(size / LeastRaised) / 3);
        int chosen = Math.Clamp(own + steps, 0, Ladder.Length - 1);
        return new ReadableUnit(Ladder[chosen].Replace('u', 'µ'), Math.Pow(1000, own - chosen));
    }

    /// <summary>An estimate, to three digits: "1.91 ms", or "undetermined" for NaN.</summary>
    public static string Estimate(double time, string unit)
    {
        var readable = For(time, unit);
        return double.IsNaN(time) ? Phrase.Number(time) : $"{readable.Number(time)} {readable.Name}";
    }

    /// <summary>A lag or a length of data, with all its digits: "1.25 ns".</summary>
    public static string Exact(double time, string unit)
    {
        var readable = For(time, unit);
        return $"{time * readable.Factor:#,0.#########} {readable.Name}";
    }

    /// <summary>"1.2 to 3.4 ms", or "800 ps to 1.5 ns".</summary>
    public static string Range(double lower, double upper, string unit)
    {
        var readable = For(lower, unit);
        string start = readable == For(upper, unit) ? readable.Number(lower) : Estimate(lower, unit);
        return $"{start} to {Estimate(upper, unit)}";
    }

    private string Number(double time) => Phrase.Number(time * Factor);
}
