using System.Text.Json.Nodes;
using static EmmaPS.AnalysisWriter;

namespace EmmaPS;

internal sealed class ThinnedCodec() : Codec<Trajectory>("thinned-trajectory")
{
    protected override bool Handles(Trajectory value) => value.ThinnedFrom is not null;

    protected override JsonObject Write(Trajectory value, AnalysisWriter writer)
    {
        var (whole, range) = value.ThinnedFrom!.Value;
        return new()
        {
            ["source"] = writer.Link(whole),
            ["start"] = range.Start,
            ["count"] = range.Count,
            ["stride"] = range.Stride,
        };
    }

    protected override Trajectory Read(SavedFields saved)
    {
        var whole = saved.Link<Trajectory>("source");
        var range = new FrameRange(saved.Integer("start"), saved.Integer("count"), saved.Integer("stride", 1));
        saved.Require(
            range.Start + (range.Count - 1L) * range.Stride < whole.FrameCount,
            "its frames lie beyond those of its source"
        );
        return whole.Thin(range);
    }
}

internal sealed class ProjectedCodec() : Codec<Trajectory>("projected-trajectory")
{
    protected override bool Handles(Trajectory value) => value.Producer is Projection;

    protected override object? OwnerOf(Trajectory value) => value.Producer;

    protected override JsonObject Write(Trajectory value, AnalysisWriter writer) =>
        new() { ["source"] = writer.Link(value.Source), ["projection"] = writer.Link(value.Producer) };

    protected override Trajectory Read(SavedFields saved) =>
        saved.Link<Projection>("projection").Apply(saved.Link<Trajectory>("source"));
}

internal sealed class GatheredCodec() : Codec<Trajectory>("gathered-trajectory")
{
    protected override bool Handles(Trajectory value) => value.Frames is GatheredFrames;

    protected override JsonObject Write(Trajectory value, AnalysisWriter writer)
    {
        var picks = ((GatheredFrames)value.Frames).Picks;
        return new()
        {
            ["name"] = value.Name,
            ["sources"] = writer.Links(picks.Select(pick => pick.Trajectory)),
            ["frames"] = writer.Array<int>([.. picks.Select(pick => pick.Frame)]),
        };
    }

    protected override Trajectory Read(SavedFields saved)
    {
        var sources = saved.Links<Trajectory>("sources");
        return GatheredFrames.Of(saved.Text("name"), sources.Zip(saved.Vector<int>("frames", sources.Length)));
    }
}

/// <summary>Frames that no file and no saved stage can give again, and which are therefore copied.</summary>
internal sealed class FramesCodec() : Codec<Trajectory>("trajectory")
{
    protected override JsonObject Write(Trajectory value, AnalysisWriter writer)
    {
        long length = (long)value.FrameCount * value.Dimension;
        if (length > Array.MaxLength)
        {
            throw EmmaException.Limit(
                "TooLarge",
                $"'{value}' has no file, and its {length:N0} numbers are too many to copy. "
                    + "Write it with Export-Trajectory, and import that."
            );
        }

        var boxes = new PeriodicBox[value.Frames.HasBox ? value.FrameCount : 0];
        float[]? values = boxes.Length == 0 ? value.KeptValues : null;
        if (values is null)
        {
            values = new float[length];
            value.Read(new FrameRange(0, value.FrameCount), values, boxes, writer.Run);
        }

        var record = writer.Description(value);
        record["path"] = value.Path;
        record["place"] = writer.Place(value.Path);
        record["seed"] = value.Seed;
        record["source"] = writer.Link(value.Source);
        record["frames"] = writer.Rows(values, value.Dimension);
        record["boxes"] = value.Frames.HasBox ? writer.Boxes(boxes) : null;
        return record;
    }

    protected override Trajectory Read(SavedFields saved)
    {
        var (topology, columns) = saved.Columns();
        var source = saved.OptionalLink<Trajectory>("source");
        int count = saved.Integer("frameCount", source?.FrameCount ?? 0, source?.FrameCount ?? int.MaxValue);
        var frames = new MemoryFrames(
            saved.Rows("frames", columns.Count, count),
            columns.Count,
            saved.Has("boxes") ? saved.Boxes("boxes", count) : null
        );
        return source?.Derive(frames, columns, topology: topology)
            ?? new Trajectory(saved.Text("name"), frames, saved.Step(), columns)
            {
                Path = saved.Follow(saved.OptionalText("path")),
                Topology = topology,
                StartTime = saved.Number("startTime"),
                Seed = saved.OptionalInteger("seed"),
            };
    }
}

internal sealed class DiscreteCodec() : Codec<DiscreteTrajectory>("discrete-trajectory")
{
    protected override object? OwnerOf(DiscreteTrajectory value) => value.Producer;

    protected override JsonObject Write(DiscreteTrajectory value, AnalysisWriter writer) =>
        new()
        {
            ["name"] = value.Name,
            ["timeStep"] = Step(value.Timing),
            ["path"] = value.Path,
            ["place"] = writer.Place(value.Path),
            ["seed"] = value.Seed,
            ["source"] = writer.Link(value.Source),
            ["producer"] = writer.Link(value.Producer),
            ["labels"] = writer.Array(value.Labels),
            ["import"] = value.Import is not { } import ? null : ImportedCodec.WriteOptions(import, writer),
        };

    protected override DiscreteTrajectory Read(SavedFields saved)
    {
        var source = saved.OptionalLink<Trajectory>("source");
        var producer = saved.OptionalLink<IDiscreteSource>("producer");
        int highest = producer is Clustering clusters ? clusters.ClusterCount - 1 : int.MaxValue;
        int[] labels = saved.Within("labels", int.MinValue, highest, source?.FrameCount);
        if (source is not null)
            return DiscreteTrajectory.Assigned(source, labels, producer);
        var plain = new DiscreteTrajectory(saved.Text("name"), labels, saved.Step())
        {
            Path = saved.Follow(saved.OptionalText("path")),
            Seed = saved.OptionalInteger("seed"),
            Import = saved.Has("import") ? ReadImport(saved) : null,
        };
        return producer is null ? plain : plain.Relabel(labels, producer);
    }

    /// <summary>The labels are copied, so their file needs no length or checksum.</summary>
    private static ImportRecord ReadImport(SavedFields saved)
    {
        var file = new FileStamp(saved.Follow(saved.Text("path")), Length: 0, Checksum: 0);
        return ImportedCodec.ReadOptions(saved.Group("import")) with { Files = [file] };
    }
}
