namespace EmmaPS.Plots;

/// <summary>The tables of a report. Numbers have three significant digits, with their interval below.</summary>
internal static class ReportTables
{
    private const int MostRows = 20;

    public static void Checks(HtmlPage page, IEnumerable<AnalysisCheck> checks) =>
        page.Table(
            [],
            checks.Select(check =>
                new Cell[] { new(check.Name, Style: "name"), Outcome(check.Outcome), new(check.Finding, Style: "text") }
            ),
            "prose"
        );

    public static void Choices(HtmlPage page, IEnumerable<AnalysisChoice> choices) =>
        page.Table(
            [],
            choices.Select(choice =>
                new Cell[] { new(choice.Name, Style: "name"), new(choice.Value, choice.Reason, "text") }
            ),
            "prose"
        );

    public static void Timescales(HtmlPage page, IReadOnlyList<ImpliedTimescale> rows) =>
        page.Table(
            ["Process", "Eigenvalue", $"Timescale ({rows[0].TimeUnit})"],
            rows.Select(row =>
                new[] { $"{row.Process}", Whole($"{row.Eigenvalue:F4}"), Estimate(row.Timescale, row.Lower, row.Upper) }
            )
        );

    public static void Sets(HtmlPage page, IReadOnlyList<MetastableSet> sets) =>
        page.Table(
            ["Set", "Population (%)", $"Lifetime ({sets[0].TimeUnit})", "States"],
            sets.Select(set =>
                new[]
                {
                    SetName(set),
                    Estimate(100 * set.Population, 100 * set.Lower, 100 * set.Upper),
                    Estimate(set.Lifetime, set.LifetimeLower, set.LifetimeUpper),
                    Whole($"{set.StateCount:N0}"),
                }
            )
        );

    public static void PassageTimes(HtmlPage page, MetastableSets sets, RunContext run)
    {
        int[] all = [.. Enumerable.Range(0, sets.SetCount)];
        Reaction[] reactions =
        [
            .. all.SelectMany(from =>
                all.Where(to => to != from).Select(to => Reaction.BetweenSets(sets, [from], [to]))
            ),
        ];
        var times = PassageTime
            .Of(sets.Model, reactions, Interval.DefaultConfidence, run)
            .ToDictionary(row => (row.From[0], row.To[0]));
        page.Table(
            ["From", .. all.Select(to => $"to {sets.Names.Label(to)}")],
            all.Select(
                Cell[] (from) =>
                    [
                        SetName(sets.Sets[from]),
                        .. all.Select(to =>
                            times.TryGetValue((from, to), out var row)
                                ? Estimate(row.Time, row.Lower, row.Upper)
                                : Whole("–")
                        ),
                    ]
            )
        );
    }

    public static void States(HtmlPage page, IEnumerable<StatePopulation> states) =>
        Shortened(page, ["State", "Population (%)"], [.. states.OrderByDescending(state => state.Probability)], state =>
            [$"{state.State}", Estimate(100 * state.Probability, 100 * state.Lower, 100 * state.Upper)]
        );

    public static void Data(HtmlPage page, IReadOnlyList<ReportInput> inputs) =>
        Shortened(page, ["Trajectory", "Frames", "Time step"], inputs, input =>
            [
                new(input.Name, Style: "text"),
                Whole($"{input.FrameCount:N0}"),
                Whole(input.Timing == Timing.Frames ? "not known" : $"{input.Timing}"),
            ]
        );

    private static void Shortened<T>(HtmlPage page, string[] headings, IReadOnlyList<T> rows, Func<T, Cell[]> cells)
    {
        page.Table(headings, rows.Take(MostRows).Select(cells));
        if (rows.Count > MostRows)
            page.Text("p", $"The first {MostRows} of {rows.Count:N0}.", "note");
    }

    private static Cell SetName(MetastableSet set) =>
        new(set.Name, Style: "name", Swatch: FigureRenderer.SetColor(set.Index));

    private static Cell Outcome(CheckOutcome outcome) =>
        outcome switch
        {
            CheckOutcome.Ok => new("ok", Style: "passed"),
            CheckOutcome.Failed => new("failed", Style: "failed"),
            _ => new("inconclusive", Style: "inconclusive"),
        };

    private static Cell Whole(string text) => new(text, Style: "number");

    private static Cell Estimate(double value, double? lower, double? upper) =>
        new(
            Phrase.Number(value),
            lower is null || upper is null ? null : $"{Phrase.Number(lower.Value)} to {Phrase.Number(upper.Value)}",
            "number"
        );
}

internal sealed record ReportInput(string Name, int FrameCount, Timing Timing);
