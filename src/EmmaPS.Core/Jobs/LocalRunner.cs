using System.Diagnostics;

namespace EmmaPS;

/// <summary>
/// Runs each shard in a process of its own on this machine. The processes share out its cores and memory.
/// </summary>
internal sealed class LocalRunner(
    JobFolder folder,
    IReadOnlyList<string> worker,
    int? mostAtOnce,
    int? cores,
    long? memory
) : ShardRunner(folder, worker)
{
    /// <summary>By default, no more workers start than can have this much each.</summary>
    private const long LeastMemory = 1L << 30;

    /// <summary>On Unix, a process that signal n kills has this exit code plus n.</summary>
    private const int SignalBase = 128;

    /// <summary>Linux numbers its signals up to this.</summary>
    private const int SignalLimit = 64;

    private readonly List<Process> running = [];

    protected override List<ShardFailure> Run(IReadOnlyList<Shard> shards, ProgressScope progress, RunContext run)
    {
        long fitting = Math.Min(
            Environment.ProcessorCount / (cores ?? 1),
            MemoryBudget.Available / (memory ?? LeastMemory)
        );
        int atOnce = (int)Math.Clamp(mostAtOnce ?? fitting, 1, shards.Count);
        string tasks = Folder.WriteTasks(shards, run);
        var failures = new ShardFailure?[shards.Count];
        run.Note($"Running {Phrase.Count(shards.Count, "shard")} on this machine, {atOnce:N0} at a time.");
        int coresEach = cores ?? Math.Max(1, Environment.ProcessorCount / atOnce);
        long bytesEach = memory ?? MemoryBudget.Available / atOnce;
        var limit = new ParallelOptions { MaxDegreeOfParallelism = atOnce };
        Parallel.ForAsync(0, shards.Count, limit, (index, _) => RunShard(index)).GetAwaiter().GetResult();
        return [.. failures.OfType<ShardFailure>()];

        async ValueTask RunShard(int index)
        {
            var shard = shards[index];
            var start = ExternalProgram.StartInfo(Worker[0], [.. Worker.Skip(1), tasks, $"{index}"]);
            start.Environment["DOTNET_PROCESSOR_COUNT"] = $"{coresEach}";
            start.Environment["DOTNET_GCHeapHardLimit"] = $"{bytesEach:X}";
            string log = Folder.LogPath(shard.Name);
            int exitCode = await RunLogged(start, log);
            if (!File.Exists(Folder.ResultPath(shard.Name)))
                failures[index] = new ShardFailure(shard, ReasonFor(exitCode), log);
            progress.Advance();
        }
    }

    protected override void Stop()
    {
        foreach (var process in running)
            process.Kill(entireProcessTree: true);
        running.Clear();
    }

    private static string ReasonFor(int exitCode) =>
        exitCode switch
        {
            0 => "ended without a result",
            > SignalBase and < SignalBase + SignalLimit => $"was killed by signal {exitCode - SignalBase}",
            _ => "failed",
        };

    private async Task<int> RunLogged(ProcessStartInfo start, string logPath)
    {
        using var log = TextWriter.Synchronized(new StreamWriter(logPath) { AutoFlush = true });
        using var process = new Process { StartInfo = start };
        UnlessStopped(() =>
        {
            process.Start();
            running.Add(process);
        });
        try
        {
            process.StandardInput.Close();
            await Task.WhenAll(Copy(process.StandardOutput), Copy(process.StandardError), process.WaitForExitAsync());
            return process.ExitCode;
        }
        finally
        {
            UnlessStopped(() => running.Remove(process));
        }

        async Task Copy(StreamReader output)
        {
            while (await output.ReadLineAsync() is { } line)
                await log.WriteLineAsync(line);
        }
    }
}
