using System.Diagnostics;

namespace EmmaPS;

/// <summary>
/// Runs shards as the tasks of a job array. More shards than an array may hold go as one array after another.
/// </summary>
internal sealed class SlurmRunner(JobFolder folder, IReadOnlyList<string> worker, SlurmOptions options)
    : ShardRunner(folder, worker)
{
    /// <summary>
    /// The same for every job: paths arrive as arguments. Where Slurm does not confine a task, .NET would take the
    /// whole node for its own, so it is told its cores and three quarters of its memory: 786,432 bytes of each
    /// megabyte.
    /// </summary>
    private const string BatchScript = """
        #!/bin/sh
        export DOTNET_PROCESSOR_COUNT="${SLURM_CPUS_PER_TASK:-${SLURM_CPUS_ON_NODE:-1}}"
        megabytes=${SLURM_MEM_PER_NODE:-$((${SLURM_MEM_PER_CPU:-0} * DOTNET_PROCESSOR_COUNT))}
        unset DOTNET_GCHeapHardLimit
        if [ "$megabytes" -gt 0 ]; then export DOTNET_GCHeapHardLimit="$(printf %X $((megabytes * 786432)))"; fi
        exec "$@" "$SLURM_ARRAY_TASK_ID"

        """;

    /// <summary>How long a network file system may take to show a new file.</summary>
    private static readonly TimeSpan FileDelay = TimeSpan.FromSeconds(60);

    private static readonly Dictionary<string, string> Endings = new()
    {
        ["COMPLETED"] = "ended without a result",
        ["FAILED"] = "failed or was killed",
        ["CANCELLED"] = "was cancelled",
        ["TIMEOUT"] = "reached its time limit",
        ["DEADLINE"] = "missed its deadline",
        ["OUT_OF_MEMORY"] = "ran out of memory",
        ["NODE_FAIL"] = "lost its node",
        ["BOOT_FAIL"] = "lost its node",
        ["PREEMPTED"] = "was preempted",
    };

    /// <summary>The array under way.</summary>
    private SlurmJob? array;

    protected override List<ShardFailure> Run(IReadOnlyList<Shard> shards, ProgressScope progress, RunContext run)
    {
        // Asked first, so that a machine without Slurm, such as any with Windows, is told that and not that its paths
        // are wrong.
        int largest = SlurmPrograms.LargestArray();

        // Slurm drops backslashes from the name of a log, and splits its own records at line ends.
        if (Folder.Path.Any(letter => letter is '\\' or '\n'))
        {
            throw EmmaException.Argument(
                "InvalidPath",
                $"Slurm cannot write logs to '{Folder.Path}'. Give a -WorkFolder with no backslash or line break."
            );
        }

        AtomicFile.WriteText(Folder["task.sh"], run, writer => writer.Write(BatchScript));
        return [.. shards.Chunk(largest).SelectMany(tasks => RunArray(tasks, progress, run))];
    }

    protected override void Stop()
    {
        if (array is not null)
            SlurmPrograms.Cancel(array);
        array = null;
    }

    private List<ShardFailure> RunArray(Shard[] tasks, ProgressScope progress, RunContext run)
    {
        var job = Submit(tasks, run);
        run.Note($"Submitted {Phrase.Count(tasks.Length, "shard")} as Slurm job array {job.Id}.");
        var states = Watch(job, tasks.Length, progress, run);
        UnlessStopped(() => array = null);

        Shard[] completed = [.. tasks.Where((_, index) => states.GetValueOrDefault(index) == "COMPLETED")];
        var results = AwaitResults(completed, run);
        List<ShardFailure> failures = [];
        foreach (var (index, shard) in tasks.Index())
        {
            if (results.Contains(shard.Name))
                continue;
            string state = states.GetValueOrDefault(index, "");
            string reason = Endings.GetValueOrDefault(state, "left the queue without a result");
            failures.Add(new ShardFailure(shard, reason, Folder[$"slurm-{job.Id}_{index}.log"]));
        }

        return failures;
    }

    private SlurmJob Submit(Shard[] tasks, RunContext run)
    {
        string logFolder = Folder.Path.Replace("%", "%%", StringComparison.Ordinal);
        string[] arguments =
        [
            .. options.Arguments(tasks.Length),
            "--parsable",
            $"--output={logFolder}/slurm-%A_%a.log",
            Folder["task.sh"],
            .. Worker,
            Folder.WriteTasks(tasks, run),
        ];
        SlurmJob? job = null;
        UnlessStopped(() =>
        {
            job = SlurmPrograms.Submit(arguments);
            array = job;
        });
        return job!;
    }

    /// <summary>
    /// The names of the shards that have results, once those of the completed tasks have had time to appear.
    /// </summary>
    private HashSet<string> AwaitResults(Shard[] completed, RunContext run)
    {
        var results = Folder.ShardsWithResults();
        var clock = Stopwatch.StartNew();
        while (clock.Elapsed < FileDelay && completed.Any(shard => !results.Contains(shard.Name)))
        {
            SlurmPrograms.Pause(TimeSpan.FromSeconds(1), run);
            results = Folder.ShardsWithResults();
        }

        return results;
    }

    /// <summary>
    /// Waits until no task is queued or running, asking the controller ever less often. Gives the last state of each.
    /// </summary>
    private static Dictionary<int, string> Watch(SlurmJob job, int taskCount, ProgressScope progress, RunContext run)
    {
        Dictionary<int, string> last = [];
        var clock = Stopwatch.StartNew();
        int active = taskCount;
        while (active > 0)
        {
            // A pause of a twentieth of the time so far delays the result by at most 5%.
            double seconds = Math.Clamp(clock.Elapsed.TotalSeconds / 20, min: 1, max: 30);
            SlurmPrograms.Pause(TimeSpan.FromSeconds(seconds), run);
            var states = SlurmPrograms.States(job, run);
            foreach (var (task, state) in states)
                last[task] = state;
            int left = states.Values.Count(state => !Endings.ContainsKey(state));
            progress.Advance(active - left);
            active = left;
        }
        return last;
    }
}
