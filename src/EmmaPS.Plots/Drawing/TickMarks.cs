using ScottPlot;

namespace EmmaPS.Plots;

/// <summary>Round tick marks: the densest of a series of candidates whose labels keep apart.</summary>
internal static class TickMarks
{
    private static readonly int[] RoundDigits = [1, 2, 5];

    public static Tick[] Of(Axis axis, float length, bool horizontal)
    {
        var (low, high) = axis.Range;
        float gap = LeastGap(axis, horizontal);

        float Extent(Tick tick) => horizontal ? Lettering.Width(tick.Label, Lettering.Small) : Lettering.Small;
        bool Fits(Tick[] ticks)
        {
            Tick[] labelled = [.. ticks.Where(tick => tick.IsMajor)];
            return labelled.Length <= length / Lettering.Small
                && labelled
                    .Zip(labelled.Skip(1))
                    .All(pair =>
                        (pair.Second.Position - pair.First.Position) / (high - low) * length
                        >= (Extent(pair.First) + Extent(pair.Second)) / 2 + gap
                    );
        }

        var candidates = axis switch
        {
            { Categories: { } names } => Named(names),
            { Scale: AxisScale.Logarithmic } when high - low >= 0.9 => Logarithmic(low, high),
            { Scale: AxisScale.Logarithmic } => Linear(Math.Pow(10, low), Math.Pow(10, high), 0)
                .Select(ticks => ticks.Select(tick => Tick.Major(Math.Log10(tick.Position), tick.Label))),
            { Scale: AxisScale.Angle } when high - low is > 3 and < 14 => Steps(1)
                .Select(step => Multiples(low / Math.PI * 2, high / Math.PI * 2, step).Select(HalfTurns)),
            _ => Linear(low, high, axis.Scale == AxisScale.Whole ? 1 : 0),
        };
        return candidates
            .Take(30)
            .Select(ticks =>
                ticks.Select(tick => new Tick(Math.Clamp(tick.Position, low, high), tick.Label, tick.IsMajor)).ToArray()
            )
            .FirstOrDefault(Fits, []);
    }

    /// <summary>
    /// 1, 2, 5, 10, 20 and so on, times a power of ten, from the first that reaches <paramref name="least"/>.
    /// </summary>
    public static IEnumerable<double> Steps(double least) =>
        Enumerable
            .Range((int)Math.Floor(Math.Log10(least)), 20)
            .SelectMany(exponent => RoundDigits.Select(digit => digit * Math.Pow(10, exponent)))
            .Where(step => step >= least);

    /// <summary>In points. Names stand closer than numbers, since a name that is left out cannot be inferred.</summary>
    private static float LeastGap(Axis axis, bool horizontal)
    {
        if (axis.Categories is { Count: <= 60 })
            return horizontal ? 6 : 1;
        return horizontal ? 26 : 14;
    }

    /// <summary>Every nth name. Of consecutive numbers, the round ones.</summary>
    private static IEnumerable<IEnumerable<Tick>> Named(IReadOnlyList<string> names)
    {
        bool isNumber = int.TryParse(names[0], out int label);
        long lastIfConsecutive = label + names.Count - 1L;
        long first = isNumber && names[^1] == $"{lastIfConsecutive}" ? label : 0;
        return Steps(1)
            .Select(step =>
                names
                    .Index()
                    .Where(name => (first + name.Index) % step == 0)
                    .Select(name => Tick.Major(name.Index, name.Item))
            );
    }

    private static IEnumerable<double> Multiples(double low, double high, double step)
    {
        for (double multiple = Math.Ceiling(low / step - 1e-6); multiple <= high / step + 1e-6; multiple++)
            yield return multiple * step;
    }

    private static IEnumerable<IEnumerable<Tick>> Linear(double low, double high, double leastStep) =>
        Steps(Math.Max(leastStep, (high - low) / 9))
            .Select(step =>
            {
                int decimals = Math.Max(0, -(int)Math.Floor(Math.Log10(step) + 1e-9));
                bool plain = Math.Max(-low, high) is >= 1e-3 and < 1e6;
                return Multiples(low, high, step)
                    .Select(value =>
                        Tick.Major(value, plain ? Numerals.Fixed(value, decimals) : Numerals.Scientific(value))
                    );
            });

    private static IEnumerable<IEnumerable<Tick>> Logarithmic(double low, double high)
    {
        bool plain = low > -3 && high < 5;
        string LabelOf(int exponent, int digit)
        {
            double value = digit * Math.Pow(10, exponent);
            if (plain)
                return Numerals.Short(value);
            return digit == 1 ? Numerals.PowerOfTen(exponent) : Numerals.Scientific(value);
        }

        // Over nine decades or more, the marks between the powers of ten would merge.
        int digitCount = high - low < 9 ? 9 : 1;
        IEnumerable<Tick> Decades(Func<int, int, bool> isLabelled) =>
            from exponent in Enumerable.Range((int)Math.Floor(low), (int)(high - low) + 2)
            from digit in Enumerable.Range(1, digitCount)
            let position = exponent + Math.Log10(digit)
            where position >= low - 1e-9 && position <= high + 1e-9
            select isLabelled(exponent, digit) ? Tick.Major(position, LabelOf(exponent, digit)) : Tick.Minor(position);

        if (high - low < 2.2)
            yield return Decades((_, digit) => RoundDigits.Contains(digit));
        foreach (double step in Steps(1))
            yield return Decades((exponent, digit) => digit == 1 && exponent % step == 0);
    }

    /// <summary>A multiple of π/2.</summary>
    private static Tick HalfTurns(double halves)
    {
        double position = halves * Math.PI / 2;
        if (halves == 0)
            return Tick.Major(position, "0");
        bool isWhole = halves % 2 == 0;
        double multiple = Math.Abs(isWhole ? halves / 2 : halves);
        string sign = halves < 0 ? "−" : "";
        string factor = multiple == 1 ? "" : $"{multiple}";
        string divisor = isWhole ? "" : "/2";
        return Tick.Major(position, $"{sign}{factor}π{divisor}");
    }
}
