using System.Text.Json.Nodes;
using static EmmaPS.AnalysisWriter;

namespace EmmaPS;

internal sealed class CountsCodec() : Codec<CountMatrix>("count-matrix")
{
    protected override object? OwnerOf(CountMatrix value) => HiddenModelCodec.Behind(value);

    protected override JsonObject Write(CountMatrix value, AnalysisWriter writer) =>
        new()
        {
            ["states"] = writer.States(value.Index),
            ["lag"] = value.Lag,
            ["timeStep"] = Step(value.Timing),
            ["countMode"] = value.CountMode?.ToString(),
            ["prior"] = value.Prior,
            ["observed"] = writer.Sparse(value.Observed),
            ["neighbors"] = writer.Sparse(value.Neighbours),
            ["sources"] = writer.Links(value.DiscreteTrajectories),
        };

    protected override CountMatrix Read(SavedFields saved)
    {
        var index = saved.States();
        return new CountMatrix(
            index,
            saved.Sparse("observed", index.Count),
            saved.Integer("lag", 1),
            saved.Step(),
            saved.OptionalChoice<CountMode>("countMode"),
            saved.Links<DiscreteTrajectory>("sources"),
            saved.Has("neighbors") ? saved.Positive("prior") : 0,
            saved.Has("neighbors") ? saved.Sparse("neighbors", index.Count) : null
        );
    }
}

internal sealed class MarkovModelCodec() : Codec<MarkovModel>("markov-model")
{
    protected override object? OwnerOf(MarkovModel value) => HiddenModelCodec.Behind(value.Counts);

    protected override Dictionary<string, IReadOnlyList<object>> PartsOf(MarkovModel value) =>
        new() { ["discreteTrajectories"] = value.DiscreteTrajectories };

    protected override JsonObject Write(MarkovModel value, AnalysisWriter writer) =>
        new()
        {
            ["states"] = writer.States(value.Index),
            ["lag"] = value.Lag,
            ["timeStep"] = Step(value.Timing),
            ["estimator"] = value.Estimator?.ToString(),
            ["converged"] = value.Converged,
            ["counts"] = writer.Link(value.Counts),
            ["countFraction"] = value.CountFraction,
            ["chain"] = writer.Chain(value.Chain),
            ["posterior"] = value.Posterior is { } posterior
                ? new JsonObject { ["seed"] = posterior.Seed, ["chains"] = List(posterior.Chains, writer.Chain) }
                : null,
            ["reweighted"] = value.Reweighted is { } frames
                ? List(frames.Labels.Zip(frames.Shares()), run => new JsonObject
                {
                    ["source"] = writer.Link(run.First),
                    ["weights"] = writer.Array(run.Second),
                })
                : null,
        };

    protected override MarkovModel Read(SavedFields saved)
    {
        var (index, counts, posterior) = (
            saved.States(),
            saved.OptionalLink<CountMatrix>("counts"),
            saved.Group("posterior")
        );
        saved.Require(
            counts is null || index.Labels.All(label => counts.Index.PositionOf(label) >= 0),
            "it has states that its counts lack"
        );
        return new MarkovModel(index, saved.Group("chain").Chain(index.Count), saved.Integer("lag", 1), saved.Step())
        {
            Estimator = saved.OptionalChoice<Estimator>("estimator"),
            Converged = saved.Flag("converged"),
            Counts = counts,
            CountFraction = saved.OptionalNumber("countFraction"),
            Posterior = saved.Has("posterior")
                ? new Posterior(
                    [.. posterior.Groups("chains").Select(chain => chain.Chain(index.Count))],
                    posterior.Integer("seed", int.MinValue)
                )
                : null,
            Reweighted = saved.Has("reweighted") ? Reweighted(saved.Groups("reweighted")) : null,
        };
    }

    private static ReweightedFrames Reweighted(SavedFields[] runs)
    {
        var labels = Array.ConvertAll(runs, run => run.Link<DiscreteTrajectory>("source"));
        double[][] weights =
        [
            .. runs.Zip(labels, (run, states) => run.Within("weights", 0, double.MaxValue, states.FrameCount)),
        ];
        return new ReweightedFrames(labels, () => [.. weights.Select(shares => shares.ToArray())]);
    }
}

/// <summary>The question is saved; the committors follow from it and the model.</summary>
internal sealed class FluxCodec() : Codec<ReactiveFlux>("reactive-flux")
{
    protected override JsonObject Write(ReactiveFlux value, AnalysisWriter writer) =>
        new()
        {
            ["model"] = writer.Link(value.Model),
            ["from"] = writer.Array(value.Reaction.Source),
            ["to"] = writer.Array(value.Reaction.Target),
            ["fromSets"] = List(value.Reaction.FromSet),
            ["toSets"] = List(value.Reaction.ToSet),
            ["coarseSets"] = List(value.Sets, set => new JsonObject { ["positions"] = writer.Array(set) }),
            ["confidence"] = value.Confidence,
        };

    protected override ReactiveFlux Read(SavedFields saved)
    {
        var model = saved.Link<MarkovModel>("model");
        int last = model.StateCount - 1;
        StateList? SetNumbers(string name) => saved.Has(name) ? new StateList(saved.Integers(name, 0, last)) : null;
        var reaction = new Reaction(
            saved.Ascending("from", last),
            saved.Ascending("to", last),
            SetNumbers("fromSets"),
            SetNumbers("toSets")
        );
        saved.Require(
            !reaction.Source.Intersect(reaction.Target).Any() && saved.Positive("confidence") < 1,
            "its ends overlap, or its confidence is not below 1"
        );
        int[][]? sets = saved.Has("coarseSets")
            ? [.. saved.Groups("coarseSets").Select(set => set.Ascending("positions", last))]
            : null;
        return new ReactiveFlux(model, reaction, sets, saved.Number("confidence"), saved.Run);
    }
}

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
            ["emissions"] = writer.Dense(value.Emissions),
            ["assigned"] = writer.Labels(value.DiscreteTrajectories),
            ["estimator"] = $"{value.Fit.Estimator}",
            ["logLikelihood"] = Number(value.LogLikelihood),
            ["iterationCount"] = value.IterationCount,
            ["converged"] = value.Converged,
        };

    protected override HiddenMarkovModel Read(SavedFields saved)
    {
        var observed = saved.Link<MarkovModel>("observedModel");
        var emissions = saved.Dense("emissions", null, observed.StateCount);
        int count = emissions.RowCount;
        saved.Require(observed.Counts is not null && count > 0, "it has no counts or no hidden states");
        return new HiddenMarkovModel(
            observed,
            saved.Group("chain").Chain(count),
            saved.Sparse("expectedCounts", count),
            emissions,
            saved.Labels(observed.Counts.DiscreteTrajectories.Select(trajectory => trajectory.FrameCount), count),
            new HiddenFit(
                saved.Choice<Estimator>("estimator"),
                saved.Number("logLikelihood"),
                saved.Integer("iterationCount"),
                saved.Flag("converged")
            )
        );
    }
}
