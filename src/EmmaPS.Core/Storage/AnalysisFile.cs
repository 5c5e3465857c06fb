using System.IO.Compression;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace EmmaPS;

/// <summary>
/// The content of an analysis file, which is a zip of JSON and .npy arrays; docs/analysis-files.md describes it.
/// </summary>
/// <param name="Items">What was saved, in order.</param>
/// <param name="Objects">The items and all stages behind them, by their numbers in the file.</param>
internal sealed record AnalysisFile(string Path, IReadOnlyList<object> Items, IReadOnlyList<object> Objects)
{
    public const string FormatName = "EmmaPS analysis";
    public const string ManifestName = "analysis.json";
    public const int Version = 1;

    /// <summary>Room for the nested values of a job, which go beyond the parser's default of 64 levels.</summary>
    public const int DeepestJson = 256;

    /// <summary>A fixed date, so that the same objects give the same bytes.</summary>
    public static DateTimeOffset EntryDate => new(2000, 1, 1, 0, 0, 0, TimeSpan.Zero);

    /// <summary>Of the EmmaPS that writes the file, so that a later one can allow for its faults.</summary>
    public static string Release => typeof(AnalysisFile).Assembly.GetName().Version!.ToString(3);

    /// <summary>Plain data that a job keeps beside the items.</summary>
    public JsonNode? Attachment { get; init; }

    /// <param name="basis">A file in the same folder, whose objects are referred to and not saved again.</param>
    public static AnalysisFile Write(
        string path,
        IReadOnlyList<object> items,
        RunContext run,
        JsonNode? attachment = null,
        AnalysisFile? basis = null
    )
    {
        IReadOnlyList<object> objects = [];
        AtomicFile.Write(path, run, stream =>
        {
            using var archive = new ZipArchive(stream, ZipArchiveMode.Create, leaveOpen: true);
            var writer = new AnalysisWriter(archive, path, basis, run);
            using var progress = run.Begin("Saving", items.Count);
            JsonArray numbers = [];
            foreach (object item in items)
            {
                numbers.Add(writer.Link(item));
                progress.Advance();
            }
            var manifest = new JsonObject
            {
                ["format"] = FormatName,
                ["version"] = Version,
                ["release"] = Release,
                ["items"] = numbers,
                ["objects"] = writer.Records,
            };
            if (basis is not null)
                manifest["basis"] = System.IO.Path.GetFileName(basis.Path);
            if (attachment is not null)
                manifest["attachment"] = attachment.DeepClone();
            using var entry = writer.CreateEntry(ManifestName, compress: true);
            using var json = new Utf8JsonWriter(
                entry,
                new JsonWriterOptions
                {
                    Indented = true,
                    IndentSize = 1,
                    NewLine = "\n",
                    Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
                }
            );
            manifest.WriteTo(json);
            objects = writer.Objects;
            AtomicFile.RequireNotInput(path, objects.SelectMany(FilesBehind));
        });
        return new AnalysisFile(path, items, objects) { Attachment = attachment };
    }

    /// <param name="basis">Stands in for the file that this one refers to.</param>
    public static AnalysisFile Read(string path, RunContext run, AnalysisFile? basis = null)
    {
        // A basis has no basis of its own.
        AnalysisFile ReadBeside(string name)
        {
            string folder = System.IO.Path.GetDirectoryName(path)!;
            return Read(System.IO.Path.Combine(folder, name), run, basisNamed: _ => null);
        }

        return Read(path, run, name => basis ?? ReadBeside(name));
    }

    /// <summary>
    /// Checks every entry against its checksum, and gives the attachment without the cost of the objects.
    /// </summary>
    public static JsonNode? Verify(string path, RunContext run)
    {
        using var archive = new AnalysisArchive(path, run);
        archive.Verify();
        return new AnalysisReader(archive, run).Manifest.Node("attachment");
    }

    private static IEnumerable<string?> FilesBehind(object value) =>
        value switch
        {
            Trajectory trajectory => trajectory.SourceFiles(),
            DiscreteTrajectory labels => [labels.Path],
            Topology topology => [topology.Path],
            _ => [],
        };

    private static AnalysisFile Read(string path, RunContext run, Func<string, AnalysisFile?> basisNamed)
    {
        using var archive = new AnalysisArchive(path, run);
        var reader = new AnalysisReader(archive, run);
        var manifest = reader.Manifest;
        string? basis = manifest.OptionalText("basis");
        manifest.Require(
            basis is null || (basis.Length > 0 && basis.IndexOfAny(['/', '\\', '\0']) < 0),
            "'basis' is not the name of a file"
        );
        reader.ReadObjects(basis is null ? null : basisNamed(basis));
        object[] items = manifest.Links<object>("items");
        manifest.Require(items.All(Codecs.IsItem), "'items' lists something that is only a piece of a model");
        return new AnalysisFile(path, items, reader.Objects) { Attachment = manifest.Node("attachment") };
    }
}
