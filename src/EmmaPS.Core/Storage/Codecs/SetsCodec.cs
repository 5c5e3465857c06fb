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

    public static JsonArray? WriteNames(SetNames names) => names.All.Count > 0 ? List(names.All) : null;

    public static SetNames ReadNames(SavedFields saved, string field)
    {
        string[] names = saved.OptionalTexts(field) ?? [];
        saved.Require(SetNames.Fault(names) is null, $"'{field}' has a name that no set can have");
        return SetNames.Of(names);
    }

    /// <summary>An empty text stands for a missing one.</summary>
    public static JsonObject? WriteWords(MetastableSets sets, RunContext run)
    {
        if (SetDescriptions.Of(sets, run) is not { } words)
            return null;
        static JsonArray? Texts(string?[] texts) => List(texts.Select(text => text ?? ""));
        return new JsonObject { ["sets"] = Texts(words.Sets), ["changes"] = Texts(words.Changes) };
    }

    public static SetWords? ReadWords(SavedFields saved, int setCount)
    {
        if (!saved.Has("descriptions"))
            return null;
        string?[] Texts(string field) =>
            [.. saved.Group("descriptions").Texts(field).Select(text => text.Length > 0 ? text : null)];
        saved.Require(Texts("sets").Length == setCount, "its descriptions are not one per set");
        return new SetWords(Texts("sets"), Texts("changes"));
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
            ["names"] = WriteNames(value.Names),
            ["descriptions"] = WriteWords(value, writer.Run),
            ["memberships"] = writer.Dense(value.Memberships),
            ["setOfState"] = writer.Array(value.SetOf),
        };

    protected override MetastableSets Read(SavedFields saved)
    {
        var model = saved.Link<MarkovModel>("model");
        var memberships = saved.Dense("memberships", model.StateCount, null);
        var method = saved.Choice<LumpingMethod>("method");
        var names = ReadNames(saved, "names");
        saved.Require(
            names.All.Count == 0 || names.All.Count == memberships.ColumnCount,
            "its names are not one per set"
        );
        return new MetastableSets(
            model,
            memberships,
            Crisp(saved, model, memberships.ColumnCount),
            method,
            method == LumpingMethod.Given ? names : null
        )
        {
            Words = ReadWords(saved, memberships.ColumnCount),
        };
    }
}
