namespace EmmaPS.Plots;

/// <summary>Signatures of sets, constants of binding, and differences between systems.</summary>
internal static class InterpretationFigures
{
    /// <summary>As many named rows as fit a page.</summary>
    private const int MostRows = 60;

    /// <summary>As many as keep several charts side by side legible.</summary>
    private const int MostDifferences = 24;

    public static Figure Signatures(MetastableSets sets, FigureOptions options)
    {
        var frames = LabelledFrames.Of(sets.Model, null, options.Trajectories);
        var sources = frames.RequireSources();
        var features = frames.Given is null ? OwnFeatures.Behind(sources, options.Run) : sources;
        int[] all = [.. Enumerable.Range(0, sets.SetCount)];
        int count = options.CountOr(SignatureRanking.DefaultCount);
        return Signatures([
            .. SignatureRanking.Of(new WeightedFrames(sets, frames), features, all, count, options.Run),
        ]);
    }

    public static Figure Signatures(SetSignature[] rows)
    {
        rows.RequireOneEach(row => (row.Set, row.Feature), "set and feature");
        var shown = rows.OrderBy(row => row.Set).Take(MostRows).ToList();
        var chart = new Chart(
            new Axis("Difference from the other sets (standard deviations)"),
            Axis.Named("", shown.Select(row => row.Feature))
        );
        foreach (var set in shown.Index().GroupBy(entry => entry.Item.Set))
        {
            var bars = set.Select(entry => (0.0, entry.Item.Effect, entry.Index - 0.35, entry.Index + 0.35));
            chart.Boxes(bars, Palette.Of(set.Key));
        }

        chart.Divider(0);
        return Figure
            .List(chart)
            .KeySets(shown.Select(row => row.Set), set => shown.First(row => row.Set == set).SetName)
            .NotePart(shown.Count, rows.Length, "first", "features");
    }

    public static Figure Binding(BindingKinetics[] rows)
    {
        string NameOf(BindingKinetics row, int index) => rows.Length == 1 ? row.Ligand : $"{row.Ligand} ({index + 1})";
        Chart ChartOf(string title, AxisScale scale, Func<BindingKinetics, (double, double?, double?)> constant)
        {
            var chart = new Chart(new Axis(title, scale), Axis.Named("", rows.Select(NameOf)));
            ValidationFigures.Ranges(chart, rows.Select(constant), Pen.Dots(Palette.Of(0), 7));

            // Whole decades, so that the axis has two numbers at least.
            if (scale == AxisScale.Logarithmic)
            {
                var (low, high) = chart.X.Range;
                chart.X.Include(Math.Pow(10, Math.Floor(low)), Math.Pow(10, Math.Ceiling(high)));
            }

            return chart;
        }

        Chart[] charts =
        [
            ChartOf("On rate (1/(M s))", AxisScale.Logarithmic, row => (row.OnRate, row.OnRateLower, row.OnRateUpper)),
            ChartOf("Off rate (1/s)", AxisScale.Logarithmic, row => (row.OffRate, row.OffRateLower, row.OffRateUpper)),
            ChartOf("ΔG° (kJ/mol)", AxisScale.Linear, row =>
                (row.FreeEnergy, row.FreeEnergyLower, row.FreeEnergyUpper)
            ),
        ];
        bool hasBounds = rows.Any(row => double.IsNaN(row.FreeEnergy));
        return new Figure(charts) { ChartSize = new(200, Figure.ListHeight(rows.Length)) }.Note(
            hasBounds ? "A line without a point is a bound." : null
        );
    }

    /// <summary>
    /// One chart per quantity. The free energy of a set alone is left out where relative ones are there.
    /// </summary>
    public static Figure Differences(ModelDifference[] rows)
    {
        rows.RequireOneEach(row => (row.System, row.Quantity, row.Name), "system and quantity");
        bool hasRelative = rows.Any(row => row.Quantity == ComparedQuantity.RelativeFreeEnergy);
        var wanted = Array.FindAll(rows, row => !hasRelative || row.Quantity != ComparedQuantity.FreeEnergy);
        List<string> systems = [.. rows.Select(row => row.System).Distinct()];
        Chart[] charts = [.. wanted.GroupBy(row => row.Quantity).Select(same => DifferenceChart([.. same], systems))];
        int longest = charts.Max(chart => chart.Y.Categories!.Count);
        var figure = new Figure(charts) { ChartSize = new(charts.Length == 1 ? 380 : 210, Figure.ListHeight(longest)) };
        foreach (var (index, system) in systems.Index())
            figure.Key(system, Pen.Dots(Palette.Of(index), 7));
        int total = wanted.DistinctBy(row => (row.Quantity, row.Name)).Count();
        return figure
            .Note("Dashed: no difference from the reference.")
            .NotePart(charts.Sum(chart => chart.Y.Categories!.Count), total, "largest", "differences");
    }

    private static Chart DifferenceChart(ModelDifference[] rows, List<string> systems)
    {
        bool isRate = rows[0].Quantity == ComparedQuantity.Rate;
        string unit = rows.Shared(row => row.Unit, "unit");
        string title = rows[0].Quantity switch
        {
            ComparedQuantity.Population => "Change in population",
            ComparedQuantity.FreeEnergy => $"Change in free energy ({unit})",
            ComparedQuantity.RelativeFreeEnergy => $"ΔΔG ({unit})",
            _ => "Ratio of the rates",
        };
        double SizeOf(ModelDifference row) => Math.Abs(isRate ? Math.Log(row.Ratio!.Value) : row.Difference);
        var largest = rows.OrderByDescending(SizeOf).Select(row => row.Name).Distinct().Take(MostDifferences);
        List<string> names = [.. rows.Select(row => row.Name).Intersect(largest)];
        var chart = new Chart(
            new Axis(title, isRate ? AxisScale.Logarithmic : AxisScale.Linear),
            Axis.Named("", names)
        );
        chart.Divider(isRate ? 1 : 0);
        foreach (var row in rows.Where(row => names.Contains(row.Name)))
        {
            // The systems share a row, each a little below the one before.
            int system = systems.IndexOf(row.System);
            double place = names.IndexOf(row.Name) + 0.7 * ((system + 0.5) / systems.Count - 0.5);
            var (value, lower, upper) = isRate
                ? (row.Ratio!.Value, row.RatioLower, row.RatioUpper)
                : (row.Difference, row.Lower, row.Upper);
            if (lower <= upper)
                chart.Segment(lower.Value, place, upper!.Value, place, new Pen(Palette.Of(system)));
            chart.Line([new Datum(value, place)], Pen.Dots(Palette.Of(system), 7));
        }

        return chart;
    }
}
