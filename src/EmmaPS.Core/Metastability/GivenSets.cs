namespace EmmaPS;

/// <summary>Metastable sets from the user's own lists of states.</summary>
internal static class GivenSets
{
    /// <summary>Among named sets, the name of the one that takes the states in no list.</summary>
    private const string RestName = "other";

    /// <param name="lists">State labels, one list per set.</param>
    /// <param name="names">None, or one per list.</param>
    public static MetastableSets Lump(
        MarkovModel model,
        IReadOnlyList<IReadOnlyList<int>> lists,
        SetNames names,
        RunContext run
    )
    {
        RequireDisjoint(lists, names);
        var crisp = new int[model.StateCount];
        Array.Fill(crisp, lists.Count);
        List<int> outside = [];
        foreach (var (set, labels) in lists.Index())
        {
            foreach (int label in labels.Distinct())
            {
                int state = model.Index.PositionOf(label);
                if (state >= 0)
                    crisp[state] = set;
                else
                    outside.Add(label);
            }
        }

        int[] rest = [.. Enumerable.Range(0, model.StateCount).Where(state => crisp[state] == lists.Count)];
        CheckOutside(model, outside, isComplete: rest.Length == 0, run);
        int setCount = rest.Length > 0 ? lists.Count + 1 : lists.Count;
        RequireSets(crisp, setCount, names);
        if (rest.Length > 0)
        {
            names = WithRest(names);
            string share = Phrase.Percent(model.Chain.Population(rest));
            run.Warn(
                $"States that are in none of the sets form the set '{names.Label(lists.Count)}', "
                    + $"with {share} of the population: {Phrase.List(model.Index.LabelsAt(rest))}."
            );
        }

        var memberships = DenseMatrix.Create(model.StateCount, setCount, (state, set) => crisp[state] == set ? 1 : 0);
        return new MetastableSets(model, memberships, crisp, LumpingMethod.Given, names);
    }

    public static void RequireDisjoint(IReadOnlyList<IReadOnlyList<int>> lists, SetNames names)
    {
        Dictionary<int, int> setOf = [];
        foreach (var (set, labels) in lists.Index())
        {
            foreach (int label in labels.Distinct())
            {
                if (setOf.TryAdd(label, set))
                    continue;
                throw EmmaException.Argument(
                    "SetsOverlap",
                    $"State {label} is both in set '{names.Label(setOf[label])}' and in set '{names.Label(set)}'. "
                        + "Give each state to one set."
                );
            }
        }
    }

    /// <summary>
    /// A lumping made on more data lists states that these runs never visit. But where it also leaves states out, an
    /// unknown state is more likely a slip, such as counting from 1.
    /// </summary>
    private static void CheckOutside(MarkovModel model, List<int> outside, bool isComplete, RunContext run)
    {
        if (outside.Count == 0)
            return;
        int[] unknown = [.. outside.Where(label => (model.Counts?.Index.PositionOf(label) ?? -1) < 0)];
        if (unknown.Length > 0 && (model.Counts is null || !isComplete))
        {
            throw EmmaException.NotFound(
                "StateNotFound",
                $"The model has no state {Phrase.List(unknown)}, which -Set lists. "
                    + $"Its states are {Phrase.List(model.States)}."
            );
        }

        run.Warn(
            "These states in -Set are not visited, or not connected to the model's states, "
                + $"and are left out: {Phrase.List(outside)}."
        );
    }

    private static void RequireSets(int[] crisp, int setCount, SetNames names)
    {
        int[] empty = [.. Enumerable.Range(0, setCount).Except(crisp)];
        if (empty.Length > 0)
        {
            throw EmmaException.Argument(
                "InvalidState",
                $"Set '{names.Label(empty[0])}' has no state of the model. Leave it out, or join it to another."
            );
        }

        if (setCount < 2)
        {
            throw EmmaException.Argument(
                "TooFewSets",
                "-Set puts all states into one set. Give a list for each set, as in (0, 1), (2, 3) or @(0), @(1)."
            );
        }
    }

    private static SetNames WithRest(SetNames names)
    {
        if (names.All.Count == 0)
            return names;
        string name = RestName;
        for (int copy = 2; names.All.Contains(name, StringComparer.OrdinalIgnoreCase); copy++)
            name = $"{RestName} {copy}";
        return SetNames.Of([.. names.All, name]);
    }
}
