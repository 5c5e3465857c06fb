namespace EmmaPS;

/// <summary>
/// The second half of an automatic analysis: from states to a lag, a model, its sets and their evidence.
/// </summary>
internal sealed class KineticsChoice(AnalysisLog log, AnalysisOptions options, RunContext run)
{
    /// <summary>
    /// The Chapman-Kolmogorov test has this many steps. They span the timescale, but at most their square in lags.
    /// </summary>
    private const int TestSteps = 10;

    /// <summary>
    /// In frames. Noise among rarely visited states can look this slow, so it must also show on held-out frames.
    /// </summary>
    private const double ChanceTimescale = 5;

    /// <summary>The figure of the scan goes on to this multiple of the lag, unless the process decays before.</summary>
    private const int Overview = 20;

    private readonly DataExtent extent = log.Extent;
    private readonly Evidence evidence = log.Evidence;

    /// <summary>A model that came in is compared, at other lags, with models that are made as it was.</summary>
    private readonly ModelRecipe recipe = options.Model is null
        ? ModelRecipe.Default
        : ModelRecipe.NearestTo(options.Model);

    public void Estimate()
    {
        using var progress = run.Begin("Choosing the lag and the sets", 3);
        var counter = new TransitionCounter(log.Stages.States);
        var scan = new LagScan(counter, recipe, extent, log.GivenLag, run);
        var slowest = new FollowedProcess(scan, 2, null, run);
        evidence.HasSlowProcess = evidence.Overfit is not { IsNoise: true } && IsSlow(slowest.At(1));
        var pilot = evidence.HasSlowProcess ? Pilot(new TimescalePlateau(scan, slowest, extent, null)) : null;
        progress.Advance();

        int lag = RecordLag(pilot);
        var model = options.Model ?? recipe.WithSamples(options.SampleCount, log.Seed).Estimate(counter, lag, run);
        evidence.Model = model;
        log.Stages = log.Stages with { Model = model };
        progress.Advance();
        if (model.StateCount > 1)
            Examine(model, scan, pilot);
        double shown = Math.Min((double)Overview * lag, 3 * slowest.At(lag));
        evidence.LagScan = scan.Rows((long)Math.Max(5.0 * lag, shown));
        OfferFinerView(scan, slowest);
    }

    /// <summary>Only beside sets that the analysis chose itself, and that the data have seen exchange.</summary>
    private void OfferFinerView(LagScan scan, FollowedProcess slowest)
    {
        if (options is not { SetCount: null, Model: null } || evidence.Kinetics is not { KeepsSets: true } kinetics)
            return;
        if (!kinetics.Processes.PassagesOf(kinetics.Leading).AreEnough)
            return;
        if (FinerView.Find(kinetics.Sets, scan, slowest, run) is not { } finer)
            return;
        log.Stages = log.Stages with { FinerSets = finer };
        log.Record(FinerView.Choice(finer, kinetics.Sets, extent));
    }

    /// <summary>
    /// A first model, at a lag from which the slowest timescale is level. It tells which process to follow, how noisy
    /// that is, and which sets must stay resolved; the lag for the real model follows from those.
    /// </summary>
    private PilotModel Pilot(TimescalePlateau ofSlowest)
    {
        var scan = ofSlowest.Scan;
        var processes = ProcessesAt(scan, LagChoice.Level(ofSlowest).Lag);

        // A process that is seen once or twice gives no plateau, and the long lag that it gets can hide all others.
        if (!processes.PassagesOf(2).AreEnough)
        {
            int[] shorter = [.. scan.Lags.TakeWhile(lag => lag < processes.Model.Lag).Reverse()];
            var revealing = shorter.Prepend(processes.Model.Lag).Select(lag => ProcessesAt(scan, lag));
            processes = revealing.FirstOrDefault(candidate => candidate.Leading > 2) ?? processes;
        }

        var plateau = Follow(scan, processes);
        processes = ProcessesAt(scan, LagChoice.Level(plateau).Lag, processes);
        var sets = PilotSets(processes);
        var drift = new PopulationDrift(plateau, sets.Sets, [.. processes.StaysOf(sets.Sets).Select(Passages.Of)]);
        double fastest = processes.Timescale(sets.HasBarriers ? sets.Sets.SetCount : 2);
        return new PilotModel(processes.Model.Lag, sets, LagChoice.Unbiased(plateau, fastest, drift.Bias));
    }

    private LeadingProcesses ProcessesAt(LagScan scan, int lag, LeadingProcesses? known = null) =>
        known?.Model.Lag == lag ? known : new LeadingProcesses(scan.At(lag)!, lag, options.SetCount, run);

    private TimescalePlateau Follow(LagScan scan, LeadingProcesses processes)
    {
        int leading = processes.Leading;
        var followed = new FollowedProcess(scan, leading, processes.Model, run);
        return new TimescalePlateau(scan, followed, extent, processes.PassagesOf(leading).Total);
    }

    private int RecordLag(PilotModel? pilot)
    {
        const string Name = "Lag";
        if (log.GivenLag is { } given)
        {
            log.Record(AnalysisChoice.Given(Name, extent.DescribeLag(given), nameof(AnalysisOptions.Lag)));
            return given;
        }

        var choice = pilot?.BestLag
            ?? new(1, "The connected states show no slow process whose timescale could level off.");
        log.Record(AnalysisChoice.Chosen(Name, extent.DescribeLag(choice.Lag), choice.Reason));
        return choice.Lag;
    }

    private void Examine(MarkovModel model, LagScan scan, PilotModel? pilot)
    {
        // The verdict judges the intervals; warnings about those of unresolved processes would only distract.
        int window = Math.Min(model.Lag, pilot?.Lag ?? 1);
        var processes = new LeadingProcesses(model, window, options.SetCount, run);
        ForgiveOverfit(processes);
        var sets = pilot is null && options.SetCount is null ? null : FinalSets(processes, pilot);
        int count = Math.Max(ImpliedTimescale.DefaultCount, log.Stages.Sets?.SetCount ?? 0);
        evidence.Timescales = [.. ImpliedTimescale.Of(model, count, Interval.DefaultConfidence, run.Quiet())];
        if (pilot is null || sets is null)
            return;

        var plateau = Follow(scan, processes);
        var stays = processes.StaysOf(sets.Sets);
        var passages = Array.ConvertAll(stays, Passages.Of);

        // Within two of its own timescales, the fastest process inside the sets has all but decayed.
        double settlingTime = Math.Max(window, 2 * processes.Timescale(sets.Sets.SetCount + 1));
        evidence.Kinetics = new KineticEvidence(processes, plateau, sets, passages)
        {
            BestLag = pilot.BestLag.Lag,
            StaySpread = StaySpread.Of(stays, settlingTime),
            KeepsSets = log.Stages.Sets is not null,
            PopulationBias = scan.At(model.Lag) is null
                ? 0
                : new PopulationDrift(plateau, sets.Sets, passages).Bias(model.Lag),
            SetRows = [.. sets.Sets.Rows(Interval.DefaultConfidence, run.Quiet())],
        };
        evidence.AllowForLagBias();
        double timescale = processes.Timescale(processes.Leading);
        evidence.Test = [.. TooLittleData.OrNull(() => TestAgainstData(sets.Sets, timescale)) ?? []];
    }

    /// <summary>Records the sets, and keeps them as a stage unless they are no more than parts of one basin.</summary>
    private SetChoice FinalSets(LeadingProcesses processes, PilotModel? pilot)
    {
        var choice = options.SetCount is { } wanted
            ? SetChoice.OfCount(processes, wanted, options.Sets, run)
            : SetChoice.Choose(processes, run);

        // A longer lag than the pilot's shows the gap less well, and its noise blurs the eigenvectors.
        if (options.Sets is null && pilot?.Sets is { HasBarriers: true } earlier)
        {
            int count = Math.Min(earlier.Sets.SetCount, processes.Model.StateCount);
            bool isSameCount = choice.Sets.SetCount == count;
            if (isSameCount && !choice.HasBarriers)
                choice = earlier with { Sets = choice.Sets };
            else if (!isSameCount && log.GivenLag is null && options.SetCount is null)
                choice = earlier with { Sets = Pcca.Lump(processes.Model, count, run.Quiet()) };
        }

        log.Record(choice.Choice);
        if (choice.HasBarriers || options.SetCount is not null)
            log.Stages = log.Stages with { Sets = choice.Sets };
        return choice;
    }

    /// <summary>
    /// Finished sets belong to another model, and need not come from PCCA+, so the pilot then finds its own. Too many
    /// sets are an error only for the real model.
    /// </summary>
    private SetChoice PilotSets(LeadingProcesses processes)
    {
        if (options is not { SetCount: { } wanted, Sets: null })
            return SetChoice.Choose(processes, run.Quiet());
        return SetChoice.OfCount(processes, Math.Min(wanted, processes.Model.StateCount), null, run.Quiet());
    }

    private void ForgiveOverfit(LeadingProcesses processes)
    {
        double slowest = processes.Timescale(2);
        if (evidence.Overfit is not { IsOverfitted: true } || slowest < ChanceTimescale)
            return;
        if (ProjectionOverfit.CannotAffect(log.Stages.Projection!, processes.Model, slowest))
            evidence.Overfit = null;
    }

    /// <param name="timescale">In frames, at a lag of one frame.</param>
    private bool IsSlow(double timescale)
    {
        if (timescale is < SpectralGap.Resolved or >= ChanceTimescale)
            return timescale >= ChanceTimescale;
        var validation = new CrossValidation(new TimeValue(1), ProcessCount: 1);
        var heldOut = TooLittleData.OrNull(() => validation.OfStates("", log.Stages.States, run.Quiet()));
        if (heldOut is null)
            return true;

        // The score is 1 + λ². Without memory, λ² on a fold of n pairs has the mean 1 / n.
        double square = heldOut.Score - 1;
        double byChance = (double)heldOut.FoldCount / extent.FrameCount;
        return square > 5 * byChance && SpectralGap.Timescale(Math.Sqrt(square)) >= SpectralGap.Resolved;
    }

    /// <summary>Null if the trajectories do not span two lags.</summary>
    /// <param name="timescale">In frames.</param>
    private List<ChapmanKolmogorovPoint>? TestAgainstData(MetastableSets sets, double timescale)
    {
        var model = sets.Model;
        int twoLags = Math.Min(2 * model.Lag, extent.TypicalLength - 1);
        int reach = Math.Max(extent.TypicalLength / 2, twoLags) / model.Lag;
        if (reach < 2)
            return null;
        double lags = Math.Min(timescale / model.Lag, reach);
        int stride = (int)Math.Clamp(lags / TestSteps, 1, TestSteps);
        int[] steps = [.. Enumerable.Range(1, Math.Min(TestSteps, reach / stride)).Select(step => step * stride)];
        return ChapmanKolmogorov.Test(model, [.. sets.Positions.Index()], steps, null, Interval.DefaultConfidence, run);
    }

    /// <param name="Lag">Its own, in frames.</param>
    /// <param name="BestLag">The lag that it suggests for the real model.</param>
    private sealed record PilotModel(int Lag, SetChoice Sets, LagChoice BestLag);
}
