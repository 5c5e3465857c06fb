namespace EmmaPS.Plots;

/// <summary>The numbers of a report: three significant digits, with their interval below.</summary>
internal static class Cells
{
    private const string Undetermined = "undetermined";

    public static Cell Number(string text) => new(text, Style: "number");

    public static Cell SetName(MetastableSets sets, int set, string? text = null) =>
        new(text ?? sets.Names.Label(set), Style: "name", Swatch: FigureRenderer.SetColor(set));

    /// <summary>A share just below 1 does not read as 100%.</summary>
    public static string Percent(double share) =>
        share is > 0.999 and < 1 ? "over 99.9%" : $"{Phrase.Number(100 * share)}%";

    /// <param name="isDetermined">By the verdict.</param>
    public static Cell Share(double share, double? lower, double? upper, bool isDetermined = true)
    {
        if (!isDetermined)
            return Doubted(Percent(share));
        string? range =
            lower <= upper ? $"{Phrase.Number(100 * lower.Value)} to {Phrase.Number(100 * upper.Value)}%" : null;
        return new Cell(Percent(share), range, "number");
    }

    /// <param name="isDetermined">By the verdict. A time that is NaN is undetermined in any case.</param>
    public static Cell Time(double time, double? lower, double? upper, string unit, bool isDetermined)
    {
        if (double.IsNaN(time))
            return Doubted(null);
        string value = ReadableUnit.Estimate(time, unit);
        if (!isDetermined)
            return Doubted(value);
        return new Cell(value, lower <= upper ? ReadableUnit.Range(lower.Value, upper.Value, unit) : null, "number");
    }

    /// <summary>The model's value stays in sight, but without an interval, which would lend it credit.</summary>
    private static Cell Doubted(string? value) =>
        new(Undetermined, value is null ? null : $"model: {value}", "number undetermined");
}
