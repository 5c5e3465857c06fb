namespace EmmaPS;

/// <summary>Cuts the tree of <see cref="MppTree"/> into sets, after Nagel, Sartore and Stock (2023).</summary>
internal static class Mpp
{
    /// <summary>A set is more likely than not to outlast one lag. It is the published choice.</summary>
    public const double DefaultMetastability = 0.5;

    /// <summary>The published choice.</summary>
    public const double DefaultPopulation = 0.005;

    /// <summary>A population of 0.25 meets the minimum 0.25, however its sum was rounded.</summary>
    private const double Rounding = 1e-12;

    public static MppSets Lump(MarkovModel model, double leastMetastability, double leastPopulation, RunContext run) =>
        TryLump(model, leastMetastability, leastPopulation, run)
        ?? throw EmmaException.Input(
            "NotMetastable",
            $"MPP puts the model's {Phrase.Count(model.StateCount, "state")} into one set: no two branches have both "
                + $"a metastability of {leastMetastability} and a population of {leastPopulation}. "
                + "Lower -MinimumMetastability or -MinimumPopulation, or use a shorter lag."
        );

    /// <summary>Null if all states form one set.</summary>
    public static MppSets? TryLump(MarkovModel model, double leastMetastability, double leastPopulation, RunContext run)
    {
        if (model.StateCount < 2)
            return null;
        var flows = FlowsOf(model);
        var merges = MppTree.Grow(flows, model.Chain.Stationary, run);
        var root = Cut(merges, model.Chain.Stationary, leastMetastability, leastPopulation);
        if (root.Sets.Count < 2)
            return null;
        run.Note(
            $"{root.Sets.Count} sets; {Phrase.Count(root.Strays.Count, "stray branch", "stray branches")} "
                + "joined their likeliest set."
        );
        return new MppSets(model, JoinStrays(root, flows, run), merges, leastMetastability, leastPopulation);
    }

    /// <summary>
    /// The method is defined on the counts. Detailed balance would reorder the nearly equal exits of rare states, and
    /// each changed path moves a whole branch.
    /// </summary>
    private static SparseMatrix FlowsOf(MarkovModel model)
    {
        bool hasGivenPopulations =
            model.Reweighted is not null || model.Recipe?.Options.StationaryDistribution is not null;
        if (model is not { Counts: { } counts, Estimator: not null, IsSample: false } || hasGivenPopulations)
            return model.Chain.Flows();

        // An estimator that symmetrizes also links states whose counts lead only one way.
        var counted = model.Index.Reindex(counts.Matrix, counts.Index);
        return Connectivity.Sets(counted).Count == 1 ? counted : model.Chain.Flows();
    }

    /// <summary>Follows the merges up to the root, and keeps apart the branches that qualify as sets.</summary>
    private static Branch Cut(
        BranchMerge[] merges,
        double[] populations,
        double leastMetastability,
        double leastPopulation
    )
    {
        Branch[] branches = [.. populations.Select((population, state) => new Branch(state, population))];
        foreach (var merge in merges)
        {
            var larger = branches[merge.Into];
            var smaller = branches[merge.Branch];
            if (smaller.Population > larger.Population)
                (larger, smaller) = (smaller, larger);

            bool isPopulated = smaller.Population >= leastPopulation * (1 - Rounding);
            if (isPopulated && merge.Level > leastMetastability)
            {
                larger.Sets.AddRange(smaller.Sets);
                larger.Strays.AddRange(smaller.Strays);
            }
            else if (larger.Sets.Count > 1)
            {
                larger.Strays.Add(smaller.Sets.Single());
            }
            else
            {
                larger.Sets[0].AddRange(smaller.Sets.Single());
            }

            larger.Population += smaller.Population;
            branches[merge.Into] = larger;
        }

        return branches[merges[^1].Into];
    }

    /// <summary>The set of each state. A stray that leads only to other strays waits until those have joined.</summary>
    private static int[] JoinStrays(Branch root, SparseMatrix flows, RunContext run)
    {
        int setCount = root.Sets.Count;
        var groupOf = new int[flows.Size];
        foreach (var (group, states) in root.Sets.Concat(root.Strays).Index())
            states.ForEach(state => groupOf[state] = group);

        int groupCount = setCount + root.Strays.Count;
        while (groupOf.Max() >= setCount)
        {
            run.ThrowIfCancelled();
            int[] joins = [.. Enumerable.Range(0, groupCount)];
            var exits = flows
                .Lump(groupOf, groupCount)
                .Entries()
                .Where(flow => flow.Row >= setCount && flow.Column < setCount);
            foreach (var stray in exits.GroupBy(flow => flow.Row))
                joins[stray.Key] = stray.MaxBy(flow => flow.Value).Column;
            groupOf = Array.ConvertAll(groupOf, group => joins[group]);
        }

        return groupOf;
    }

    /// <summary>The states under one node of the tree, as the sets and strays that they would be cut into.</summary>
    private sealed class Branch(int state, double population)
    {
        public List<List<int>> Sets { get; } = [new() { state }];

        /// <summary>Branches too small for a set, which merged into several sets at once.</summary>
        public List<List<int>> Strays { get; } = [];

        public double Population { get; set; } = population;
    }
}
