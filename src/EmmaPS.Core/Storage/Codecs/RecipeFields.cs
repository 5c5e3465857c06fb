using System.Text.Json.Nodes;

namespace EmmaPS;

/// <summary>The options of a Markov model's estimate. Its estimator, prior and samples are saved beside them.</summary>
internal static class RecipeFields
{
    public static JsonObject Write(ModelRecipe recipe, AnalysisWriter writer)
    {
        var options = recipe.Options;
        var fields = new JsonObject
        {
            ["countMode"] = recipe.CountMode?.ToString(),
            ["states"] = options.States is null ? null : writer.Array(options.States.ToArray()),
            ["minimumCount"] = options.MinimumCount,
            ["maximumIteration"] = options.MaximumIteration,
            ["tolerance"] = options.Tolerance,
        };
        if (options.StationaryDistribution is { } given)
        {
            int[] labels = [.. given.Keys.Order()];
            fields["stationaryDistribution"] = new JsonObject
            {
                ["states"] = writer.Array(labels),
                ["weights"] = writer.Array(Array.ConvertAll(labels, label => given[label])),
            };
        }

        return fields;
    }

    public static ModelRecipe Read(SavedFields saved, Estimator estimator, CountMatrix counts, Posterior? posterior)
    {
        var options = new EstimationOptions
        {
            Estimator = estimator,
            States = saved.Has("states") ? saved.Within("states", 0, int.MaxValue) : null,
            MinimumCount = saved.Number("minimumCount"),
            MaximumIteration = saved.OptionalInteger("maximumIteration", least: 1),
            Tolerance = saved.Number("tolerance"),
            StationaryDistribution = saved.Has("stationaryDistribution")
                ? WeightsByLabel(saved.Group("stationaryDistribution"))
                : null,
            SampleCount = posterior?.Chains.Count ?? 0,
            Seed = posterior?.Seed,
        };
        saved.Require(options is { MinimumCount: >= 0, Tolerance: >= 0 }, "its minimum count or tolerance is negative");
        return new ModelRecipe(saved.OptionalChoice<CountMode>("countMode"), counts.Prior, options);
    }

    private static Dictionary<int, double> WeightsByLabel(SavedFields saved)
    {
        int[] labels = saved.Ascending("states");
        return labels.Zip(saved.Vector<double>("weights", labels.Length)).ToDictionary();
    }
}
