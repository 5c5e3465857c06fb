namespace EmmaPS;

/// <summary>Pieces of messages.</summary>
internal static class Phrase
{
    /// <summary>"1 frame", "1,200 frames".</summary>
    public static string Count(long count, string noun, string? plural = null) =>
        $"{count:N0} {(count == 1 ? noun : plural ?? noun + "s")}";

    /// <summary>"a, b, c and 12 more".</summary>
    public static string List<T>(IEnumerable<T> items, int most = 8)
    {
        var all = items.ToList();
        string shown = string.Join(", ", all.Take(most));
        return all.Count <= most ? shown : $"{shown} and {all.Count - most:N0} more";
    }

    /// <summary>Rounds down, so that a share below one never reads as 100%.</summary>
    public static string Percent(double share) => $"{Math.Floor(share * 1000 + 1e-9) / 10:0.#}%";

    /// <summary>
    /// Three significant digits, and no exponent within the range of everyday numbers: "0.0123", "70.1", "1,230".
    /// </summary>
    public static string Number(double value)
    {
        if (Math.Abs(value) is not (>= 1e-4 and < 1e9))
            return value == 0 ? "0" : $"{value:0.##e0}";
        double unit = Math.Pow(10, Math.Floor(Math.Log10(Math.Abs(value))) - 2);
        return $"{Math.Round(value / unit) * unit:#,0.######}";
    }

    public static string Bytes(double bytes)
    {
        string[] units = ["bytes", "kB", "MB", "GB", "TB", "PB"];
        int power = Math.Clamp((int)(Math.Log10(Math.Max(bytes, 1)) / 3), 0, units.Length - 1);
        return $"{bytes / Math.Pow(1000, power):#,0.#} {units[power]}";
    }
}
