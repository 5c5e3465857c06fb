using System.Globalization;
using System.Text.RegularExpressions;

namespace EmmaPS;

/// <summary>A lag or time step as the user gave it: a bare number, or a number with a unit such as 20ps.</summary>
public sealed partial record TimeValue
{
    internal TimeValue(double value, string? unit = null)
    {
        Value = value;
        Unit = unit;
        if (!double.IsFinite(value) || value <= 0)
            throw EmmaException.Argument("InvalidTime", $"A lag or time step must be above zero, but it is {this}.");
    }

    public double Value { get; }

    /// <summary>fs, ps, ns, us, ms, s or time; null for a bare number.</summary>
    public string? Unit { get; }

    public static TimeValue Parse(string text)
    {
        var match = Pattern().Match(text);
        if (!match.Success)
        {
            throw EmmaException.Argument(
                "InvalidTime",
                $"'{text}' is not a time. Write a number, alone or with fs, ps, ns, us, ms or s, such as 10 or 0.5ns."
            );
        }

        // The micro sign and the Greek mu both stand for u.
        string unit = match.Groups[2].Value.ToLowerInvariant().Replace('\u00B5', 'u').Replace('\u03BC', 'u');
        return new TimeValue(
            double.Parse(match.Groups[1].Value, CultureInfo.InvariantCulture),
            unit.Length == 0 ? null : unit
        );
    }

    public override string ToString() => string.Create(CultureInfo.InvariantCulture, $"{Value:G10}{Unit}");

    [GeneratedRegex(
        @"^\s*([-+]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:e[-+]?[0-9]+)?)\s*([fpnum\u00B5\u03BC]?s|time|)\s*$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex Pattern();
}
