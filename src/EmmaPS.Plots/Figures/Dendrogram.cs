namespace EmmaPS.Plots;

/// <summary>
/// The tree of MPP. Each state is as wide as its population, and its stem rises to the level at which it merges.
/// </summary>
internal static class Dendrogram
{
    /// <summary>Of the strip of sets under the tree.</summary>
    private const double StripHeight = 0.06;

    /// <summary>Where the stem of a root ends, just above the last level.</summary>
    private const double Top = 1.03;

    /// <summary>A branch with this population has a thick stem, so that it stands out from the many rare ones.</summary>
    private const double Notable = Mpp.DefaultPopulation;

    /// <param name="cut">The least metastability of a set, where it is known.</param>
    public static Figure Of(MppMerge[] rows, double? cut = null)
    {
        rows.RequireOneEach(row => row.State, "state");
        var order = LeafOrder(rows);
        Dictionary<int, double> middles = [];
        double filled = 0;
        foreach (var row in order)
        {
            middles[row.State] = filled + row.Population / 2;
            filled += row.Population;
        }

        var chart = new Chart(
            new Axis("Cumulative population") { Minimum = 0, Maximum = filled },
            new Axis("Metastability") { Minimum = -StripHeight, Maximum = Top }
        );
        if (cut is { } level)
            chart.Level(level);
        foreach (var row in order.OrderBy(row => row.BranchPopulation))
        {
            var pen = new Pen(Palette.Of(row.Set), row.BranchPopulation >= Notable ? 1.6f : 0.5f);
            double middle = middles[row.State];
            double height = row.MergeLevel ?? Top;
            chart.Segment(middle, 0, middle, height, pen);
            if (row.Parent is { } parent && middles.TryGetValue(parent, out double joined))
                chart.Segment(middle, height, joined, height, pen);
        }

        (double, double, double, double) Box(MppMerge row) =>
            (middles[row.State] - row.Population / 2, middles[row.State] + row.Population / 2, -StripHeight, 0);
        foreach (var set in order.GroupBy(row => row.Set))
            chart.Boxes(set.Select(Box), Palette.Of(set.Key));

        return new Figure(chart) { ChartSize = new(640, 310) }
            .KeySets(rows.Select(row => row.Set).Distinct().Order())
            .Note("Each state is as wide as its population. Horizontal lines: the levels at which branches merge.")
            .Note(cut is null ? null : "Dashed: the least metastability of a set.");
    }

    /// <summary>Branches that merge earlier stand nearer to their parent, so that no lines cross.</summary>
    private static List<MppMerge> LeafOrder(MppMerge[] rows)
    {
        var states = rows.Select(row => row.State).ToHashSet();
        var children = rows.OrderByDescending(row => row.Step)
            .ToLookup(row => row.Parent is { } parent && states.Contains(parent) ? row.Parent : null);
        List<MppMerge> order = [];
        Stack<MppMerge> waiting = new(children[null]);
        while (waiting.TryPop(out var row))
        {
            order.Add(row);
            foreach (var child in children[row.State])
                waiting.Push(child);
        }

        return order;
    }
}
