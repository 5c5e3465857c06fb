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
        Parallel
            .ForAsync(0, shards.Count, new ParallelOptions { MaxDegreeOfParallelism = atOnce }, async (index, _) =>
            {
                var start = ExternalProgram.StartInfo(Worker[0], [.. Worker.Skip(1), tasks, $"{index}"]);
                start.Environment["DOTNET_PROCESSOR_COUNT"] =
                    $"{cores ?? Math.Max(1, Environment.ProcessorCount / atOnce)}";
                start.Environment["DOTNET_GCHeapHardLimit"] = $"{memory ?? MemoryBudget.Available / atOnce:X}";
                string log = Folder.LogPath(shards[index].Name);
                int code = await RunLogged(start, log);
                if (!File.Exists(Folder.ResultPath(shards[index].Name)))
                {
                    failures[index] = new ShardFailure(
                        shards[index],
                        code switch
                        {
                            0 => "ended without a result",
                            > 128 and < 192 => $"was killed by signal {code - 128}",
                            _ => "failed",
                        },
                        log
                    );
                }

                progress.Advance();
            })
            .GetAwaiter()
            .GetResult();
        return [.. failures.OfType<ShardFailure>()];
    }

    protected override void Stop()
    {
        foreach (var process in running)
            process.Kill(entireProcessTree: true);
        running.Clear();
    }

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
