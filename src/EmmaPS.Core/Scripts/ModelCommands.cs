using static EmmaPS.CommandText;

namespace EmmaPS;

/// <summary>The commands that make a model and its sets again, from what they recorded.</summary>
internal static class ModelCommands
{
    /// <param name="lag">A number of frames, or code that gives one.</param>
    public static string Estimate(ModelRecipe recipe, object lag) =>
        Of("New-MarkovModel", [("Lag", lag), .. SharedOptions(recipe), .. SingleModelOptions(recipe.Options)]);

    /// <summary>A pipeline that gives the timescales at each lag.</summary>
    public static string Scan(Code states, ModelRecipe recipe, int[] lags)
    {
        if (SingleModelOptions(recipe.Options).All(option => option.Value is null))
            return $"{states} | {Of("Get-ImpliedTimescale", [("Lag", lags), .. SharedOptions(recipe)])}";
        string estimate = Estimate(recipe, new Code("$_"));
        return $"{Literal(lags)} | ForEach-Object {{ {states} | {estimate} | Get-ImpliedTimescale }}";
    }

    /// <summary>Null for sets that no command makes from their model alone.</summary>
    public static string? Lump(MetastableSets sets) =>
        sets.Method switch
        {
            LumpingMethod.RobustPcca => Of("Invoke-Pcca", ("SetCount", sets.SetCount)),
            LumpingMethod.SignPcca => Of("Invoke-Pcca", ("SetCount", sets.SetCount), ("Method", PccaMethod.Sign)),
            LumpingMethod.Mpp when sets is MppSets mpp => Of(
                "Invoke-Mpp",
                ("MinimumMetastability", mpp.MinimumMetastability),
                ("MinimumPopulation", mpp.MinimumPopulation)
            ),
            LumpingMethod.Given => Of(
                "New-MetastableSet",
                ("Set", StateLists(sets)),
                ("Name", sets.Names.All.Count > 0 ? sets.Names.All : null)
            ),
            _ => null,
        };

    private static Code StateLists(MetastableSets sets)
    {
        var lists = sets.Positions.Select(states => $"@({Literal(sets.Model.Index.LabelsAt(states))})");
        return new Code(string.Join(", ", lists));
    }

    /// <summary>The options that New-MarkovModel and Get-ImpliedTimescale both take.</summary>
    private static (string Name, object? Value)[] SharedOptions(ModelRecipe recipe)
    {
        var options = recipe.Options;
        return
        [
            ("CountMode", recipe.CountMode),
            ("Prior", Unless(0, recipe.Prior)),
            ("Estimator", Unless(Estimator.Reversible, options.Estimator)),
            ("State", options.States),
            ("MinimumCount", Unless(0, options.MinimumCount)),
            ("SampleCount", Unless(0, options.SampleCount)),
            ("Seed", options.Seed),
        ];
    }

    /// <summary>The options that only New-MarkovModel takes.</summary>
    private static (string Name, object? Value)[] SingleModelOptions(EstimationOptions options) =>
        [
            ("StationaryDistribution", options.StationaryDistribution is { } given ? Hashtable(given) : null),
            ("MaximumIteration", options.MaximumIteration),
            ("Tolerance", Unless(ModelRecipe.Default.Options.Tolerance, options.Tolerance)),
        ];

    private static Code Hashtable(IReadOnlyDictionary<int, double> weights)
    {
        var entries = weights
            .OrderBy(entry => entry.Key)
            .Select(entry => $"{Literal(entry.Key)} = {Literal(entry.Value)}");
        return new Code($"@{{ {string.Join("; ", entries)} }}");
    }
}
