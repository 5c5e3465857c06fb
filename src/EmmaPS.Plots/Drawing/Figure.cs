using SkiaSharp;

namespace EmmaPS.Plots;

/// <summary>Charts in a grid, with one legend at the right and notes below.</summary>
internal sealed class Figure(params IReadOnlyList<Chart> charts)
{
    /// <summary>The most charts that stay legible on a page.</summary>
    public const int MostCharts = 16;

    public IReadOnlyList<Chart> Charts => charts;

    public int ColumnCount { get; init; } =
        charts.Count switch
        {
            <= 3 => charts.Count,
            4 => 2,
            <= 9 => 3,
            _ => 4,
        };

    /// <summary>
    /// The data area of one chart, in points, before any stretching to the size that the user asked for.
    /// </summary>
    public SKSize ChartSize { get; init; } = charts.Count == 1 ? new(440, 310) : new(220, 180);

    /// <summary>Whether the charts stand one above the other on one horizontal axis.</summary>
    public bool IsStack => ColumnCount == 1 && charts.All(chart => chart.X == charts[0].X);

    public List<(string Label, Pen Pen)> Legend { get; } = [];

    public List<string> Notes { get; } = [];

    public static Figure Stack(IReadOnlyList<Chart> charts, float width = 560) =>
        new(charts) { ColumnCount = 1, ChartSize = new SKSize(width, Math.Max(120, 280 / charts.Count)) };

    /// <summary>A chart with one named row per item.</summary>
    public static Figure List(Chart chart, float width = 380) =>
        new(chart) { ChartSize = new SKSize(width, ListHeight(chart.Y.Categories!.Count)) };

    /// <summary>Tall enough that every row keeps its name.</summary>
    public static float ListHeight(int rowCount)
    {
        // Past 60 names, the tick marks want a wider gap.
        int rowHeight = rowCount switch
        {
            <= 12 => 24,
            <= 60 => 18,
            _ => 26,
        };
        return Math.Max(70, rowCount * rowHeight);
    }

    public Figure Note(string? note)
    {
        if (note is not null)
            Notes.Add(note);
        return this;
    }

    /// <summary>Says so if only a part is drawn, as in "Shown: the first 4 of 12 columns."</summary>
    public Figure NotePart(int shown, int total, string which, string things) =>
        Note(shown < total ? $"Shown: the {which} {shown:N0} of {total:N0} {things}." : null);

    /// <summary>Names the values that are not drawn because the data do not determine them, if there are any.</summary>
    public Figure NoteUndetermined(IEnumerable<string> names)
    {
        const int MostNames = 4;
        string list = Phrase.List(names, MostNames);
        return Note(list.Length > 0 ? $"Left undetermined by the data: {list}." : null);
    }

    /// <summary>Adds to the legend, and gives the pen back for drawing.</summary>
    public Pen Key(string label, Pen pen)
    {
        if (!Legend.Exists(entry => entry.Label == label))
            Legend.Add((label, pen));
        return pen;
    }

    public Figure KeySets(IEnumerable<int> sets, Func<int, string?>? nameOf = null)
    {
        foreach (int set in sets.Distinct().Order())
            Key(nameOf?.Invoke(set) ?? $"Set {set}", Pen.Area(Palette.Of(set)));
        return this;
    }
}
