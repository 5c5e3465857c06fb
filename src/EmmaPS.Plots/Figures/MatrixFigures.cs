namespace EmmaPS.Plots;

/// <summary>Matrices on a logarithmic colour scale. Entries that are zero or absent stay white.</summary>
internal static class MatrixFigures
{
    /// <summary>Up to this many rows, a cell has room for its number.</summary>
    private const int MostWritten = 8;

    /// <summary>More rows share cells, which would otherwise be too small to see.</summary>
    private const int MostCells = 250;

    public static Figure Counts(CountedTransition[] rows) =>
        ByState("Transition count", [.. rows.Select(row => (row.From, row.To, row.TransitionCount))]);

    public static Figure Probabilities(Transition[] rows) =>
        ByState(
            "Transition probability",
            [.. rows.Select(row => (row.From, row.To, row.Probability))],
            rows.ToLookup(row => row.From, row => row.FromName)
        );

    public static Figure Distances(KineticDistance[] rows) =>
        ByState("Kinetic distance", [.. rows.Select(row => (row.From, row.To, row.Distance))]);

    public static Figure PassageTimes(PassageTime[] rows)
    {
        rows.RequireOneEach(row => $"{row.From} to {row.To}", "the passage from");
        static string StartOf(PassageTime row) => row.FromName ?? $"{row.From}";
        static string EndOf(PassageTime row) => row.ToName ?? $"{row.To}";
        List<string> from = [.. rows.OrderBy(row => row.From[0]).Select(StartOf).Distinct()];
        List<string> to = [.. rows.OrderBy(row => row.To[0]).Select(EndOf).Distinct()];
        double shortest = rows.Select(row => row.Time).Where(time => time > 0).DefaultIfEmpty().Min();
        var unit = ReadableUnit.For(shortest, rows.Shared(row => row.TimeUnit, "time unit"));
        return Of(
                Numerals.WithUnit("Mean first passage time", unit.Name),
                Axis.Named("To", to),
                Axis.Named("From", from),
                [.. rows.Select(row => (from.IndexOf(StartOf(row)), to.IndexOf(EndOf(row)), row.Time * unit.Factor))]
            )
            .NoteUndetermined(rows.Where(row => !row.IsDetermined).Select(row => $"{StartOf(row)} to {EndOf(row)}"));
    }

    private static Figure ByState(
        string quantity,
        (int From, int To, double Value)[] entries,
        ILookup<int, string?>? names = null
    )
    {
        entries.RequireOneEach(entry => (entry.From, entry.To), "the states");
        int[] states = [.. entries.SelectMany(entry => new[] { entry.From, entry.To }).Distinct().Order()];
        string[] labels = [.. states.Select(state => names?[state].FirstOrDefault() ?? $"{state}")];
        return Of(
            quantity,
            Axis.Named("To state", labels),
            Axis.Named("From state", labels),
            [
                .. entries.Select(entry =>
                    (Array.BinarySearch(states, entry.From), Array.BinarySearch(states, entry.To), entry.Value)
                ),
            ]
        );
    }

    public static Figure Of(string quantity, Axis columns, Axis rows, (int Row, int Column, double Value)[] entries)
    {
        int size = Math.Max(columns.Categories!.Count, rows.Categories!.Count);
        int block = (size - 1) / MostCells + 1;
        var cells = entries
            .Where(entry => entry.Value > 0 && double.IsFinite(entry.Value))
            .GroupBy(entry => (Row: entry.Row / block * block, Column: entry.Column / block * block))
            .Select(same => (same.Key.Row, same.Key.Column, Value: same.Max(entry => entry.Value)))
            .ToList();
        double[] exponents = [.. cells.Select(cell => Math.Log10(cell.Value)).DefaultIfEmpty()];
        double room = exponents.Max() - exponents.Min() < 0.01 ? 0.3 : 0;
        var scale = new ColorScale(
            quantity,
            exponents.Min() - room,
            exponents.Max() + room,
            fraction => Palette.Sequential(1 - fraction),
            32,
            IsLogarithmic: true
        );
        var chart = new Chart(columns, rows) { ColorBar = scale };
        foreach (var same in cells.GroupBy(cell => scale.Of(Math.Log10(cell.Value))))
        {
            chart.Boxes(
                same.Select(cell =>
                    (cell.Column - 0.5, cell.Column + block - 0.5, cell.Row - 0.5, cell.Row + block - 0.5)
                ),
                same.Key
            );
        }

        void WriteValues(ChartView view)
        {
            foreach (var (row, column, value) in cells)
            {
                var color = Palette.On(scale.Of(Math.Log10(value)));
                view.Canvas.Write(Numerals.Short(value, 3), view.At(column, row), Lettering.Small, color: color);
            }
        }

        if (size <= MostWritten)
            chart.Paint(WriteValues);

        float side = size <= MostWritten ? Math.Max(260, 64 * size) : 400;
        return new Figure(chart) { ChartSize = new(side, side) }.Note(
            block > 1 ? $"Each cell shows the largest entry among {block} × {block} states." : null
        );
    }
}
