using System.Text.Json;

namespace EmmaPS;

/// <summary>
/// The job array under way, as its work folder records it. A caller that is killed or loses its terminal cannot cancel
/// the array, so the next one looks here before it submits anything.
/// </summary>
/// <param name="Shards">The name of each task's shard.</param>
/// <param name="Request">What each task asked of Slurm.</param>
internal sealed record SubmittedArray(SlurmJob Job, string[] Shards, string[] Request)
{
    private const string FileName = "slurm.json";

    /// <summary>Null if there is no record, or none that can be read.</summary>
    public static SubmittedArray? In(JobFolder folder)
    {
        if (!File.Exists(folder[FileName]))
            return null;
        try
        {
            var record = JsonSerializer.Deserialize<SubmittedArray>(File.ReadAllText(folder[FileName]));
            return record is { Job: { Id: not null, ClusterArguments: not null }, Shards: not null, Request: not null }
                ? record
                : null;
        }
        catch (JsonException)
        {
            return null;
        }
    }

    public static void Forget(JobFolder folder) => File.Delete(folder[FileName]);

    public void Record(JobFolder folder, RunContext run) =>
        AtomicFile.WriteText(folder[FileName], run, writer => writer.Write(JsonSerializer.Serialize(this)));
}
