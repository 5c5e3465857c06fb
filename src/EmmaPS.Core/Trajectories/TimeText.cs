namespace EmmaPS;

/// <summary>Times as the table views show them.</summary>
public static class TimeText
{
    /// <summary>Such as "1.9102 ms" for 1.9102e9 ps. NaN is "undetermined", and null is empty.</summary>
    /// <param name="unit">The TimeUnit of the row.</param>
    /// <param name="digits">The most significant digits to show.</param>
    public static string Format(double? time, string? unit, int digits)
    {
        if (time is not { } value)
            return "";
        if (double.IsNaN(value))
            return Phrase.Number(value);
        var readable = ReadableUnit.For(value, unit ?? "");
        string number = (value * readable.Factor).ToString($"G{digits}", provider: null);
        return $"{number} {readable.Name}".TrimEnd();
    }
}
