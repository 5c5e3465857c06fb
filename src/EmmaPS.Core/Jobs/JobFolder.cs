using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace EmmaPS;

/// <summary>
/// The files through which a job and its workers talk. The folder is named for a hash of the request, so another script
/// or other arguments never meet these results.
/// </summary>
internal sealed class JobFolder(string path)
{
    /// <summary>80 bits make a short name that no two jobs or shards share by chance.</summary>
    private const int DigestBytes = 10;

    public string Path => path;

    /// <summary>The script and its arguments.</summary>
    public string RequestPath => this["request.emma"];

    public string this[string name] => System.IO.Path.Combine(path, name);

    public static string Digest(IEnumerable<string> parts) =>
        Digest(SHA256.HashData(Encoding.UTF8.GetBytes(string.Join('\0', parts))));

    /// <summary>Saves the request in its folder under <paramref name="root"/>.</summary>
    public static (JobFolder Folder, AnalysisFile Request) Create(
        string root,
        IReadOnlyList<object> items,
        JsonNode values,
        RunContext run
    )
    {
        // The draft lies as deep as the request will, so that its relative paths hold.
        string draftPath = System.IO.Path.Combine(root, "." + System.IO.Path.GetRandomFileName());
        var draft = new JobFolder(Directory.CreateDirectory(draftPath).FullName);
        try
        {
            var request = AnalysisFile.Write(draft.RequestPath, items, run, values);
            string digest;
            using (var bytes = File.OpenRead(draft.RequestPath))
                digest = Digest(SHA256.HashData(bytes));
            var folder = new JobFolder(System.IO.Path.Combine(root, $"job-{digest}"));
            Directory.CreateDirectory(folder.Path);
            HeldFile.Retry(() => File.Move(draft.RequestPath, folder.RequestPath, overwrite: true));
            return (folder, request with { Path = folder.RequestPath });
        }
        finally
        {
            Directory.Delete(draft.Path, recursive: true);
        }
    }

    /// <summary>Keeps a second command from working on the same job until the result is disposed.</summary>
    public IDisposable Lock()
    {
        try
        {
            return File.Open(this["lock"], FileMode.OpenOrCreate, FileAccess.Write, FileShare.None);
        }
        catch (IOException failure)
        {
            throw EmmaException.Input(
                "JobRunning",
                $"Another command seems to be running this job in '{path}'. "
                    + $"Wait for it, or give another -WorkFolder. {failure.Message}",
                failure
            );
        }
    }

    public string ResultPath(string shard) => this[$"{shard}.emma"];

    public string LogPath(string shard) => this[$"{shard}.log"];

    /// <summary>Lists the folder, which also makes a network file system look again.</summary>
    public HashSet<string> ShardsWithResults() =>
        [
            .. Directory
                .EnumerateFiles(path, "shard*.emma")
                .Select(file => System.IO.Path.GetFileNameWithoutExtension(file)),
        ];

    /// <summary>
    /// Writes the shards of one batch of workers, and returns the list's path. Worker i takes entry i.
    /// </summary>
    public string WriteTasks(IEnumerable<Shard> shards, RunContext run)
    {
        var tasks = AnalysisWriter
            .List(shards, shard => new JsonObject
            {
                ["name"] = shard.Name,
                ["files"] = AnalysisWriter.List(shard.Files.Select(file => file.Path)),
            })!
            .ToJsonString();
        string list = this[$"tasks-{Digest([tasks])}.json"];
        AtomicFile.WriteText(list, run, writer => writer.Write(tasks));
        return list;
    }

    public static (string Shard, string[] Files) ReadTask(string list, int index)
    {
        var task = JsonNode.Parse(File.ReadAllText(list))![index]!;
        return ((string)task["name"]!, task["files"].Deserialize<string[]>()!);
    }

    /// <param name="read">The files that the worker read, as they were then.</param>
    public void WriteResult(
        string shard,
        AnalysisFile request,
        IReadOnlyList<object> items,
        JsonNode values,
        IEnumerable<FileVersion> read,
        RunContext run
    )
    {
        var versions = AnalysisWriter.List(read, file => new JsonObject
        {
            ["path"] = file.Path,
            ["length"] = file.Length,
            ["written"] = file.WrittenTicks,
        });
        AnalysisFile.Write(
            ResultPath(shard),
            items,
            run,
            new JsonObject { ["values"] = values, ["read"] = versions },
            request
        );
    }

    /// <summary>Whether the shard has a whole result, and every file behind that is as it was.</summary>
    public bool IsFinished(Shard shard, RunContext run)
    {
        if (!File.Exists(ResultPath(shard.Name)))
            return false;
        try
        {
            var attachment = AnalysisFile.Verify(ResultPath(shard.Name), run);
            return attachment?["read"] is JsonArray read && read.All(file => IsUnchanged(file!));
        }
        catch (EmmaException failure)
        {
            run.Note($"Repeating shard {shard}: {failure.Message}");
            return false;
        }
    }

    private static bool IsUnchanged(JsonNode file)
    {
        var now = FileVersion.Of((string)file["path"]!);
        return now.Length == (long)file["length"]! && now.WrittenTicks == (long)file["written"]!;
    }

    private static string Digest(byte[] hash) => Convert.ToHexStringLower(hash, 0, DigestBytes);
}
