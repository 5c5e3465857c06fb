namespace EmmaPS;

/// <summary>The sentences of a verdict: its status with the causes, then what the data do determine.</summary>
internal static class VerdictSummary
{
    /// <param name="displaced">A set whose population is far from its share of the frames.</param>
    public static string Of(Evidence evidence, Checklist list, MetastableSet? displaced)
    {
        string causes = string.Join("; ", list.Gravest.Select(objection => objection.Cause));
        string verdict = list.Status switch
        {
            AnalysisStatus.InsufficientData when evidence.IsConstant => $"The data cannot support a model: {causes}.",
            AnalysisStatus.InsufficientData => $"The data cannot support a model. They are too short: {causes}.",
            AnalysisStatus.NoSlowProcess => $"There is no slow process: {causes}.",
            AnalysisStatus.Supported => $"The data support a converged model with {Result(evidence)}.",
            _ => $"The model is tentative: {causes}. {WhatHolds(evidence)}",
        };
        if (displaced is not { FrameShare: { } share })
            return verdict;
        return $"{verdict} The runs are far from the model's equilibrium: set {displaced.Index} has "
            + $"{SamplingChecks.Percent(share)} of the frames, but "
            + $"{SamplingChecks.Percent(displaced.Population)} of the population.";
    }

    private static string Result(Evidence evidence)
    {
        var kinetics = evidence.Kinetics!;
        string sets = kinetics.KeepsSets ? $"{kinetics.SetRows.Length} sets and " : "";
        return $"{sets}a slowest timescale of {Timescale(evidence, 2)}";
    }

    private static string WhatHolds(Evidence evidence)
    {
        if (evidence.Kinetics is not { } kinetics)
            return "It has no slow process.";
        if (kinetics.Leading == 2)
            return $"It has {Result(evidence)}.";
        string Describe(int process) =>
            $"t{process} = {Timescale(evidence, process)}, from "
            + $"{kinetics.Processes.PassagesOf(process).Total:N0} transitions";
        bool IsDetermined(int process) =>
            kinetics.Processes.PassagesOf(process).AreEnough && evidence.RowOf(process) is not null;
        var determined = kinetics.Between.Where(IsDetermined).Select(Describe);
        var others = kinetics.Between.Where(process => !IsDetermined(process)).Select(process => $"t{process}");
        return $"The data do determine {string.Join("; ", determined)}. They do not determine {Phrase.List(others)}.";
    }

    private static string Timescale(Evidence evidence, int process)
    {
        var row = evidence.RowOf(process)!;
        if (double.IsNaN(row.Timescale))
            return "undetermined length";
        string value = ReadableUnit.Estimate(row.Timescale, row.TimeUnit);
        return
            row is { Lower: { } lower, Upper: { } upper } && evidence.Model!.SampleCount >= SamplingChecks.FewestSamples
            ? $"{value} (95% interval {ReadableUnit.Range(lower, upper, row.TimeUnit)})"
            : value;
    }
}
