using System.Text.Json.Nodes;
using static EmmaPS.AnalysisWriter;

namespace EmmaPS;

internal sealed class MarkovModelCodec() : Codec<MarkovModel>("markov-model")
{
    protected override object? OwnerOf(MarkovModel value) => HiddenModelCodec.Behind(value.Counts);

    protected override Dictionary<string, IReadOnlyList<object>> PartsOf(MarkovModel value) =>
        new() { ["discreteTrajectories"] = value.DiscreteTrajectories };

    protected override JsonObject Write(MarkovModel value, AnalysisWriter writer) =>
        new()
        {
            ["states"] = writer.States(value.Index),
            ["stateNames"] = SetsCodec.WriteNames(value.StateNames),
            ["lag"] = value.Lag,
            ["timeStep"] = Step(value.Timing),
            ["estimator"] = value.Estimator?.ToString(),
            ["converged"] = value.Converged,
            ["fromMemoryModel"] = value.IsFromMemoryModel ? true : null,
            ["counts"] = writer.Link(value.Counts),
            ["countFraction"] = value.CountFraction,
            ["chain"] = writer.Chain(value.Chain),
            ["options"] = value.Recipe is null ? null : RecipeFields.Write(value.Recipe, writer),
            ["posterior"] = value.Posterior is null ? null : WritePosterior(value.Posterior, writer),
            ["reweighted"] = value.Reweighted is null ? null : WriteReweighted(value.Reweighted, writer),
        };

    protected override MarkovModel Read(SavedFields saved)
    {
        var index = saved.States();
        var counts = saved.OptionalLink<CountMatrix>("counts");
        bool countsCoverStates = counts is null || index.Labels.All(label => counts.Index.PositionOf(label) >= 0);
        saved.Require(countsCoverStates, "it has states that its counts lack");
        var posterior = saved.Has("posterior") ? ReadPosterior(saved.Group("posterior"), index.Count) : null;
        ModelRecipe? recipe = null;
        if (saved.Has("options"))
        {
            saved.Require(counts is not null, "it has the options of an estimate, but no counts");
            recipe = RecipeFields.Read(saved.Group("options"), saved.Choice<Estimator>("estimator"), counts, posterior);
        }

        return new MarkovModel(index, saved.Group("chain").Chain(index.Count), saved.Integer("lag", 1), saved.Step())
        {
            Estimator = saved.OptionalChoice<Estimator>("estimator"),
            Converged = saved.Flag("converged"),
            IsFromMemoryModel = saved.Has("fromMemoryModel") && saved.Flag("fromMemoryModel"),
            StateNames = SetsCodec.ReadNames(saved, "stateNames"),
            Counts = counts,
            CountFraction = saved.OptionalNumber("countFraction"),
            Recipe = recipe,
            Posterior = posterior,
            Reweighted = saved.Has("reweighted") ? ReadReweighted(saved.Groups("reweighted")) : null,
        };
    }

    private static JsonObject WritePosterior(Posterior posterior, AnalysisWriter writer) =>
        new() { ["seed"] = posterior.Seed, ["chains"] = List(posterior.Chains, writer.Chain) };

    private static Posterior ReadPosterior(SavedFields saved, int stateCount)
    {
        MarkovChain[] chains = [.. saved.Groups("chains").Select(chain => chain.Chain(stateCount))];
        return new Posterior(chains, saved.Integer("seed", int.MinValue));
    }

    private static JsonArray? WriteReweighted(ReweightedFrames frames, AnalysisWriter writer) =>
        List(frames.Labels.Zip(frames.Shares()), run => new JsonObject
        {
            ["source"] = writer.Link(run.First),
            ["weights"] = writer.Array(run.Second),
        });

    private static ReweightedFrames ReadReweighted(SavedFields[] runs)
    {
        var labels = Array.ConvertAll(runs, run => run.Link<DiscreteTrajectory>("source"));
        double[][] weights =
        [
            .. runs.Zip(labels, (run, states) => run.Within("weights", 0, double.MaxValue, states.FrameCount)),
        ];
        return new ReweightedFrames(labels, () => [.. weights.Select(shares => shares.ToArray())]);
    }
}
