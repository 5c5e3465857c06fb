namespace EmmaPS.Plots;

/// <summary>
/// A disconnectivity graph: each state's stem rises from its minimum to the barrier at which it joins a deeper one.
/// </summary>
internal static class MergeTreeFigure
{
    /// <summary>As many stems as keep their labels on the width of a page.</summary>
    private const int MostStates = 60;

    public static Figure Of(DensityMerge[] rows)
    {
        rows.RequireOneEach(row => row.State, "state");
        var shown = rows.OrderBy(row => row.FreeEnergy).Take(MostStates).ToDictionary(row => row.State);
        var children = shown.Values.ToLookup(row =>
            row.Parent is { } parent && shown.ContainsKey(parent) ? row.Parent : null
        );

        // Branches that join lower stand nearer, so that no lines cross.
        IEnumerable<DensityMerge> Branch(DensityMerge row) =>
            children[row.State].OrderBy(child => child.MergeLevel).SelectMany(Branch).Prepend(row);
        List<DensityMerge> order = [.. children[null].SelectMany(Branch)];
        var chart = new Chart(Axis.Numbered("State", order.Select(row => row.State)), new Axis("Free energy (kT)"));
        var stem = new Pen(Palette.Ink, 1.4f);
        double top = 0.3 + 1.05 * order.Max(row => row.MergeLevel ?? row.FreeEnergy);
        foreach (var (place, row) in order.Index())
        {
            chart.Segment(place, row.FreeEnergy, place, row.MergeLevel ?? top, stem);
            int parent = order.FindIndex(other => other.State == row.Parent);
            if (parent >= 0)
                chart.Segment(place, row.MergeLevel!.Value, parent, row.MergeLevel.Value, stem);
        }

        foreach (var (place, row) in order.Index())
        {
            chart.Line(
                [new Datum(place, row.FreeEnergy)],
                Pen.Dots(Palette.Of(rows.Length <= Palette.Count ? row.State : 0), 9)
            );
        }

        return new Figure(chart) { ChartSize = new(Math.Max(360, 21 * order.Count), 310) }
            .Note("Points: minima. Horizontal lines: the barriers at which states merge.")
            .Note(rows.Count(row => row.Parent is null) > 1 ? "No frames connect the separate trees." : null)
            .NotePart(order.Count, rows.Length, "deepest", "states");
    }
}
