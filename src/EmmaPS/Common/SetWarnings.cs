namespace EmmaPS.Commands;

/// <summary>
/// Metastable sets stand both for their model's states and for the sets. These warn where the other one may be meant.
/// </summary>
internal static class SetWarnings
{
    /// <summary>For a cmdlet that has -FromSet beside -From; <paramref name="to"/> is null if it has no -To.</summary>
    public static void WarnOfStateLabels(object input, int[]? from, int[]? to, Action<string> warn)
    {
        if (from is not [var start] || to is { Length: not 1 } || ModelInputs.SetsIfAny(input) is not { } sets)
            return;
        int[] labels = [start, .. to ?? []];
        if (labels.Any(label => label < 0 || label >= sets.SetCount))
            return;

        // Each set of a hidden model is the state with its number, so both readings give one answer.
        if (labels.All(label => sets.Positions[label] is [var only] && sets.Model.Index[only] == label))
            return;
        string advice = to is [var end]
            ? $"-From {start} and -To {end} are states of the model, not metastable sets. "
                + $"For the sets, use -FromSet {start} -ToSet {end}."
            : $"-From {start} is a state of the model, not a metastable set. For the set, use -FromSet {start}.";
        warn(advice + " If you mean states, pipe the input's .Model to avoid this warning.");
    }

    /// <summary>For a cmdlet that estimates anew from the discrete trajectories of its input.</summary>
    public static void WarnOfLumpedStates(this Cmdlet cmdlet, object input)
    {
        if (input is not MetastableSets { DiscreteTrajectories.Count: > 0 } sets)
            return;
        cmdlet.WriteWarning(
            $"The input is metastable sets, so transitions are counted between the {sets.SetCount} sets, "
                + $"not the {sets.Model.StateCount} states of their model. "
                + "That tends to give shorter timescales. Pipe the input's .Model for the states, "
                + "or its .DiscreteTrajectories for the sets without this warning."
        );
    }
}
