using System.Diagnostics;
using System.Globalization;
using System.Text.RegularExpressions;

namespace EmmaPS;

/// <summary>
/// Runs shards as the tasks of a job array. More shards than an array may hold go as one array after another.
/// </summary>
internal sealed partial class SlurmRunner(JobFolder folder, IReadOnlyList<string> worker, SlurmOptions options)
    : ShardRunner(folder, worker)
{
    /// <summary>
    /// The same for every job: paths arrive as arguments. Where Slurm does not confine a task, .NET would take the
    /// whole node for its own, so it is told its cores and three quarters of its memory.
    /// </summary>
    private const string BatchScript = """
        #!/bin/sh
        export DOTNET_PROCESSOR_COUNT="${SLURM_CPUS_PER_TASK:-${SLURM_CPUS_ON_NODE:-1}}"
        megabytes=${SLURM_MEM_PER_NODE:-$((${SLURM_MEM_PER_CPU:-0} * DOTNET_PROCESSOR_COUNT))}
        unset DOTNET_GCHeapHardLimit
        if [ "$megabytes" -gt 0 ]; then export DOTNET_GCHeapHardLimit="$(printf %X $((megabytes * 786432)))"; fi
        exec "$@" "$SLURM_ARRAY_TASK_ID"

        """;

    /// <summary>
    /// How long the controller may be unreachable, and how long a network file system may take to show a new file.
    /// </summary>
    private static readonly TimeSpan LongestOutage = TimeSpan.FromMinutes(10),
        FileDelay = TimeSpan.FromSeconds(60);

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

    /// <summary>The array under way: its id, and its cluster if sbatch named one.</summary>
    private string[]? array;

    protected override List<ShardFailure> Run(IReadOnlyList<Shard> shards, ProgressScope progress, RunContext run)
    {
        // Asked first, so that a machine without Slurm, such as any with Windows, is told that and not that its paths
        // are wrong.
        int largest = LargestArray();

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
        if (array is [var id, ..])
            Call("scancel", [.. Cluster(array), id]);
        array = null;
    }

    private static IEnumerable<string> Cluster(string[] job) => job.Skip(1).Select(name => $"--clusters={name}");

    private static (bool Succeeded, string Output, string Errors) Call(string program, IEnumerable<string> arguments)
    {
        var start = ExternalProgram.StartInfo(
            ExternalProgram.Find(program)
                ?? throw EmmaException.NotFound(
                    "SlurmNotFound",
                    $"Cannot find Slurm's {program} on the PATH. Run this on a login node, or leave out -Slurm."
                ),
            arguments
        );

        // A user's defaults for these would hide tasks or ask questions.
        foreach (string name in start.Environment.Keys.Where(name => HiddenDefault().IsMatch(name)).ToList())
            start.Environment.Remove(name);
        return ExternalProgram.Run(start);
    }

    private static string Require(string program, IEnumerable<string> arguments) =>
        Call(program, arguments) switch
        {
            (true, var output, _) => output,
            var (_, _, errors) => throw EmmaException.Input("SlurmFailed", $"Slurm's {program} failed: {errors}"),
        };

    private static int LargestArray() =>
        ArrayLimit()
            .Matches(Require("scontrol", ["show", "config"]))
            .Select(limit => int.Parse(limit.Groups[1].Value, CultureInfo.InvariantCulture))
            .DefaultIfEmpty(1001)
            .Min()
            is > 0
                and var size
            ? size
            : throw EmmaException.Input("SlurmFailed", "This cluster allows no job arrays: its MaxArraySize is 0.");

    private static void Pause(TimeSpan duration, RunContext run)
    {
        for (var clock = Stopwatch.StartNew(); clock.Elapsed < duration; Thread.Sleep(50))
            run.ThrowIfCancelled();
    }

    /// <summary>The state of each task that the controller still remembers.</summary>
    private static Dictionary<int, string> States(string[] job, RunContext run)
    {
        for (var outage = Stopwatch.StartNew(); ; Pause(TimeSpan.FromSeconds(10), run))
        {
            var (succeeded, output, errors) = Call(
                "squeue",
                [
                    .. Cluster(job),
                    $"--jobs={job[0]}",
                    "--all",
                    "--array",
                    "--noheader",
                    "--states=all",
                    "--format=%K %T",
                ]
            );
            if (succeeded || errors.Contains("Invalid job id", StringComparison.Ordinal))
            {
                return TaskState()
                    .Matches(output)
                    .Select(line =>
                        (Task: int.Parse(line.Groups[1].Value, CultureInfo.InvariantCulture), line.Groups[2].Value)
                    )
                    .DistinctBy(line => line.Task)
                    .ToDictionary();
            }

            if (outage.Elapsed > LongestOutage)
            {
                throw EmmaException.Input(
                    "SlurmFailed",
                    $"Slurm's squeue has failed for {LongestOutage.TotalMinutes} minutes: {errors}"
                );
            }

            run.Warn($"Slurm's squeue failed and is tried again: {errors}");
        }
    }

    private List<ShardFailure> RunArray(Shard[] tasks, ProgressScope progress, RunContext run)
    {
        string[] job = [],
            arguments =

            [
                .. options.Arguments(tasks.Length),
                "--parsable",
                $"--output={Folder.Path.Replace("%", "%%", StringComparison.Ordinal)}/slurm-%A_%a.log",
                Folder["task.sh"],
                .. Worker,
                Folder.WriteTasks(tasks, run),
            ];
        UnlessStopped(() => array = job = Require("sbatch", arguments).Split('\n')[^1].Split(';'));
        run.Note($"Submitted {Phrase.Count(tasks.Length, "shard")} as Slurm job array {job[0]}.");
        var states = Watch(job, tasks.Length, progress, run);
        UnlessStopped(() => array = null);

        var results = Folder.ShardsWithResults();
        IEnumerable<(int Index, Shard Item)> Missing() =>
            tasks.Index().Where(task => !results.Contains(task.Item.Name));
        for (
            var clock = Stopwatch.StartNew();
            clock.Elapsed < FileDelay && Missing().Any(task => states.GetValueOrDefault(task.Index) == "COMPLETED");
            results = Folder.ShardsWithResults()
        )
        {
            Pause(TimeSpan.FromSeconds(1), run);
        }

        return
        [
            .. Missing()
                .Select(task => new ShardFailure(
                    task.Item,
                    Endings.GetValueOrDefault(
                        states.GetValueOrDefault(task.Index, ""),
                        "left the queue without a result"
                    ),
                    Folder[$"slurm-{job[0]}_{task.Index}.log"]
                )),
        ];
    }

    /// <summary>
    /// Waits until no task is queued or running, asking the controller ever less often. Gives the last state of each.
    /// </summary>
    private static Dictionary<int, string> Watch(string[] job, int taskCount, ProgressScope progress, RunContext run)
    {
        Dictionary<int, string> last = [];
        var clock = Stopwatch.StartNew();
        for (int active = taskCount; active > 0; )
        {
            Pause(TimeSpan.FromSeconds(Math.Clamp(clock.Elapsed.TotalSeconds / 20, 1, 30)), run);
            var states = States(job, run);
            foreach (var (task, state) in states)
                last[task] = state;
            int left = states.Values.Count(state => !Endings.ContainsKey(state));
            progress.Advance(active - left);
            active = left;
        }
        return last;
    }

    [GeneratedRegex(@"(?:^MaxArraySize\s*=\s*|\bmax_array_tasks=)([0-9]{1,9})", RegexOptions.Multiline)]
    private static partial Regex ArrayLimit();

    [GeneratedRegex(@"^\s*([0-9]{1,9}) (\w+)", RegexOptions.Multiline)]
    private static partial Regex TaskState();

    [GeneratedRegex("^(SQUEUE_|SCANCEL_|SBATCH_(WAIT|ERROR)$|SLURM_MEM_PER_)")]
    private static partial Regex HiddenDefault();
}
