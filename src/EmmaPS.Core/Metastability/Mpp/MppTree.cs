namespace EmmaPS;

/// <summary>One merge of two branches, each named by the position of the state at its head.</summary>
/// <param name="Percent">The metastability that was asked for when they merged, in hundredths.</param>
internal readonly record struct BranchMerge(int Branch, int Into, int Percent)
{
    public double Level => (double)Percent / MppTree.LevelCount;
}

/// <summary>
/// The tree of the most probable path method (Jain and Stock 2012). The metastability q that a branch must have rises
/// from 0.01 to 1, and a branch with Tᵢᵢ below q merges along its likeliest transitions.
/// </summary>
internal sealed class MppTree
{
    /// <summary>The published steps of 0.01.</summary>
    public const int LevelCount = 100;

    /// <summary>A Tᵢᵢ of 0.9 meets the level 0.9, however its sum was rounded.</summary>
    private const double Rounding = 1e-12;

    private readonly List<BranchMerge> merges = [];

    /// <summary>Between the branches that are left.</summary>
    private SparseMatrix flows;

    private double[] populations;

    /// <summary>The state at the head of each branch.</summary>
    private int[] heads;

    /// <summary>1 − Tᵢᵢ, summed from the ways out so that a small one keeps its digits.</summary>
    private double[] leaving = [];

    private int[] likeliest = [];

    private MppTree(SparseMatrix flows, double[] populations)
    {
        this.flows = flows;
        this.populations = populations;
        heads = [.. Enumerable.Range(0, flows.Size)];
        FindExits();
    }

    /// <summary>The merges in their order; one fewer than there are states.</summary>
    /// <param name="flows">Counts or equilibrium flows between connected states.</param>
    public static BranchMerge[] Grow(SparseMatrix flows, double[] populations, RunContext run)
    {
        var tree = new MppTree(flows, populations);
        using var progress = run.Begin("Merging states", flows.Size - 1);
        for (int percent = 1; percent <= LevelCount; percent++)
        {
            int merged;
            do
            {
                merged = tree.MergeUnstable(percent, run);
                progress.Advance(merged);
            } while (merged > 0);
        }

        return [.. tree.merges];
    }

    /// <summary>One round, in which all branches below the level merge. Returns how many did.</summary>
    private int MergeUnstable(int percent, RunContext run)
    {
        double mostLeaving = (1 + Rounding) * (LevelCount - percent) / LevelCount;
        bool[] isStable = Array.ConvertAll(leaving, share => share <= mostLeaving);
        var targets = new int[heads.Length];
        var visitedFrom = new int[heads.Length];
        Array.Fill(visitedFrom, -1);
        for (int branch = 0; branch < targets.Length; branch++)
        {
            run.ThrowIfCancelled();
            targets[branch] = Target(branch, isStable, visitedFrom);
        }

        // The smallest go first, so that large branches meet near the root.
        var moving = Enumerable.Range(0, targets.Length).Where(branch => targets[branch] != branch).ToList();
        foreach (int branch in moving.OrderBy(branch => populations[branch]))
            merges.Add(new BranchMerge(heads[branch], heads[targets[branch]], percent));
        if (moving.Count > 0)
            Contract(targets);
        return moving.Count;
    }

    /// <summary>
    /// The stable branch at which the most probable path ends, or else the most populated branch of a path that runs
    /// into a loop. Either is its own target.
    /// </summary>
    private int Target(int start, bool[] isStable, int[] visitedFrom)
    {
        int deepest = start;
        for (int branch = start; visitedFrom[branch] != start; branch = likeliest[branch])
        {
            if (isStable[branch])
                return branch;
            visitedFrom[branch] = start;
            bool winsTie = populations[branch] == populations[deepest] && branch < deepest;
            if (populations[branch] > populations[deepest] || winsTie)
                deepest = branch;
        }

        return deepest;
    }

    private void Contract(int[] targets)
    {
        int[] kept = [.. targets.Distinct().Order()];
        int[] groupOf = Array.ConvertAll(targets, target => Array.BinarySearch(kept, target));
        var summed = new double[kept.Length];
        for (int branch = 0; branch < groupOf.Length; branch++)
            summed[groupOf[branch]] += populations[branch];
        populations = summed;
        heads = Array.ConvertAll(kept, branch => heads[branch]);
        flows = flows.Lump(groupOf, kept.Length);
        FindExits();
    }

    private void FindExits()
    {
        leaving = new double[flows.Size];
        likeliest = new int[flows.Size];
        for (int branch = 0; branch < flows.Size; branch++)
        {
            var others = flows.ColumnsOf(branch);
            var values = flows.ValuesOf(branch);
            double outflow = 0;
            double largest = 0;
            for (int k = 0; k < others.Length; k++)
            {
                if (others[k] == branch)
                    continue;
                outflow += values[k];
                if (values[k] > largest)
                {
                    largest = values[k];
                    likeliest[branch] = others[k];
                }
            }

            leaving[branch] = outflow / (outflow + flows[branch, branch]);
        }
    }
}
