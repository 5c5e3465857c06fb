using System.Text.Json.Nodes;

namespace EmmaPS;

internal sealed class MppSetsCodec() : Codec<MppSets>("mpp-sets")
{
    protected override Dictionary<string, IReadOnlyList<object>> PartsOf(MppSets value) =>
        new() { ["discreteTrajectories"] = value.DiscreteTrajectories };

    protected override JsonObject Write(MppSets value, AnalysisWriter writer) =>
        new()
        {
            ["model"] = writer.Link(value.Model),
            ["setOfState"] = writer.Array(value.SetOf),
            ["descriptions"] = SetsCodec.WriteWords(value, writer.Run),
            ["minimumMetastability"] = value.MinimumMetastability,
            ["minimumPopulation"] = value.MinimumPopulation,
            ["branches"] = writer.Array(Array.ConvertAll(value.Merges, merge => merge.Branch)),
            ["parents"] = writer.Array(Array.ConvertAll(value.Merges, merge => merge.Into)),
            ["levels"] = writer.Array(Array.ConvertAll(value.Merges, merge => merge.Percent)),
        };

    protected override MppSets Read(SavedFields saved)
    {
        var model = saved.Link<MarkovModel>("model");
        int setCount = saved.Vector<int>("setOfState").Distinct().Count();
        saved.Require(setCount > 1, "it has fewer than two sets");
        return new MppSets(
            model,
            SetsCodec.Crisp(saved, model, setCount),
            ReadMerges(saved, model.StateCount),
            saved.Number("minimumMetastability"),
            saved.Number("minimumPopulation")
        )
        {
            Words = SetsCodec.ReadWords(saved, setCount),
        };
    }

    private static BranchMerge[] ReadMerges(SavedFields saved, int stateCount)
    {
        int last = stateCount - 1;
        int[] branches = saved.Within("branches", 0, last, last);
        int[] parents = saved.Within("parents", 0, last, last);
        int[] levels = saved.Within("levels", 1, MppTree.LevelCount, last);
        HashSet<int> merged = [];
        foreach (var (branch, parent) in branches.Zip(parents))
            saved.Require(merged.Add(branch) && !merged.Contains(parent), "its merges do not form a tree");
        return [.. branches.Select((branch, step) => new BranchMerge(branch, parents[step], levels[step]))];
    }
}
