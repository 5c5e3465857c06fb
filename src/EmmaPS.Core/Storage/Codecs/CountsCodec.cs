using System.Text.Json.Nodes;
using static EmmaPS.AnalysisWriter;

namespace EmmaPS;

internal sealed class CountsCodec() : Codec<CountMatrix>("count-matrix")
{
    protected override object? OwnerOf(CountMatrix value) => HiddenModelCodec.Behind(value);

    protected override JsonObject Write(CountMatrix value, AnalysisWriter writer) =>
        new()
        {
            ["states"] = writer.States(value.Index),
            ["lag"] = value.Lag,
            ["timeStep"] = Step(value.Timing),
            ["countMode"] = value.CountMode?.ToString(),
            ["prior"] = value.Prior,
            ["observed"] = writer.Sparse(value.Observed),
            ["neighbors"] = writer.Sparse(value.Neighbours),
            ["sources"] = writer.Links(value.DiscreteTrajectories),
        };

    protected override CountMatrix Read(SavedFields saved)
    {
        var index = saved.States();
        return new CountMatrix(
            index,
            saved.Sparse("observed", index.Count),
            saved.Integer("lag", 1),
            saved.Step(),
            saved.OptionalChoice<CountMode>("countMode"),
            saved.Links<DiscreteTrajectory>("sources"),
            saved.Has("neighbors") ? saved.Positive("prior") : 0,
            saved.Has("neighbors") ? saved.Sparse("neighbors", index.Count) : null
        );
    }
}
