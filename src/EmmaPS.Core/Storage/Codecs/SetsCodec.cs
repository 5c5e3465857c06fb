using System.Text.Json.Nodes;
using static EmmaPS.AnalysisWriter;

namespace EmmaPS;

internal sealed class SetsCodec() : Codec<MetastableSets>("metastable-sets")
{
    /// <summary>The set of each state; every set has one.</summary>
    public static int[] Crisp(SavedFields saved, MarkovModel model, int setCount)
    {
        int[] crisp = saved.Within("setOfState", 0, setCount - 1, model.StateCount);
        saved.Require(crisp.Distinct().Count() == setCount, "one of its sets is empty");
        return crisp;
    }

    /// <summary>A derived type has a codec of its own, or it would lose what it adds.</summary>
    protected override bool Handles(MetastableSets value) => value.GetType() == typeof(MetastableSets);

    protected override object? OwnerOf(MetastableSets value) => HiddenModelCodec.Behind(value.Model.Counts);

    protected override Dictionary<string, IReadOnlyList<object>> PartsOf(MetastableSets value) =>
        new() { ["discreteTrajectories"] = value.DiscreteTrajectories };

    protected override JsonObject Write(MetastableSets value, AnalysisWriter writer) =>
        new()
        {
            ["model"] = writer.Link(value.Model),
            ["method"] = $"{value.Method}",
            ["memberships"] = writer.Dense(value.Memberships),
            ["setOfState"] = writer.Array(value.SetOf),
        };

    protected override MetastableSets Read(SavedFields saved)
    {
        var model = saved.Link<MarkovModel>("model");
        var memberships = saved.Dense("memberships", model.StateCount, null);
        return new MetastableSets(
            model,
            memberships,
            Crisp(saved, model, memberships.ColumnCount),
            saved.Choice<LumpingMethod>("method")
        );
    }
}
