namespace EmmaPS;

/// <summary>
/// Dynamical coring (Jain and Stock 2014): a trajectory enters a state only by staying there for a minimum number of
/// frames. Shorter visits count as part of the stay before them.
/// </summary>
/// <param name="Residence">The minimum stay in any state; a bare number counts frames.</param>
/// <param name="StateResidence">Replaces it for some states.</param>
/// <param name="Iterative">
/// Cores with 2, 3, and so on up to the minimum, so that flickers inside a visit do not cancel it.
/// </param>
internal sealed record Coring(TimeValue? Residence, IReadOnlyDictionary<int, TimeValue> StateResidence, bool Iterative)
{
    public DiscreteTrajectory[] Apply(IReadOnlyList<DiscreteTrajectory> trajectories, RunContext run)
    {
        var timing = DiscreteTrajectory.SharedTiming(trajectories);
        var states = StateIndex.Visited(trajectories);
        var unknown = StateResidence.Keys.Where(label => states.PositionOf(label) < 0).Order().ToList();
        if (unknown.Count > 0)
        {
            throw EmmaException.NotFound(
                "StateNotFound",
                $"-StateResidenceTime names states that are not in the data: {Phrase.List(unknown)}."
            );
        }

        int ShortestStay(int label)
        {
            var time = StateResidence.GetValueOrDefault(label) ?? Residence;
            return time is null ? 1 : timing.ToFrames(time, "residence time");
        }

        var minimum = states.Labels.ToDictionary(label => label, ShortestStay);
        var cored = run.Map("Coring", trajectories.Count, i =>
            trajectories[i].Relabel(Core(trajectories[i].Labels, minimum, run), trajectories[i].Producer)
        );

        var left = StateIndex.Visited(cored);
        if (left.Count == 0)
        {
            throw EmmaException.Argument(
                "ResidenceTooLong",
                "No stay in any state lasts as long as the residence time, so no frame would be left. "
                    + "Use a shorter one."
            );
        }

        if (left.Count < states.Count)
        {
            run.Warn(
                "No stay in these states lasts as long as the residence time, so they are gone: "
                    + $"{Phrase.List(states.Labels.Except(left.Labels))}."
            );
        }

        var changed = trajectories
            .Zip(cored)
            .SelectMany(pair => pair.First.Labels.Zip(pair.Second.Labels))
            .Where(frame => frame.First != frame.Second)
            .CountBy(frame => frame.Second < 0)
            .ToDictionary();
        run.Note(
            $"{Phrase.Count(changed.GetValueOrDefault(false), "frame")} went to the state before them, "
                + $"and {changed.GetValueOrDefault(true):N0} with no such state are unassigned."
        );
        return cored;
    }

    private static void Append(List<(int Label, int Length)> stays, int label, int length)
    {
        if (stays.Count > 0 && stays[^1].Label == label)
            stays[^1] = (label, stays[^1].Length + length);
        else
            stays.Add((label, length));
    }

    private int[] Core(int[] labels, Dictionary<int, int> minimum, RunContext run)
    {
        List<(int Label, int Length)> stays = [];
        foreach (int label in labels)
            Append(stays, label, 1);
        bool IsShort((int Label, int Length) stay) => stay.Label >= 0 && stay.Length < minimum[stay.Label];
        while (stays.Any(IsShort))
        {
            run.ThrowIfCancelled();
            int longest = Iterative ? stays.Where(IsShort).Min(stay => stay.Length) : int.MaxValue;
            List<(int Label, int Length)> merged = [];
            foreach (var stay in stays)
            {
                bool isAbsorbed = IsShort(stay) && stay.Length <= longest;
                int previous = merged.Count > 0 ? merged[^1].Label : DiscreteTrajectory.Unassigned;
                Append(merged, isAbsorbed ? previous : stay.Label, stay.Length);
            }

            stays = merged;
        }

        var cored = new int[labels.Length];
        int start = 0;
        foreach (var (label, length) in stays)
        {
            cored.AsSpan(start, length).Fill(label);
            start += length;
        }

        return cored;
    }
}
