namespace EmmaPS;

/// <summary>What a report is about, and how it is judged.</summary>
/// <param name="Input">What was piped in.</param>
internal sealed record ReportSubject(object Input, Assessment Assessment)
{
    /// <summary>The fewest samples that give a 95% interval, since each lag needs its own.</summary>
    private const int SamplesPerLag = 40;

    /// <summary>With more states, the samples at every lag would take far longer than the analysis.</summary>
    private const int MostStatesForBands = 200;

    private const int MostLags = 12;

    /// <summary>
    /// The stages and the scan over lags: of an automatic analysis, of the assessment of a counted model, or of the
    /// model behind a projection. Null for other models.
    /// </summary>
    public MarkovAnalysis? Analysis { get; private init; }

    public MarkovModel? Model { get; private init; }

    public MetastableSets? Sets { get; private init; }

    /// <summary>If the sets are its hidden states.</summary>
    public HiddenMarkovModel? Hidden { get; private init; }

    public IReadOnlyList<DataRead> Runs { get; private init; } = [];

    /// <summary>Whether the states come from coordinates that have a ligand or a second chain.</summary>
    public bool HasBindingPartners(RunContext run)
    {
        if (Model is null || !SetStructures.AreOffered(Model))
            return false;
        try
        {
            var coordinates = LabelledFrames.LabelsOf(Model)[0].Source!.CoordinatesBehind();
            return BindingPartners.Candidates(coordinates, run.Quiet()).Count > 0;
        }
        catch (EmmaException)
        {
            // The files are gone, as the report says of its structures.
            return false;
        }
    }

    /// <summary>Of a long scan every other lag, with the model's among them.</summary>
    public int[] ScannedLags
    {
        get
        {
            int[] lags = [.. Analysis?.LagScan.Select(row => row.Lag).Distinct() ?? []];
            int own = Array.IndexOf(lags, Analysis?.Lag ?? 1);
            return lags.Length <= MostLags ? lags : [.. lags.Where((_, index) => (index - own) % 2 == 0)];
        }
    }

    public int ScanSampleCount =>
        Analysis?.Model is { StateCount: <= MostStatesForBands } scanned
            ? Math.Min(SamplesPerLag, scanned.SampleCount)
            : 0;

    /// <summary>How the models of the scan over lags are made: as the subject's own, with fewer samples.</summary>
    public ModelRecipe ScanRecipe
    {
        get
        {
            var own = Analysis?.Model is { } scanned ? ModelRecipe.NearestTo(scanned) : ModelRecipe.Default;
            return ScanSampleCount == 0 ? own.WithoutSamples() : own.WithSamples(ScanSampleCount, Analysis!.Seed);
        }
    }

    public static ReportSubject Of(object input, RunContext run) =>
        input switch
        {
            MarkovAnalysis analysis => OfAnalysis(input, analysis),
            TramModel tram => new(input, DerivedAssessments.OfTram(tram))
            {
                Runs = DataRead.Of(tram.DiscreteTrajectories),
            },
            _ => OfModel(input, ((IModelSource)input).Model, (input as ISetsSource)?.SetsIfAny, run),
        };

    /// <summary>
    /// The scan over lags again, with error bars on the processes between the sets.
    /// </summary>
    public IReadOnlyList<ImpliedTimescale> Scan(RunContext run)
    {
        if (ScanSampleCount == 0)
            return Analysis!.LagScan;
        var counter = new TransitionCounter(Analysis!.DiscreteTrajectories);
        MarkovModel Estimate(int lag, RunContext inner) => ScanRecipe.Estimate(counter, lag, inner);
        var rows = ImpliedTimescale.OverLags(ScannedLags, Estimate, null, Interval.DefaultConfidence, run.Quiet());
        return [.. rows.Select(row => row.Process <= Sets?.SetCount ? row : row with { Lower = null, Upper = null })];
    }

    private static ReportSubject OfAnalysis(object input, MarkovAnalysis analysis) =>
        new(input, Assessment.Of(analysis))
        {
            Analysis = analysis,
            Model = analysis.Model,
            Sets = analysis.MetastableSets,
            Runs = DataRead.Of(analysis.Stages),
        };

    private static ReportSubject OfModel(object input, MarkovModel model, MetastableSets? sets, RunContext run)
    {
        var states = LabelledFrames.LabelsOf(model);
        var producer = states.Count > 0 ? states[0].Producer : null;
        var parent = producer as MetastableSets;
        ReportSubject Judged(Assessment assessment) =>
            new(input, assessment)
            {
                Model = model,
                Sets = sets,
                Runs = DataRead.Of(states),
            };

        // The states of a macrostate model are its sets.
        if (sets is null && parent?.SetCount == model.StateCount)
            sets = EachStateApart(model);
        if (states.Count == 0)
            return Judged(DerivedAssessments.OfMatrix);
        if (model.IsFromMemoryModel)
            return Judged(DerivedAssessments.OfUnknownOrigin);
        if (model.Reweighted is not null)
            return Judged(DerivedAssessments.OfEnsemble);
        if (producer is HiddenMarkovModel hidden && hidden.Model == model)
        {
            var own = ((ISetsSource)hidden).MetastableSets;
            var judged = Judged(DerivedAssessments.OfHidden(hidden, run));
            if (sets is null || sets == own)
                return judged with { Sets = own, Hidden = hidden };
            return Judged(DerivedAssessments.OfUnknownOrigin);
        }

        bool isCounted = model is { Estimator: not null, Counts.CountMode: not null };
        if (isCounted)
        {
            var assessed = OfAnalysis(input, AutomaticAnalysis.OfModel(model, sets, run));
            return assessed with { Model = model, Sets = sets ?? assessed.Sets };
        }

        if (parent is null || sets?.SetCount != model.StateCount || !sets.SetOf.SequenceEqual(model.States))
            return Judged(DerivedAssessments.OfUnknownOrigin);
        var behind = OfModel(parent, parent.Model, parent, run);
        return Judged(DerivedAssessments.OfProjection(sets, behind.Assessment, run)) with
        {
            Analysis = behind.Analysis,
        };
    }

    private static MetastableSets EachStateApart(MarkovModel model) =>
        new(
            model,
            DenseMatrix.Identity(model.StateCount),
            [.. Enumerable.Range(0, model.StateCount)],
            LumpingMethod.Given,
            model.StateNames
        );
}
