namespace EmmaPS;

/// <summary>
/// Turns evidence into a verdict. docs/methods/automatic-analysis.md gives the reasons for the thresholds.
/// </summary>
internal static class Judgement
{
    private const string NextWhenSupported =
        "Look at the figures (Export-Report) and at structures of the sets (Get-StateSample). "
        + "No check can show a state that was never visited.";

    public static (AnalysisVerdict Verdict, AnalysisCheck[] Checks) Of(Evidence evidence)
    {
        var list = new Checklist();
        var data = new DataChecks(evidence, list);
        data.Amount();
        data.BetweenRuns();
        double? connected = evidence.Model is { } model ? data.Connection(model) : null;
        data.Projection();
        data.Memory();
        bool isEstimated = evidence.Model?.Converged ?? true;
        if (!isEstimated)
        {
            var objection = Objection.Tentative(
                "the estimate of the matrix has not converged",
                "Raise -MaximumIteration."
            );
            list.Add("Estimate", "its iteration was stopped early", objection);
        }

        var displaced = CheckKinetics(evidence, list);
        var advice = list.Gravest.Select(objection => objection.Advice).Distinct().DefaultIfEmpty(NextWhenSupported);
        bool wasTested = evidence.Test.Length > 0;
        var verdict = new AnalysisVerdict(
            list.Status,
            VerdictSummary.Of(evidence, list, displaced),
            isEstimated && list.HasPassed(Checklist.Converged),
            wasTested ? evidence.Test.All(point => point.WithinError) : null,
            wasTested ? evidence.Test.Max(ModelChecks.Deviation) : null,
            connected,
            evidence.Kinetics?.Processes.PassagesOf(2).Total,
            string.Join(' ', advice)
        );
        return (verdict, [.. list.Checks]);
    }

    /// <summary>
    /// Returns the set whose population contrasts most notably with its share of the frames, if any does.
    /// </summary>
    private static MetastableSet? CheckKinetics(Evidence evidence, Checklist list)
    {
        if (evidence.Kinetics is not { } kinetics)
        {
            list.AddInconclusive(Checklist.Transitions, "no slow process to count");
            list.AddInconclusive(Checklist.Converged, "no timescale to follow");
            list.AddInconclusive(Checklist.Test, "not run");
            return null;
        }

        var sampling = new SamplingChecks(evidence, kinetics, list);
        var model = new ModelChecks(evidence, kinetics, list);
        sampling.Processes();
        sampling.Sets();
        model.Plateau();
        sampling.Populations();
        model.Test();
        model.Stays();
        model.Barriers();
        sampling.ErrorBars();
        return sampling.DisplacedSets.FirstOrDefault();
    }
}
