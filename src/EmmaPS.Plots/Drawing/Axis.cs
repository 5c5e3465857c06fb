using ScottPlot;

namespace EmmaPS.Plots;

internal enum AxisScale
{
    Linear,
    Whole,
    Logarithmic,
    Angle,
}

/// <summary>
/// An axis that grows to hold what is drawn on it. Positions are values, or their logarithms on a logarithmic scale.
/// </summary>
internal sealed class Axis(string title, AxisScale scale = AxisScale.Linear)
{
    private double least = double.PositiveInfinity,
        greatest = double.NegativeInfinity;

    public string Title => TimeUnit is null ? title : Numerals.WithUnit(title, ShownUnit.Name);

    /// <summary>For an axis of times, the unit of its values. Title and ticks take the unit that reads best.</summary>
    public string? TimeUnit { get; init; }

    public AxisScale Scale => scale;

    /// <summary>A fixed end, as a value.</summary>
    public double? Minimum { get; init; }

    public double? Maximum { get; init; }

    /// <summary>Names for the positions 0, 1, 2 and so on. On a vertical axis they run downwards.</summary>
    public IReadOnlyList<string>? Categories { get; private init; }

    /// <summary>The positions of both ends.</summary>
    public (double Low, double High) Range
    {
        get
        {
            double low = Minimum is { } minimum ? Position(minimum) : least;
            double high = Maximum is { } maximum ? Position(maximum) : greatest;
            if (!double.IsFinite(low))
                low = double.IsFinite(high) ? high - 1 : 0;
            if (!double.IsFinite(high))
                high = low + 1;

            // Ends that agree to the seven digits of a float count as one value.
            double magnitude = Math.Max(Math.Abs(low), scale == AxisScale.Logarithmic ? 1 : 1e-290);
            if (high - low > 1e-7 * magnitude)
            {
                // Multiplied out, since high - low may overflow.
                double margin = 0.05 * high - 0.05 * low;
                return (Minimum is null ? low - margin : low, Maximum is null ? high + margin : high);
            }

            bool hasUnitSteps = scale is AxisScale.Whole or AxisScale.Logarithmic;
            double room = hasUnitSteps || low == 0 ? 1 : 0.1 * Math.Abs(low);
            return (Minimum is null ? low - room : low, low + room);
        }
    }

    private ReadableUnit ShownUnit
    {
        get
        {
            var (low, high) = Range;
            double typical = scale == AxisScale.Logarithmic ? Math.Pow(10, (low + high) / 2) : high;
            return ReadableUnit.For(typical, TimeUnit ?? "");
        }
    }

    /// <param name="padding">Room beyond the outer categories, as a share of the axis.</param>
    public static Axis Named(string title, IEnumerable<string> names, double padding = 0)
    {
        string[] categories = [.. names.Select(name => Lettering.Fit(name, Lettering.Small, 230))];
        double room = Math.Max(0.5, padding * categories.Length);
        return new Axis(title)
        {
            Categories = categories,
            Minimum = -room,
            Maximum = categories.Length - 1 + room,
        };
    }

    public static Axis Numbered(string title, IEnumerable<int> labels, double padding = 0.02) =>
        Named(title, labels.Select(label => $"{label}"), padding);

    public static Axis Time(string name, string unit, double? minimum = null) =>
        new(name) { TimeUnit = unit, Minimum = minimum };

    public static Axis Fraction(string title) => new(title) { Minimum = -0.03, Maximum = 1.03 };

    /// <summary>Logarithmic where the positive values span more than <paramref name="ratio"/>.</summary>
    public static AxisScale ScaleFor(IEnumerable<double> values, double ratio)
    {
        var finite = values.Where(double.IsFinite).ToList();
        bool isWide = finite.Count > 0 && finite.Min() > 0 && finite.Max() > ratio * finite.Min();
        return isWide ? AxisScale.Logarithmic : AxisScale.Linear;
    }

    /// <summary>The limit keeps the length of the axis finite.</summary>
    public bool CanShow(double value) => Math.Abs(Position(value)) < 1e300;

    public void Include(params IEnumerable<double> values)
    {
        foreach (double position in values.Where(CanShow).Select(Position))
        {
            least = Math.Min(least, position);
            greatest = Math.Max(greatest, position);
        }
    }

    /// <summary>The position of a value, with far and infinite ones brought to one axis length past the end.</summary>
    public double Place(double value)
    {
        var (low, high) = Range;
        return Math.Clamp(Position(value), 2 * low - high, 2 * high - low);
    }

    public Tick[] Ticks(float length, bool horizontal)
    {
        double factor = ShownUnit.Factor;
        if (factor == 1)
            return TickMarks.Of(this, length, horizontal);
        var (low, high) = Range;
        var shown = new Axis(title, scale) { Minimum = ValueAt(low) * factor, Maximum = ValueAt(high) * factor };
        double OwnPosition(Tick tick) => Math.Clamp(Position(ValueAt(tick.Position) / factor), low, high);
        return
        [
            .. shown.Ticks(length, horizontal).Select(tick => new Tick(OwnPosition(tick), tick.Label, tick.IsMajor)),
        ];
    }

    private double ValueAt(double position) => scale == AxisScale.Logarithmic ? Math.Pow(10, position) : position;

    private double Position(double value) => scale == AxisScale.Logarithmic ? Math.Log10(Math.Max(value, 0)) : value;
}
