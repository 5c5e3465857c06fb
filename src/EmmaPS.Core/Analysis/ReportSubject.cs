namespace EmmaPS;

/// <summary>What a report is about.</summary>
/// <param name="Analysis">
/// For a plain model or sets, their assessment; null if they have no trajectories to be checked against.
/// </param>
/// <param name="IsAutomatic">Whether the analysis came from Invoke-MarkovAnalysis.</param>
internal sealed record ReportSubject(
    MarkovAnalysis? Analysis,
    MarkovModel? Model,
    MetastableSets? Sets,
    bool IsAutomatic
)
{
    /// <summary>The fewest samples that give a 95% interval, since each lag needs its own.</summary>
    private const int SamplesPerLag = 40;

    /// <summary>With more states, the samples at every lag would take far longer than the analysis.</summary>
    private const int MostStatesForBands = 200;

    private const int MostLags = 12;

    /// <summary>Of a long scan every other lag, with the model's among them.</summary>
    public int[] ScannedLags
    {
        get
        {
            int[] lags = [.. Analysis?.LagScan.Select(row => row.Lag).Distinct() ?? []];
            int own = Array.IndexOf(lags, Model?.Lag ?? 1);
            return lags.Length <= MostLags ? lags : [.. lags.Where((_, index) => (index - own) % 2 == 0)];
        }
    }

    public int ScanSampleCount =>
        Model?.StateCount > MostStatesForBands ? 0 : Math.Min(SamplesPerLag, Model?.SampleCount ?? 0);

    /// <summary>How the models of the scan over lags are made: as the subject's own, with fewer samples.</summary>
    public ModelRecipe ScanRecipe
    {
        get
        {
            var own = Model is null ? ModelRecipe.Default : ModelRecipe.NearestTo(Model);
            return ScanSampleCount == 0 ? own.WithoutSamples() : own.WithSamples(ScanSampleCount, Analysis!.Seed);
        }
    }

    public static ReportSubject Of(object input, RunContext run)
    {
        if (input is MarkovAnalysis automatic)
            return new(automatic, automatic.Model, automatic.MetastableSets, true);
        var model = ((IModelSource)input).Model;
        var sets = input as MetastableSets;
        if (model.Counts is not { DiscreteTrajectories.Count: > 0 })
            return new(null, model, sets, false);
        var assessed = AutomaticAnalysis.OfModel(model, sets, run);
        return new(assessed, model, sets ?? assessed.MetastableSets, false);
    }

    /// <summary>
    /// The scan over lags again, with error bars on the processes between the sets .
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
}
