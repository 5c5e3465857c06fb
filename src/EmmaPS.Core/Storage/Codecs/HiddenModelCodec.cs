using System.Text.Json.Nodes;
using static EmmaPS.AnalysisWriter;

namespace EmmaPS;

internal sealed class HiddenModelCodec() : Codec<HiddenMarkovModel>("hidden-markov-model")
{
    /// <summary>The hidden model whose paths these are the counts of, if there is one.</summary>
    public static HiddenMarkovModel? Behind(CountMatrix? counts) =>
        counts?.DiscreteTrajectories.FirstOrDefault()?.Producer as HiddenMarkovModel;

    protected override Dictionary<string, IReadOnlyList<object>> PartsOf(HiddenMarkovModel value) =>
        new()
        {
            ["discreteTrajectories"] = value.DiscreteTrajectories,
            ["counts"] = [value.Model.Counts!],
            ["model"] = [value.Model],
            ["sets"] = [((ISetsSource)value).MetastableSets],
        };

    protected override JsonObject Write(HiddenMarkovModel value, AnalysisWriter writer) =>
        new()
        {
            ["observedModel"] = writer.Link(value.ObservedModel),
            ["chain"] = writer.Chain(value.Model.Chain),
            ["expectedCounts"] = writer.Sparse(value.Model.Counts!.Observed),
            ["emissions"] = writer.Dense(value.Tables.Emissions),
            ["assigned"] = writer.Labels(value.DiscreteTrajectories),
            ["estimator"] = $"{value.Fit.Estimator}",
            ["logLikelihood"] = Number(value.LogLikelihood),
            ["iterationCount"] = value.IterationCount,
            ["converged"] = value.Converged,
            ["samples"] = value.Samples is null ? null : WriteSamples(value.Samples, writer),
        };

    protected override HiddenMarkovModel Read(SavedFields saved)
    {
        var observed = saved.Link<MarkovModel>("observedModel");
        var emissions = saved.Dense("emissions", null, observed.StateCount);
        int count = emissions.RowCount;
        saved.Require(observed.Counts is not null && count > 0, "it has no counts or no hidden states");
        return new HiddenMarkovModel(
            observed,
            new HiddenTables(saved.Group("chain").Chain(count), emissions),
            saved.Sparse("expectedCounts", count),
            saved.Labels(observed.Counts.DiscreteTrajectories.Select(trajectory => trajectory.FrameCount), count),
            new HiddenFit(
                saved.Choice<Estimator>("estimator"),
                saved.Number("logLikelihood"),
                saved.Integer("iterationCount"),
                saved.Flag("converged")
            ),
            saved.Has("samples") ? ReadSamples(saved.Group("samples"), count, observed.StateCount) : null
        );
    }

    private static JsonObject WriteSamples(HiddenSamples samples, AnalysisWriter writer) =>
        new()
        {
            ["seed"] = samples.Seed,
            ["models"] = List(samples.Tables, sample => new JsonObject
            {
                ["chain"] = writer.Chain(sample.Chain),
                ["emissions"] = writer.Dense(sample.Emissions),
            }),
        };

    private static HiddenSamples ReadSamples(SavedFields saved, int hiddenCount, int observedCount)
    {
        HiddenTables ReadOne(SavedFields sample) =>
            new(sample.Group("chain").Chain(hiddenCount), sample.Dense("emissions", hiddenCount, observedCount));
        return new HiddenSamples(
            Array.ConvertAll(saved.Groups("models"), ReadOne),
            saved.Integer("seed", int.MinValue)
        );
    }
}
