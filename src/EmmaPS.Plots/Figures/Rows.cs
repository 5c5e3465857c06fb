namespace EmmaPS.Plots;

/// <summary>Checks that rows belong in one figure.</summary>
internal static class Rows
{
    /// <summary>The unit or name that all rows share.</summary>
    public static TValue Shared<T, TValue>(this IReadOnlyList<T> rows, Func<T, TValue> value, string what) =>
        rows.Select(value).Distinct().ToList() switch
        {
            [var only] => only,
            [] => throw EmmaException.Input(
                "NoInput",
                "There is nothing to draw: the input gives no rows for this figure."
            ),
            var several => throw EmmaException.Input(
                "MixedInput",
                $"The rows differ in their {what} ({Phrase.List(several)}), so they cannot share an axis. "
                    + "Draw one figure for each."
            ),
        };

    public static void RequireOneEach<T, TKey>(this IReadOnlyList<T> rows, Func<T, TKey> key, string what)
    {
        HashSet<TKey> seen = [];
        foreach (var value in rows.Select(key))
        {
            if (!seen.Add(value))
            {
                throw EmmaException.Input(
                    "MixedInput",
                    $"There is more than one row for {what} {value}, so the rows come from several results. "
                        + "Draw one figure for each."
                );
            }
        }
    }

    /// <summary>
    /// Results that were piped one after the other, and need not share all their keys: each is a run of rising keys. In
    /// rows of any other order, the nth row with a key belongs to the nth result.
    /// </summary>
    public static List<T[]> Results<T, TKey>(this IReadOnlyList<T> rows, Func<T, TKey> key)
        where TKey : IComparable<TKey>
    {
        List<T[]> byRepeat =
        [
            .. rows.GroupBy(key)
                .SelectMany(same => same.Index())
                .GroupBy(entry => entry.Index, entry => entry.Item)
                .Select(result => result.ToArray()),
        ];
        bool StartsRun(int i) => i == 0 || key(rows[i]).CompareTo(key(rows[i - 1])) <= 0;
        int[] starts = [.. Enumerable.Range(0, rows.Count).Where(StartsRun)];
        if (starts.Length != byRepeat.Count)
            return byRepeat;
        int[] ends = [.. starts.Skip(1), rows.Count];
        return [.. starts.Zip(ends, (start, end) => rows.Take(start..end).ToArray())];
    }
}
