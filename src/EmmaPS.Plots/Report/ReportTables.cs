namespace EmmaPS.Plots;

/// <summary>The tables of a report.</summary>
internal static class ReportTables
{
    private const int MostRows = 20;

    public static void Checks(HtmlPage page, Assessment assessment)
    {
        static Cell[] Line(string name, Cell outcome, string text) =>
            [new(name, Style: "name"), outcome, new(text, Style: "text")];
        var notChecked = new Cell("not checked", Style: "inconclusive");
        var done = assessment.Checks.Select(check => Line(check.Name, Outcome(check.Outcome), check.Finding));
        var skipped = assessment.Skipped.Select(check => Line(check.Name, notChecked, check.Reason));
        page.Table([], done.Concat(skipped), "prose");
    }

    public static void Choices(HtmlPage page, IEnumerable<AnalysisChoice> choices)
    {
        static Cell[] Line(AnalysisChoice choice) =>
            [new(choice.Name, Style: "name"), new(choice.Value, choice.Reason, "text")];
        page.Table([], choices.Select(Line), "prose");
    }

    public static void Timescales(HtmlPage page, IReadOnlyList<ImpliedTimescale> rows, Assessment assessment)
    {
        Cell[] Line(ImpliedTimescale row) =>
            [
                Numerals.Subscript("t", row.Process),
                Cells.Time(
                    row.Timescale,
                    row.Lower,
                    row.Upper,
                    row.TimeUnit,
                    assessment.DeterminesProcess(row.Process)
                ),
                new(row.Description ?? "", Style: "text"),
            ];
        bool isDescribed = rows.Any(row => row.Description is not null);
        page.Table(
            ["Process", "Timescale", isDescribed ? "Sets that it exchanges, and what changes" : ""],
            rows.Select(Line)
        );
    }

    /// <summary>A passage from or to a set that the verdict doubts is doubted too.</summary>
    public static void PassageTimes(HtmlPage page, MetastableSets sets, Assessment assessment, RunContext run)
    {
        int[] all = [.. Enumerable.Range(0, sets.SetCount)];
        IEnumerable<Reaction> ReactionsFrom(int from) =>
            all.Where(to => to != from).Select(to => Reaction.BetweenSets(sets, [from], [to]));
        var times = PassageTime
            .Of(sets.Model, [.. all.SelectMany(ReactionsFrom)], Interval.DefaultConfidence, run)
            .ToDictionary(row => (row.From[0], row.To[0]));
        Cell Between(int from, int to)
        {
            if (from == to)
                return Cells.Number("–");
            var row = times[(from, to)];
            bool isDetermined = assessment.DeterminesSet(from, all.Length) && assessment.DeterminesSet(to, all.Length);
            return Cells.Time(row.Time, row.Lower, row.Upper, row.TimeUnit, isDetermined);
        }

        Cell[] Line(int from) => [Cells.SetName(sets, from), .. all.Select(to => Between(from, to))];
        page.Table(["From", .. all.Select(to => $"to {sets.Names.Label(to)}")], all.Select(Line));
    }

    public static void States(HtmlPage page, MarkovModel model, RunContext run)
    {
        var states = StatePopulation.Of(model, null, default, Interval.DefaultConfidence, run);
        Cell[] Line(StatePopulation state) =>
            [model.StateNames.Label(state.State), Cells.Share(state.Probability, state.Lower, state.Upper)];
        Shortened(page, ["State", "Population"], [.. states.OrderByDescending(state => state.Probability)], Line);
    }

    public static void Ensembles(HtmlPage page, IReadOnlyList<EnsembleFreeEnergy> rows)
    {
        static Cell[] Line(EnsembleFreeEnergy row) =>
            [
                new($"{row.Ensemble}: {row.Name}", Style: "text"),
                Cells.Number($"{row.FreeEnergy:F2}"),
                Cells.Number($"{row.FrameCount:N0}"),
                Cells.Number($"{row.StateCount:N0}"),
            ];
        Shortened(page, ["Ensemble", $"Free energy ({rows[0].EnergyUnit})", "Frames", "States"], rows, Line);
    }

    public static void Data(HtmlPage page, IReadOnlyList<DataRead> runs)
    {
        static Cell[] Line(DataRead run)
        {
            var timing = run.Timing;
            string length =
                timing == Timing.Frames
                    ? "not known"
                    : ReadableUnit.Estimate(timing.TimeOf(run.FrameCount), timing.Unit);
            return [new(run.Name, Style: "text"), Cells.Number($"{run.FrameCount:N0}"), Cells.Number(length)];
        }

        Shortened(page, ["Trajectory", "Frames", "Length"], runs, Line);
    }

    private static void Shortened<T>(HtmlPage page, string[] headings, IReadOnlyList<T> rows, Func<T, Cell[]> cells)
    {
        page.Table(headings, rows.Take(MostRows).Select(cells));
        if (rows.Count > MostRows)
            page.Text("p", $"The first {MostRows} of {rows.Count:N0}.", "note");
    }

    private static Cell Outcome(CheckOutcome outcome) =>
        outcome switch
        {
            CheckOutcome.Ok => new("ok", Style: "passed"),
            CheckOutcome.Failed => new("failed", Style: "failed"),
            _ => new("inconclusive", Style: "inconclusive"),
        };
}
