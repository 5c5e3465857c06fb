using ScottPlot;

namespace EmmaPS.Plots;

/// <summary>One number per state, set or pathway.</summary>
internal static class StateFigures
{
    /// <summary>As many bars as fit the height of an ordinary chart.</summary>
    public const int UsualPathways = 12;

    /// <summary>With more states in sorted order, their labels would not all fit on the axis.</summary>
    private const int MostNamedStates = 24;

    /// <summary>As many stacked charts as fit on a page.</summary>
    private const int MostEigenvectors = 8;

    private const string Stationary = "Stationary probability";

    public static Figure Populations(StatePopulation[] rows) =>
        Shares(
            "State",
            Stationary,
            [.. rows.Select(row => new Datum(row.State, row.Probability, row.Lower, row.Upper))],
            _ => Palette.Of(0),
            [.. rows.Select(row => row.SetName)]
        );

    public static Figure Populations(MetastableSet[] rows) =>
        Shares(
            "Set",
            Stationary,
            [.. rows.Select(row => new Datum(row.Index, row.Population, row.Lower, row.Upper))],
            Palette.Of,
            [.. rows.Select(row => row.Name)]
        );

    public static Figure Populations(Cluster[] rows) =>
        Shares("Cluster", "Share of the frames", [.. rows.Select(row => new Datum(row.State, row.Share))], _ =>
            Palette.Of(0)
        );

    public static Figure FreeEnergies(StatePopulation[] rows)
    {
        rows.RequireOneEach(row => row.State, "state");
        var chart = new Chart(
            Axis.Named("State", rows.Select(row => row.SetName ?? $"{row.State}"), padding: 0.02),
            new Axis(Numerals.WithUnit("Free energy", rows.Shared(row => row.EnergyUnit, "energy unit")))
        );
        chart.Points(
            rows.Select((row, i) => new Datum(i, row.FreeEnergy, row.FreeEnergyLower, row.FreeEnergyUpper)),
            DotsFor(rows.Length, Palette.Of(0))
        );
        return new Figure(chart);
    }

    public static Figure Memberships(EmissionProbability[] rows) =>
        Memberships([.. rows.Select(row => new SetMembership(row.State, row.HiddenState, row.Membership, false))]);

    /// <summary>Stacked bars, with the states sorted by their set and by how much they belong to it.</summary>
    public static Figure Memberships(SetMembership[] rows)
    {
        rows.RequireOneEach(row => (row.State, row.Set), "state and set");
        var states = rows.OrderBy(row => row.Set)
            .GroupBy(row => row.State)
            .Select(state => (Rows: state, Best: state.MaxBy(row => row.Membership)!))
            .OrderBy(state => state.Best.Set)
            .ThenByDescending(state => state.Best.Membership)
            .Select(state => state.Rows)
            .ToList();
        bool isNamed = states.Count <= MostNamedStates;
        var order = isNamed
            ? Axis.Numbered("State", states.Select(state => state.Key))
            : new Axis("States, sorted by set and membership", AxisScale.Whole)
            {
                Minimum = -0.5,
                Maximum = states.Count - 0.5,
            };
        var chart = new Chart(order, new Axis("Membership") { Minimum = 0, Maximum = 1 });
        double half = isNamed ? 0.42 : 0.5;
        // Each set's bars reach from 0 to the sum up to that set, and the lower sets are painted over them.
        foreach (int set in rows.Select(row => row.Set).Distinct().OrderDescending())
        {
            var tops = states.Select(state => state.Where(row => row.Set <= set).Sum(row => row.Membership));
            chart.Boxes(tops.Select((top, i) => (i - half, i + half, 0.0, top)), Palette.Of(set));
        }

        string? NameOf(int set) => rows.First(row => row.Set == set).SetName;
        return new Figure(chart) { ChartSize = new(500, 240) }.KeySets(rows.Select(row => row.Set), NameOf);
    }

    public static Figure Eigenvectors(EigenvectorEntry[] rows)
    {
        rows.RequireOneEach(row => (row.Process, row.State), "process and state");
        int[] states = [.. rows.Select(row => row.State).Distinct().Order()];
        var axis = Axis.Numbered("State", states);
        var processes = rows.GroupBy(row => row.Process).ToList();
        Chart ChartOf(IGrouping<int, EigenvectorEntry> process)
        {
            var chart = new Chart(axis, new Axis(Numerals.Subscript("ψ", process.Key)));
            var points = process.Select(row => new Datum(Array.BinarySearch(states, row.State), row.Right));
            chart.Level(0);
            chart.Points(points, DotsFor(states.Length, Palette.Of(process.Key - 2)));
            return chart;
        }

        var figure = Figure.Stack([.. processes.Take(MostEigenvectors).Select(ChartOf)]);

        return figure
            .Note(
                rows.Any(row => row.RightImaginary != 0)
                    ? "Real parts of the right eigenvectors."
                    : "Right eigenvectors."
            )
            .NotePart(figure.Charts.Count, processes.Count, "first", "processes");
    }

    public static Figure Committors(Committor[] rows, string noun)
    {
        rows.RequireOneEach(row => row.State, "state");
        Committor[] sorted = [.. rows.OrderBy(row => row.Forward)];
        var order =
            rows.Length <= MostNamedStates
                ? Axis.Named(noun, sorted.Select(row => row.SetName ?? $"{row.State}"), padding: 0.02)
                : new Axis($"{noun}s, sorted by forward committor", AxisScale.Whole);
        var chart = new Chart(order, Axis.Fraction("Committor"));
        var figure = new Figure(chart);
        chart.Level(0.5);
        chart.Points(
            sorted.Select((row, i) => new Datum(i, row.Forward, row.Lower, row.Upper)),
            figure.Key("Forward q⁺", DotsFor(rows.Length, Palette.Of(0)))
        );
        chart.Points(
            sorted.Select((row, i) => new Datum(i, row.Backward, row.BackwardLower, row.BackwardUpper)),
            figure.Key("Backward q⁻", DotsFor(rows.Length, Palette.Of(1)) with { IsHollow = true })
        );
        return figure;
    }

    public static Figure Pathways(ReactivePathway[] rows, FigureOptions options)
    {
        static string RouteOf(ReactivePathway row) =>
            row.Origin?.NodeNames.Join(row.States, " → ") ?? string.Join(" → ", row.States);
        var shown = rows.OrderByDescending(row => row.Share).Take(options.CountOr(UsualPathways)).ToList();
        var chart = new Chart(
            new Axis("Share of the reactive flux (%)") { Minimum = 0 },
            Axis.Named("Pathway", shown.Select(RouteOf))
        );
        chart.Boxes(shown.Select((row, i) => (0.0, 100 * row.Share, i - 0.35, i + 0.35)), Palette.Of(0));
        double carried = shown.Sum(row => row.Share);
        var figure = Figure.List(chart);
        if (carried < 0.9995)
            figure.Note($"Shown: {Phrase.Count(shown.Count, "pathway")} with {Numerals.Percent(carried)} of the flux.");
        return figure;
    }

    /// <summary>The more dots, the smaller.</summary>
    public static Pen DotsFor(int count, Color color)
    {
        float size = count switch
        {
            <= 40 => 7,
            <= 300 => 4.5f,
            _ => 3,
        };
        return Pen.Dots(color, size);
    }

    /// <summary>Bars; or points on a logarithmic axis, where the smaller bars could not be seen.</summary>
    private static Figure Shares(
        string noun,
        string quantity,
        Datum[] labelled,
        Func<int, Color> colorOf,
        string?[]? names = null
    )
    {
        labelled.RequireOneEach(point => point.X, noun.ToLowerInvariant());
        var scale = Axis.ScaleFor(labelled.Select(point => point.Y), 200);
        var chart = new Chart(
            Axis.Named(noun, labelled.Select((point, place) => names?[place] ?? $"{(int)point.X}"), padding: 0.02),
            new Axis(quantity, scale) { Minimum = scale == AxisScale.Linear ? 0 : null }
        );
        var placed = labelled.Select((point, place) => (Color: colorOf((int)point.X), Point: point with { X = place }));
        foreach (var same in placed.GroupBy(entry => entry.Color, entry => entry.Point))
        {
            if (scale == AxisScale.Logarithmic)
            {
                chart.Points(same, DotsFor(labelled.Length, same.Key));
            }
            else
            {
                chart.Boxes(same.Select(point => (point.X - 0.4, point.X + 0.4, 0.0, point.Y)), same.Key);
                chart.Whiskers(same, Palette.Ink);
            }
        }

        return new Figure(chart) { ChartSize = new(Math.Clamp(60 * labelled.Length, 260, 520), 280) };
    }
}
