namespace EmmaPS;

/// <summary>
/// A model in which every state lies in one refined set, because the states that a new border cuts are split along it.
/// </summary>
internal static class SplitStates
{
    /// <summary>
    /// Counts and estimates as <paramref name="initial"/> did. The largest part of a state keeps its label; the others
    /// get new ones.
    /// </summary>
    /// <returns>The model, and the set of each of its positions.</returns>
    public static (MarkovModel Model, int[] SetOf) Estimate(MetastableSets initial, CellGroups groups, RunContext run)
    {
        var model = initial.Model;
        var counts = initial.Model.Counts!;
        int setCount = initial.SetCount;

        // A part is numbered state × sets + set.
        var sizes = new long[model.StateCount * setCount];
        int[] PartsOf(DiscreteTrajectory trajectory, int[] groupOf)
        {
            int[] states = model.Index.Encode(trajectory.Labels);
            var parts = new int[states.Length];
            for (int t = 0; t < parts.Length; t++)
            {
                parts[t] =
                    states[t] < 0 ? DiscreteTrajectory.Unassigned : states[t] * setCount + groups.SetOf(groupOf[t]);
            }

            return parts;
        }

        int[][] partOfFrame = [.. counts.DiscreteTrajectories.Zip(groups.GroupOfFrame, PartsOf)];
        foreach (int[] parts in partOfFrame)
        {
            foreach (int part in parts)
            {
                if (part >= 0)
                    sizes[part]++;
            }
        }

        int[] labelOf = new int[sizes.Length];
        Dictionary<int, int> setOfLabel = [];
        using var unused = Enumerable
            .Range(0, int.MaxValue)
            .Select(k => (counts.States[^1] + 1 + k) & int.MaxValue)
            .Where(label => counts.Index.PositionOf(label) < 0)
            .GetEnumerator();
        for (int state = 0; state < model.StateCount; state++)
        {
            var visited = Enumerable.Range(state * setCount, setCount).Where(part => sizes[part] > 0);
            var largestFirst = visited.OrderByDescending(part => sizes[part]);
            foreach (var (rank, part) in largestFirst.Index())
            {
                labelOf[part] = rank > 0 && unused.MoveNext() ? unused.Current : model.Index[state];
                setOfLabel[labelOf[part]] = part % setCount;
            }
        }

        var relabelled = counts.DiscreteTrajectories.Zip(partOfFrame, (trajectory, parts) =>
            trajectory.Relabel(Array.ConvertAll(parts, part => part < 0 ? part : labelOf[part]), null)
        );
        var split = Reestimation.FromTrajectories(model, [.. relabelled], model.Lag, run);
        int[] setOf = [.. split.States.Select(label => setOfLabel[label])];
        return setOf.Distinct().Count() == setCount
            ? (split, setOf)
            : throw EmmaException.Input(
                "NotConnected",
                "After the refinement, a set is no longer both entered and left, "
                    + "so no model holds all the sets. Use fewer sets or more data."
            );
    }
}
