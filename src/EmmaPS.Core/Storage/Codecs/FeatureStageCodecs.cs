using System.Text.Json.Nodes;

namespace EmmaPS;

internal sealed class SelectedCodec() : Codec<Trajectory>("selected-trajectory")
{
    protected override bool Handles(Trajectory value) => value.Frames is SelectedFrames;

    protected override JsonObject Write(Trajectory value, AnalysisWriter writer) =>
        new()
        {
            ["source"] = writer.Link(value.Source),
            ["keptColumns"] = AnalysisWriter.List(((SelectedFrames)value.Frames).Kept),
        };

    protected override Trajectory Read(SavedFields saved)
    {
        var source = saved.Link<Trajectory>("source");
        int[] kept = saved.Integers("keptColumns", 0, source.Dimension - 1);
        saved.Require(kept.Length > 0, "it keeps no column");
        return FeatureSelection.Keep([source], kept)[0];
    }
}

internal sealed class JoinedCodec() : Codec<Trajectory>("joined-trajectory")
{
    protected override bool Handles(Trajectory value) => value.Frames is JoinedColumns;

    protected override JsonObject Write(Trajectory value, AnalysisWriter writer) =>
        new() { ["source"] = writer.Link(value.Source), ["with"] = writer.Link(((JoinedColumns)value.Frames).Other) };

    protected override Trajectory Read(SavedFields saved)
    {
        var source = saved.Link<Trajectory>("source");
        var other = saved.Link<Trajectory>("with");
        saved.Require(source.FrameCount == other.FrameCount, "its two parts differ in length");
        saved.Require((long)source.Dimension + other.Dimension <= ReadLimits.Columns, "it has too many columns");
        return new FeatureJoin().Apply(source, other);
    }
}

internal sealed class InverseCodec() : Codec<Trajectory>("inverse-trajectory")
{
    protected override bool Handles(Trajectory value) => value.Frames is InverseFrames;

    protected override JsonObject Write(Trajectory value, AnalysisWriter writer) =>
        new() { ["source"] = writer.Link(value.Source) };

    protected override Trajectory Read(SavedFields saved) =>
        new FeatureInversion().Apply(saved.Link<Trajectory>("source"));
}

internal sealed class SmoothedCodec() : Codec<Trajectory>("smoothed-trajectory")
{
    protected override bool Handles(Trajectory value) => value.Frames is SmoothedFrames;

    protected override JsonObject Write(Trajectory value, AnalysisWriter writer) =>
        new() { ["source"] = writer.Link(value.Source), ["deviation"] = ((SmoothedFrames)value.Frames).Deviation };

    protected override Trajectory Read(SavedFields saved) =>
        SmoothedFrames.Of(saved.Link<Trajectory>("source"), saved.Integer("deviation", least: 1));
}
