using static EmmaPS.CommandText;

namespace EmmaPS;

/// <summary>
/// The script at the end of a report: the stages of its subject, then the queries behind its numbers.
/// </summary>
internal static class ReportScript
{
    public static string For(ReportSubject subject, bool hasBinding, RunContext run)
    {
        var stages = new StageScript(run);
        List<string> queries = [.. Queries(subject, hasBinding, stages).Select(query => $"{query} | Format-Table")];
        if (subject.Input is MarkovAnalysis analysis)
        {
            bool hasStates = analysis.DiscreteTrajectories.Count > 0;
            var input = hasStates ? stages.States(analysis.DiscreteTrajectories) : stages.Frames(analysis.Features);
            queries.Add($"{input} | {Verdict(analysis)}");
        }

        return string.Join('\n', [.. stages.Lines(), "", .. queries]);
    }

    private static IEnumerable<string> Queries(ReportSubject subject, bool hasBinding, StageScript stages)
    {
        if (subject.Input is TramModel tram)
        {
            var given = stages.Parameter("tram", tram);
            yield return $"{given} | Get-EnsembleFreeEnergy";
            if (tram.UnbiasedEnsemble is { } unbiased)
                yield return $"{given} | {Of("Get-StationaryDistribution", ("Ensemble", unbiased))}";
        }

        if (subject.Model is not { } model)
            yield break;
        var result = subject switch
        {
            { Hidden: { } hidden } => stages.Parameter("hidden", hidden),
            { Sets: { } sets } => stages.Sets(sets),
            _ => stages.Model(model),
        };
        if (subject.Analysis is { LagScan.Count: > 0 } analysis)
        {
            var states = stages.States(analysis.DiscreteTrajectories);
            yield return ModelCommands.Scan(states, subject.ScanRecipe, subject.ScannedLags);
        }

        if (model.StateCount > 1)
            yield return $"{result} | Get-ImpliedTimescale";
        if (subject.Sets is null)
        {
            yield return $"{result} | Get-StationaryDistribution";
        }
        else
        {
            yield return $"{result} | Get-MetastableSet";
            yield return $"{result} | Get-MeanFirstPassageTime";
        }

        if (hasBinding)
            yield return $"{result} | Get-BindingKinetics";
        if (subject.Assessment.Test is { Count: > 0 } points)
        {
            var steps = points.Select(point => point.Step).Distinct();
            yield return $"{result} | {Of("Test-ChapmanKolmogorov", ("Step", steps))}";
        }
    }

    private static string Verdict(MarkovAnalysis analysis)
    {
        bool IsGiven(string name) => analysis.Choices.Any(choice => choice.Name == name && choice.IsGiven);
        return Of(
            "Invoke-MarkovAnalysis",
            ("Lag", IsGiven("Lag") ? analysis.Lag : null),
            ("SetCount", IsGiven("Sets") ? analysis.SetCount : null),
            ("SampleCount", analysis.Model?.SampleCount),
            ("Seed", analysis.Seed)
        );
    }
}
