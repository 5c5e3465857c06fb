namespace EmmaPS;

/// <summary>Pieces of messages.</summary>
internal static class Phrase
{
    /// <summary>"1 frame", "1,200 frames".</summary>
    public static string Count(long count, string noun, string? plural = null)
    {
        plural ??= noun + "s";
        return count == 1 ? $"1 {noun}" : $"{count:N0} {plural}";
    }

    /// <summary>"a, b, c and 12 more".</summary>
    public static string List<T>(IEnumerable<T> items, int most = 8)
    {
        var all = items.ToList();
        string shown = string.Join(", ", all.Take(most));
        return all.Count <= most ? shown : $"{shown} and {all.Count - most:N0} more";
    }

    /// <summary>Rounds down, so that a share below one never reads as 100%.</summary>
    public static string Percent(double share)
    {
        // Lifts a product such as 0.29 * 1000, should rounding have left it just below a whole number.
        const double RoundingSlack = 1e-9;
        double perMille = Math.Floor(share * 1000 + RoundingSlack);
        return $"{perMille / 10:0.#}%";
    }

    /// <summary>
    /// Three significant digits, and no exponent within the range of everyday numbers: "0.0123", "70.1", "1,230".
    /// </summary>
    public static string Number(double value)
    {
        if (double.IsNaN(value))
            return "undetermined";
        if (Math.Abs(value) is not (>= 1e-4 and < 1e9))
            return value == 0 ? "0" : $"{value:0.##e0}";
        double unit = Math.Pow(10, Math.Floor(Math.Log10(Math.Abs(value))) - 2);
        double rounded = Math.Round(value / unit) * unit;
        return $"{rounded:#,0.######}";
    }

    public static string Bytes(double bytes)
    {
        string[] units = ["bytes", "kB", "MB", "GB", "TB", "PB"];
        int power = Math.Clamp((int)(Math.Log10(Math.Max(bytes, 1)) / 3), 0, units.Length - 1);
        double amount = bytes / Math.Pow(1000, power);
        return $"{amount:#,0.#} {units[power]}";
    }
}
