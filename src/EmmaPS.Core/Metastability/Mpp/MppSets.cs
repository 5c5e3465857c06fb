using System.Collections.ObjectModel;

namespace EmmaPS;

/// <summary>Metastable sets from the most probable path method, with the tree that they were cut from.</summary>
public sealed class MppSets : MetastableSets
{
    internal MppSets(
        MarkovModel model,
        int[] crisp,
        BranchMerge[] merges,
        double minimumMetastability,
        double minimumPopulation
    )
        : base(
            model,
            DenseMatrix.Create(model.StateCount, crisp.Max() + 1, (state, set) => crisp[state] == set ? 1 : 0),
            crisp,
            LumpingMethod.Mpp
        )
    {
        Merges = merges;
        MinimumMetastability = minimumMetastability;
        MinimumPopulation = minimumPopulation;
    }

    public double MinimumMetastability { get; }

    public double MinimumPopulation { get; }

    /// <summary>One row per state, in the order of the merges. The root is last.</summary>
    public ReadOnlyCollection<MppMerge> MergeTree => field ??= TreeRows().ToArray().AsReadOnly();

    internal BranchMerge[] Merges { get; }

    private IEnumerable<MppMerge> TreeRows()
    {
        double[] own = Model.Chain.Stationary;
        double[] ofBranch = [.. own];
        MppMerge Row(int state, int? step, int? parent, double? level) =>
            new(Model.Index[state], SetOf[state], own[state], step, parent, level, ofBranch[state]);
        foreach (var (step, merge) in Merges.Index())
        {
            yield return Row(merge.Branch, step, Model.Index[merge.Into], merge.Level);
            ofBranch[merge.Into] += ofBranch[merge.Branch];
        }

        yield return Row(Merges[^1].Into, null, null, null);
    }
}

/// <summary>One state, and where the branch that it heads merges into another. The root has no merge.</summary>
/// <param name="Population">Of the state alone.</param>
/// <param name="Step">The place of the merge among all, counted from 0.</param>
/// <param name="Parent">The state at the head of the branch that it joins.</param>
/// <param name="MergeLevel">The metastability that was asked for, and that the branch did not have.</param>
/// <param name="BranchPopulation">Of the state and all that had merged into it.</param>
public sealed record MppMerge(
    int State,
    int Set,
    double Population,
    int? Step,
    int? Parent,
    double? MergeLevel,
    double BranchPopulation
);
