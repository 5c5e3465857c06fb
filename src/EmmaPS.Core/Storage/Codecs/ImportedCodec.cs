using System.Text.Json.Nodes;
using static EmmaPS.AnalysisWriter;

namespace EmmaPS;

/// <summary>
/// A trajectory from files, which are referred to. Its selection is saved as indices, so no topology file is needed
/// again.
/// </summary>
internal sealed class ImportedCodec() : Codec<Trajectory>("imported-trajectory")
{
    public static JsonObject WriteOptions(ImportRecord import, AnalysisWriter writer) =>
        new()
        {
            ["format"] = $"{import.Format}",
            ["decimalSeparator"] = $"{import.DecimalSeparator}",
            ["arrayNames"] = List(import.ArrayNames),
            ["topologyPath"] = import.TopologyPath,
            ["topologyPlace"] = writer.Place(import.TopologyPath),
            ["topologyAtoms"] = writer.Array(import.TopologyAtoms as int[] ?? import.TopologyAtoms?.ToArray()),
            ["fileAtomCount"] = import.FileAtomCount,
            ["boxAngles"] = writer.Array(import.BoxAngles?.ToArray()),
            ["indexPath"] = import.IndexPath,
            ["indexPlace"] = writer.Place(import.IndexPath),
            ["selection"] = import.Selection,
            ["keptAtoms"] = writer.Array(import.KeptAtoms),
            ["columns"] = List(import.Columns),
            ["keptColumns"] = List(import.KeptColumns),
            ["fileEnds"] = List(import.FileEnds),
            ["skip"] = import.Skip,
            ["stride"] = import.Stride,
            ["timeStep"] = Step(import.TimeStep),
            ["timeColumn"] = import.TimeColumn,
            ["nanometresPerFileUnit"] = import.NanometresPerFileUnit,
        };

    public static ImportRecord ReadOptions(SavedFields import) =>
        new()
        {
            Format = import.Choice<TrajectoryFormat>("format"),
            DecimalSeparator = import.Choice<DecimalSeparator>("decimalSeparator"),
            ArrayNames = import.OptionalTexts("arrayNames"),
            TopologyPath = import.Follow(import.OptionalText("topologyPath"), "topologyPlace"),
            TopologyAtoms = import.Has("topologyAtoms") ? import.Ascending("topologyAtoms") : null,
            FileAtomCount = import.OptionalInteger("fileAtomCount", 1, ReadLimits.Atoms),
            BoxAngles = import.Has("boxAngles") ? import.Vector<double>("boxAngles", 3) : null,
            IndexPath = import.Follow(import.OptionalText("indexPath"), "indexPlace"),
            Selection = import.OptionalText("selection"),
            KeptAtoms = import.Has("keptAtoms") ? import.Ascending("keptAtoms", ReadLimits.Atoms) : null,
            Columns = import.OptionalTexts("columns"),
            KeptColumns = import.Has("keptColumns") ? import.Integers("keptColumns") : null,
            FileEnds = import.Has("fileEnds") ? import.Integers("fileEnds") : null,
            Skip = import.Integer("skip"),
            Stride = import.Integer("stride", 1),
            TimeStep = import.Has("timeStep") ? import.Step() : null,
            TimeColumn = import.Has("timeColumn") ? import.Flag("timeColumn") : null,
            NanometresPerFileUnit = import.Positive("nanometresPerFileUnit"),
        };

    protected override bool Handles(Trajectory value) => value.Import is not null;

    protected override JsonObject Write(Trajectory value, AnalysisWriter writer)
    {
        var import = value.Import!;
        var record = writer.Description(value);
        record["files"] = writer.Links((value.Frames as ReferencedFrames)?.Files ?? import.Files.Select(writer.Source));
        record["width"] = value.Frames.Width;
        record["hasBox"] = value.Frames.HasBox;
        record["import"] = WriteOptions(import, writer);
        return record;
    }

    protected override Trajectory Read(SavedFields saved)
    {
        var files = saved.Links<SourceFile>("files");
        var import = saved.Group("import");
        saved.Require(files.Length > 0, "it names no file");
        var record = ReadOptions(import) with
        {
            Files = [.. files.Select(file => file.Stamp)],
            FrameCount = saved.Integer("frameCount", 1, ReadLimits.Frames),
        };
        import.Require(record is not ({ ArrayNames: [] } or { KeptColumns: [] }), "it takes nothing from its file");
        long? lastFrame = record.Skip + (record.FrameCount - 1L) * record.Stride;
        if (record.FileEnds?.Count == files.Length)
            import.Require(lastFrame < record.FileEnds[^1], "its frames lie beyond its last file");
        var (topology, columns) = saved.Columns();
        var frames = new ReferencedFrames(
            record,
            files,
            columns.Count,
            saved.Integer("width", 1),
            saved.Flag("hasBox")
        );
        return new Trajectory(saved.Text("name"), frames, saved.Step(), columns)
        {
            Path = files[0].Stamp.Path,
            Topology = topology,
            StartTime = saved.Number("startTime"),
            Import = record,
        };
    }
}

internal sealed class SourceFileCodec() : Codec<SourceFile>("file")
{
    protected override JsonObject Write(SourceFile value, AnalysisWriter writer) =>
        new()
        {
            ["path"] = value.Stamp.Path,
            ["relativePath"] = writer.RelativePath(value.Stamp.Path),
            ["length"] = value.Stamp.Length,
            ["tailChecksum"] = value.Stamp.Checksum,
            ["fingerprint"] = value.Fingerprint,
        };

    protected override SourceFile Read(SavedFields saved)
    {
        string path = saved.Text("path");
        saved.Require(path.Length > 0 && !path.Contains('\0', StringComparison.Ordinal), "it has no valid path");
        var stamp = new FileStamp(path, saved.Long("length", 1), (uint)saved.Long("tailChecksum", 0, uint.MaxValue));
        return SourceFile.Locate(stamp, saved.OptionalText("fingerprint"), saved.MovedPath());
    }
}
