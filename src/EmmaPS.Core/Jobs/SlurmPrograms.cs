using System.Diagnostics;
using System.Globalization;
using System.Text.RegularExpressions;

namespace EmmaPS;

/// <summary>A job array that was submitted.</summary>
/// <param name="ClusterArguments">What leads a program to its cluster, if sbatch named one.</param>
internal sealed record SlurmJob(string Id, string[] ClusterArguments);

/// <param name="Reason">Why a pending task waits.</param>
internal sealed record SlurmTask(string State, string Reason);

/// <summary>Calls Slurm's programs, and reads their answers.</summary>
internal static partial class SlurmPrograms
{
    /// <summary>Slurm's own default for MaxArraySize.</summary>
    private const int DefaultArraySize = 1001;

    /// <summary>How long the controller may be unreachable, as during a restart.</summary>
    private static readonly TimeSpan LongestOutage = TimeSpan.FromMinutes(10);

    /// <summary>Between tries during an outage, so as not to burden the controller.</summary>
    private static readonly TimeSpan RetryDelay = TimeSpan.FromSeconds(10);

    public static int LargestArray()
    {
        string configuration = Require("scontrol", ["show", "config"]);
        int size = ArrayLimit().Matches(configuration).Select(NumberIn).DefaultIfEmpty(DefaultArraySize).Min();
        if (size == 0)
            throw EmmaException.Input("SlurmFailed", "This cluster allows no job arrays: its MaxArraySize is 0.");
        return size;
    }

    /// <summary>Null if the array has more tasks than the user may have in the queue, and could have fewer.</summary>
    /// <param name="arguments">With --parsable, which makes the last line of the answer "id" or "id;cluster".</param>
    public static SlurmJob? Submit(IEnumerable<string> arguments, int taskCount, RunContext run)
    {
        var (succeeded, output, errors) = Call("sbatch", arguments);
        if (!succeeded)
        {
            bool mayBeFull = SubmitLimit().IsMatch(errors) && !OtherLimit().IsMatch(errors);
            if (mayBeFull && taskCount > 1)
                return null;
            string advice = mayBeFull
                ? "\nNot even one task is accepted. Each counts as a job against your limit, whatever the "
                    + "-ShardCount, so wait until some of your other jobs have ended."
                : "";
            throw EmmaException.Input("SlurmFailed", $"Slurm's sbatch failed: {errors}{advice}");
        }

        string[] lines = output.Split('\n');
        string[] fields = lines[^1].Split(';');
        string remarks = string.Join('\n', [.. lines[..^1], errors]).Trim();
        if (remarks.Length > 0)
            run.Warn($"Slurm accepted job array {fields[0]}, and said: {remarks}");
        return new SlurmJob(fields[0], [.. fields.Skip(1).Select(name => $"--clusters={name}")]);
    }

    public static void Cancel(SlurmJob job) => Call("scancel", [.. job.ClusterArguments, job.Id]);

    /// <summary>The state of each task that the controller still remembers.</summary>
    public static Dictionary<int, SlurmTask> States(SlurmJob job, RunContext run)
    {
        Dictionary<int, SlurmTask> tasks = [];
        foreach (Match line in TaskState().Matches(Queue(job, "%K %T %r", run)))
            tasks.TryAdd(NumberIn(line), new SlurmTask(line.Groups[2].Value, line.Groups[3].Value.Trim()));
        return tasks;
    }

    /// <summary>
    /// Whether the job runs the script of this folder. Slurm gives the numbers of old jobs to new ones.
    /// </summary>
    public static bool BelongsTo(SlurmJob job, JobFolder folder, RunContext run) =>
        Queue(job, "%o", run).Contains(Path.GetFileName(folder.Path), StringComparison.Ordinal);

    /// <summary>Waits in short naps, so that Ctrl+C is answered.</summary>
    public static void Pause(TimeSpan duration, RunContext run)
    {
        var clock = Stopwatch.StartNew();
        while (clock.Elapsed < duration)
        {
            run.ThrowIfCancelled();
            Thread.Sleep(millisecondsTimeout: 50);
        }
    }

    /// <summary>One line for each task of the job.</summary>
    private static string Queue(SlurmJob job, string format, RunContext run)
    {
        string[] arguments =
        [
            .. job.ClusterArguments,
            $"--jobs={job.Id}",
            "--all",
            "--array",
            "--noheader",
            "--states=all",
            $"--format={format}",
        ];
        var outage = Stopwatch.StartNew();
        while (true)
        {
            var (succeeded, output, errors) = Call("squeue", arguments);
            if (succeeded || errors.Contains("Invalid job id", StringComparison.Ordinal))
                return output;
            if (outage.Elapsed > LongestOutage)
            {
                throw EmmaException.Input(
                    "SlurmFailed",
                    $"Slurm's squeue has failed for {LongestOutage.TotalMinutes} minutes: {errors}"
                );
            }

            run.Warn($"Slurm's squeue failed and is tried again: {errors}");
            Pause(RetryDelay, run);
        }
    }

    private static int NumberIn(Match match) => int.Parse(match.Groups[1].Value, CultureInfo.InvariantCulture);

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

        // A user's defaults for these would hide tasks or ask questions. A caller inside a job has that job's cores and
        // memory in others, which the tasks would inherit and take for their own.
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

    [GeneratedRegex(@"(?:^MaxArraySize\s*=\s*|\bmax_array_tasks=)([0-9]{1,9})", RegexOptions.Multiline)]
    private static partial Regex ArrayLimit();

    [GeneratedRegex(@"^\s*([0-9]{1,9}) (\w+)(.*)", RegexOptions.Multiline)]
    private static partial Regex TaskState();

    [GeneratedRegex("^(SQUEUE_|SCANCEL_|SBATCH_(WAIT|ERROR)$|SLURM_(MEM|CPUS|TRES)_PER_|SRUN_CPUS_PER_TASK$)")]
    private static partial Regex HiddenDefault();

    [GeneratedRegex("(Max|Grp)Submit|job submit limit")]
    private static partial Regex SubmitLimit();

    /// <summary>
    /// The message for a broken policy lists the submit limit among others, after the name of the true one.
    /// </summary>
    [GeneratedRegex(@"\b(QOS|Assoc)(?!\w*Submit)(Max|Min|Grp)")]
    private static partial Regex OtherLimit();
}
