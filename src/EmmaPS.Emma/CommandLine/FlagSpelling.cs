namespace EmmaPS.Emma;

/// <summary>How the commands write the options that the core's messages name.</summary>
internal static class FlagSpelling
{
    private static readonly Dictionary<Option, string> Commands = new()
    {
        [Option.ConnectedSets] = "mm_connectivity",
        [Option.ImpliedTimescales] = "mm_timescales",
    };

    /// <summary>The name of a flag, and its value if the option is one choice among several.</summary>
    private static readonly Dictionary<Option, (string Name, string Value)> Flags = new()
    {
        [Option.EffectiveCounts] = ("sampling", "effective"),
        [Option.EuclideanMetric] = ("metric", "euclidean"),
        [Option.MaximumIteration] = ("maxiterations", ""),
        [Option.MaximumLag] = ("maxlag", ""),
        [Option.SampleCount] = ("nsamples", ""),
        [Option.State] = ("restrictToStates", ""),
        [Option.Stride] = ("stride", ""),
        [Option.TimeColumn] = ("timecolumn", ""),
    };

    /// <summary>Null unless the option is another command, or a flag that this command has.</summary>
    public static string? Spell(this Command command, Option option)
    {
        if (!Flags.TryGetValue(option, out var wanted))
            return Commands.GetValueOrDefault(option);
        var flag = command.Flags.FirstOrDefault(known => known.Name == wanted.Name);
        return flag is null ? null : $"{flag} {wanted.Value}".TrimEnd();
    }
}
