using System.Text.Json.Nodes;
using static EmmaPS.AnalysisWriter;

namespace EmmaPS;

/// <summary>The question is saved; the committors follow from it and the model.</summary>
internal sealed class FluxCodec() : Codec<ReactiveFlux>("reactive-flux")
{
    protected override JsonObject Write(ReactiveFlux value, AnalysisWriter writer) =>
        new()
        {
            ["model"] = writer.Link(value.Model),
            ["from"] = writer.Array(value.Reaction.Source),
            ["to"] = writer.Array(value.Reaction.Target),
            ["fromSets"] = List(value.Reaction.FromSet),
            ["toSets"] = List(value.Reaction.ToSet),
            ["setNames"] = SetsCodec.WriteNames(value.Reaction.Names),
            ["coarseSets"] = List(value.Sets, set => new JsonObject { ["positions"] = writer.Array(set) }),
            ["confidence"] = value.Confidence,
        };

    protected override ReactiveFlux Read(SavedFields saved)
    {
        var model = saved.Link<MarkovModel>("model");
        int last = model.StateCount - 1;
        StateList? SetNumbers(string name) => saved.Has(name) ? new StateList(saved.Integers(name, 0, last)) : null;
        var reaction = new Reaction(
            saved.Ascending("from", last),
            saved.Ascending("to", last),
            SetNumbers("fromSets"),
            SetNumbers("toSets")
        )
        {
            Names = SetsCodec.ReadNames(saved, "setNames"),
        };
        saved.Require(
            !reaction.Source.Intersect(reaction.Target).Any() && saved.Positive("confidence") < 1,
            "its ends overlap, or its confidence is not below 1"
        );
        int[][]? sets = saved.Has("coarseSets")
            ? [.. saved.Groups("coarseSets").Select(set => set.Ascending("positions", last))]
            : null;
        return new ReactiveFlux(model, reaction, sets, saved.Number("confidence"), saved.Run);
    }
}
