namespace EmmaPS.Plots;

/// <summary>Numbers and units as a journal prints them.</summary>
internal static class Numerals
{
    /// <summary>A number to some significant digits: 0.034, 1250, 2.1×10⁻⁵.</summary>
    public static string Short(double value, int digits = 2)
    {
        if (double.IsNaN(value))
            return "?";
        if (double.IsInfinity(value))
            return Signed(value < 0 ? "-∞" : "∞");
        double rounded = double.Parse(value.ToString($"E{digits - 1}", null), provider: null);
        return value == 0 || Math.Abs(rounded) is >= 1e-3 and < 1e5
            ? Signed($"{rounded:0.##########}")
            : Scientific(rounded);
    }

    public static string Scientific(double value)
    {
        if (value == 0)
            return "0";
        string[] parts = $"{value:0.#########E0}".Split('E');
        int exponent = int.Parse(parts[1], provider: null);
        return $"{Signed(parts[0])}×{PowerOfTen(exponent)}";
    }

    public static string Fixed(double value, int decimals) =>
        Signed((Math.Round(value, decimals) + 0.0).ToString($"F{decimals}", null));

    public static string PowerOfTen(int exponent)
    {
        static char Raised(char digit) => digit == '-' ? '⁻' : "⁰¹²³⁴⁵⁶⁷⁸⁹"[digit - '0'];
        return "10" + string.Concat($"{exponent}".Select(Raised));
    }

    public static string Subscript(string symbol, int index) =>
        symbol + string.Concat($"{index}".Select(digit => (char)('₀' + digit - '0')));

    /// <summary>A share just under 1 gets more digits, so that it does not read as 100%.</summary>
    public static string Percent(double share)
    {
        int digits = share is > 0.995 and < 1 ? 4 : 2;
        return Short(100 * share, digits) + "%";
    }

    /// <summary>"Lag time (ps)"; the name alone where the unit is not known.</summary>
    public static string WithUnit(string name, string? unit) =>
        string.IsNullOrEmpty(unit) ? name : $"{name} ({Unit(unit)})";

    public static string Duration(double time, string unit, int digits = 6)
    {
        var readable = ReadableUnit.For(time, unit);
        string unitName = time == 1 ? Singular(readable.Name) : Unit(readable.Name);
        return $"{Short(time * readable.Factor, digits)} {unitName}";
    }

    public static string Rate(double rate, string timeUnit)
    {
        var readable = ReadableUnit.For(1 / rate, timeUnit);
        return $"{Short(rate / readable.Factor, 3)} {Per(readable.Name)}";
    }

    public static string Per(string timeUnit) => $"per {Singular(timeUnit)}";

    private static string Unit(string unit) =>
        unit switch
        {
            "us" => "µs",
            "time" => "time units",
            _ => unit,
        };

    private static string Singular(string unit) =>
        unit switch
        {
            "frames" => "frame",
            "time" => "time unit",
            _ => Unit(unit),
        };

    private static string Signed(string number) => number.Replace('-', '−');
}
