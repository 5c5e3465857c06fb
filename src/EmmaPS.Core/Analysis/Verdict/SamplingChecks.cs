namespace EmmaPS;

/// <summary>Whether each slow process and each set was seen often enough, judged apart.</summary>
internal sealed class SamplingChecks(Evidence evidence, KineticEvidence kinetics, Checklist list)
{
    /// <summary>An interval needs this many samples.</summary>
    public const int FewestSamples = 20;

    /// <summary>An interval whose ends are further apart than this factor gives only an order of magnitude.</summary>
    private const double WidestRatio = 10;

    /// <summary>A population is far from the share of the frames if their odds differ by this factor.</summary>
    private const double FarOdds = 3;

    /// <summary>
    /// In standard errors. With this bias, a 95% interval still holds the truth in about 92% of cases.
    /// </summary>
    private const double LargestPopulationBias = 0.5;

    /// <summary>The sets whose population is far from their share of the frames, the most visited first.</summary>
    public IEnumerable<MetastableSet> DisplacedSets =>
        kinetics.SetRows.Where(set => kinetics.KeepsSets && IsDisplaced(set)).OrderByDescending(set => set.FrameShare);

    public static string Percent(double share) => $"{Phrase.Number(100 * share)}%";

    /// <summary>
    /// The slowest process always has a check; a faster one only if it is the leading one, or falls short.
    /// </summary>
    public void Processes()
    {
        // Diffusion has no events to count. Between two equal wells, each passage would take two timescales.
        double timescales = evidence.Extent.FrameCount / kinetics.Processes.Timescale(2);
        if (!kinetics.KeepsSets && kinetics.Plateau.IsLevel(kinetics.Lag) && timescales >= 2 * Passages.Ample)
        {
            list.Add(Checklist.Transitions, $"the data span {timescales:N0} times the slowest timescale");
            return;
        }

        foreach (int process in kinetics.Between)
        {
            var passages = kinetics.Processes.PassagesOf(process);
            bool isJudgedInFull = process <= kinetics.Leading;
            if (!isJudgedInFull && passages.AreEnough)
                continue;
            string subject = process == 2 ? "the slowest process" : $"process {process}";
            int more = passages.Total - passages.Fewer;
            string finding = $"{passages.Total:N0} in {subject} ({more:N0} one way, {passages.Fewer:N0} back)";
            string name = process == 2 ? Checklist.Transitions : $"Process {process}";
            list.Add(name, finding, ObjectionTo(process, subject, passages));
        }
    }

    /// <summary>With two sets, their passages are those of the slowest process.</summary>
    public void Sets()
    {
        if (!kinetics.KeepsSets || kinetics.SetRows.Length == 2)
            return;
        foreach (var set in kinetics.SetRows.Where(set => !kinetics.SetPassages[set.Index].AreEnough))
        {
            var passages = kinetics.SetPassages[set.Index];

            // The passages are counted from the less visited side.
            var (entries, exits) =
                set.FrameShare > 0.5 ? (passages.Exits, passages.Entries) : (passages.Entries, passages.Exits);
            string visits = $"entered {Times(entries)} and left {Times(exits)}";
            var objection = Objection.Tentative(
                $"set {set.Index} is {visits}",
                $"Start more trajectories from set {set.Index}."
            );
            list.Add($"Set {set.Index}", $"{visits}, so its population and lifetime are not determined", objection);
        }
    }

    /// <summary>
    /// Populations that are far from the share of the frames rest on the rates alone, and so on the lag.
    /// </summary>
    public void Populations()
    {
        const string Name = "Populations";
        var displaced = DisplacedSets.FirstOrDefault();
        string? contrast = displaced is null
            ? null
            : $"set {displaced.Index} has {Percent(displaced.FrameShare!.Value)} of the frames and "
                + $"{Percent(displaced.Population)} of the population";
        if (kinetics.KeepsSets && kinetics.PopulationBias > LargestPopulationBias)
        {
            var objection = Objection.Tentative(
                "the populations still change with the lag",
                "Make the runs longer, or use more clusters or better features."
            );
            list.Add(
                Name,
                contrast is null ? "they change with the lag" : $"{contrast}, which changes with the lag",
                objection
            );
        }
        else if (displaced is not null && !kinetics.SetPassages[displaced.Index].AreEnough)
        {
            list.AddInconclusive(Name, $"{contrast}, from too few passages");
        }
        else if (contrast is not null)
        {
            list.Add(Name, $"{contrast}, which is level with the lag");
        }
    }

    public void ErrorBars()
    {
        if (evidence.Model!.SampleCount < FewestSamples || evidence.RowOf(kinetics.Leading) is not { } row)
            return;
        string name = kinetics.Plateau.Process.Name;
        var objection = Objection.Tentative(
            $"{name} is not known to within a factor of {WidestRatio}",
            Objection.SimulateMore
        );
        if (row is not { Lower: { } lower, Upper: { } upper })
        {
            list.Add(Checklist.ErrorBars, $"{name} is undetermined", objection);
            return;
        }

        string range = ReadableUnit.Range(lower, upper, row.TimeUnit);
        string value = ReadableUnit.Estimate(row.Timescale, row.TimeUnit);
        string allowance = kinetics.LagBias > 0 ? $", with {kinetics.LagBias * 100:0.#}% for the bias of the lag" : "";
        string finding = $"{range} for {name} = {value}{allowance}";
        list.Add(Checklist.ErrorBars, finding, upper <= WidestRatio * lower ? null : objection);
    }

    private static bool IsDisplaced(MetastableSet set)
    {
        double ofFrames = PopulationDrift.LogOdds(set.FrameShare ?? set.Population);
        return Math.Abs(ofFrames - PopulationDrift.LogOdds(set.Population)) > Math.Log(FarOdds);
    }

    private static string Times(int count) =>
        count switch
        {
            0 => "never",
            1 => "once",
            _ => $"{count:N0} times",
        };

    private Objection? ObjectionTo(int process, string subject, Passages passages)
    {
        if (passages.AreAmple)
            return null;
        if (passages.MinorShare < LeadingProcesses.RareShare)
            subject += $", which leads to {Percent(passages.MinorShare)} of the frames,";
        if (passages.AreEnough)
        {
            return Objection.Tentative($"{subject} is seen only {Times(passages.Total)}", Objection.SimulateMore);
        }

        string seen = passages switch
        {
            { Total: 0 } => "is never seen",
            { Fewer: 0 } => $"is seen {Times(passages.Total)} and never reversed",
            _ => $"is seen {Times(passages.Total - passages.Fewer)} and reversed only {Times(passages.Fewer)}",
        };

        // Only the leading process decides whether anything can be said at all.
        return new Objection(
            process == kinetics.Leading ? AnalysisStatus.InsufficientData : AnalysisStatus.Tentative,
            $"{subject} {seen}, which is too few for a rate",
            Objection.SimulateMore
        );
    }
}
