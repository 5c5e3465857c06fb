using System.Diagnostics;

namespace EmmaPS;

/// <summary>
/// Runs shards as the tasks of a job array. More shards than an array or the user's share of the queue may hold go as
/// one array after another.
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
        List<ShardFailure> failures = [];
        bool isLimited = false;
        for (int done = 0; done < shards.Count; )
        {
            Shard[] tasks = [.. shards.Skip(done).Take(largest)];
            if (Submit(tasks, run) is not { } job)
            {
                largest = (tasks.Length + 1) / 2;
                isLimited = true;
                continue;
            }

            if (isLimited)
            {
                run.Warn(
                    $"Slurm limits the jobs that you may have in the queue, so the shards go in waves of {largest:N0}. "
                        + $"With -ShardCount {largest} they wait in the queue only once."
                );
            }

            isLimited = false;
            run.Note($"Submitted {Phrase.Count(tasks.Length, "shard")} as Slurm job array {job.Id}.");
            failures.AddRange(Finish(job, tasks, run));
            progress.Advance(tasks.Length);
            done += tasks.Length;
        }

        return failures;
    }

    protected override void SettleEarlierWork(IReadOnlyList<Shard> wanted, RunContext run)
    {
        if (SubmittedArray.In(Folder) is not { Job: var job } earlier)
            return;
        if (!SlurmPrograms.States(job, run).Values.Any(IsActive) || !SlurmPrograms.BelongsTo(job, Folder, run))
        {
            SubmittedArray.Forget(Folder);
            return;
        }

        var byName = wanted.ToDictionary(shard => shard.Name);
        if (earlier.Shards.All(byName.ContainsKey) && earlier.Request.SequenceEqual(options.TaskRequest()))
        {
            run.Warn($"Slurm job array {job.Id} of an earlier command is still under way, and is waited for.");
            UnlessStopped(() => array = job);
            Finish(job, [.. earlier.Shards.Select(name => byName[name])], run);
            return;
        }

        run.Warn($"Slurm job array {job.Id} of an earlier command is cancelled, since this command replaces it.");
        SlurmPrograms.Cancel(job);
        while (SlurmPrograms.States(job, run).Values.Any(IsActive))
            SlurmPrograms.Pause(TimeSpan.FromSeconds(1), run);
        SubmittedArray.Forget(Folder);
    }

    protected override void Stop()
    {
        if (array is not null)
            SlurmPrograms.Cancel(array);
        array = null;
    }

    private static bool IsActive(SlurmTask task) => !Endings.ContainsKey(task.State);

    /// <summary>
    /// A task that was last seen running or never seen may have ended well: Slurm soon forgets ended jobs.
    /// </summary>
    private static bool MayHaveResult(string state) => state == "COMPLETED" || !Endings.ContainsKey(state);

    private List<ShardFailure> Finish(SlurmJob job, Shard[] tasks, RunContext run)
    {
        var states = Watch(job, tasks.Length, run);
        UnlessStopped(() => array = null);
        SubmittedArray.Forget(Folder);

        Shard[] completed = [.. tasks.Where((_, index) => MayHaveResult(states.GetValueOrDefault(index, "")))];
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

    /// <summary>Null if the queue has no room for so many tasks.</summary>
    private SlurmJob? Submit(Shard[] tasks, RunContext run)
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
            job = SlurmPrograms.Submit(arguments, tasks.Length, run);
            array = job;
        });
        if (job is not null)
        {
            new SubmittedArray(job, [.. tasks.Select(shard => shard.Name)], [.. options.TaskRequest()]).Record(
                Folder,
                run
            );
        }
        return job;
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
    private Dictionary<int, string> Watch(SlurmJob job, int taskCount, RunContext run)
    {
        Dictionary<int, string> last = [];
        HashSet<string> told = [];
        var clock = Stopwatch.StartNew();
        int active = taskCount;
        string waiting = "";
        while (active > 0)
        {
            // A pause of a twentieth of the time so far delays the result by at most 5%.
            double seconds = Math.Clamp(clock.Elapsed.TotalSeconds / 20, min: 1, max: 30);
            using var progress = run.Begin($"Slurm job array {job.Id}{waiting}", taskCount);
            progress.Advance(taskCount - active);
            SlurmPrograms.Pause(TimeSpan.FromSeconds(seconds), run);
            var tasks = SlurmPrograms.States(job, run);
            foreach (var (index, task) in tasks)
                last[index] = task.State;
            active = tasks.Values.Count(IsActive);

            string[] reasons = [.. tasks.Values.Where(task => task.State == "PENDING").Select(task => task.Reason)];
            foreach (string reason in reasons.Where(told.Add))
                Tell(job, reason, run);
            waiting = reasons is [var first, ..] ? $", {reasons.Length:N0} pending ({first})" : "";
            bool noneRuns = reasons.Length == active;
            if (noneRuns && Array.Find(reasons, reason => PendingReason.IsFinal(reason, options)) is { } final)
            {
                throw EmmaException.Input(
                    "SlurmFailed",
                    $"Slurm job array {job.Id} can never start, and is cancelled. Its reason is {final}. "
                        + PendingReason.Remedy(final)
                );
            }
        }

        return last;
    }

    private void Tell(SlurmJob job, string reason, RunContext run)
    {
        string message = $"Slurm job array {job.Id} is pending, for the reason {reason}.";
        if (PendingReason.IsOrdinary(reason) || PendingReason.IsFinal(reason, options))
            run.Note(message);
        else
            run.Warn($"{message} It is waited for; Ctrl+C cancels it.");
    }
}
