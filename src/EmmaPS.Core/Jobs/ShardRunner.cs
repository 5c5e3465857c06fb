namespace EmmaPS;

/// <summary>A shard that ended without a result.</summary>
/// <param name="Reason">Completes "Shard 3 …".</param>
internal sealed record ShardFailure(Shard Shard, string Reason, string LogPath);

/// <summary>Runs shards in worker processes. Disposing it, from any thread, stops those that are left.</summary>
/// <param name="worker">
/// The program and arguments that, followed by a task list and a position in it, run one shard.
/// </param>
internal abstract class ShardRunner(JobFolder folder, IReadOnlyList<string> worker) : IDisposable
{
    /// <summary>An error quotes the end of a log, enough for a PowerShell error with its place.</summary>
    private const int LogLines = 20;

    /// <summary>A log can be huge, so only this much of its end is read.</summary>
    private const int LogBytes = 4000;

    private readonly Lock gate = new();
    private bool stopped;

    protected JobFolder Folder => folder;

    protected IReadOnlyList<string> Worker => worker;

    /// <summary>Gives every unfinished shard a result, or fails after all have had their turn.</summary>
    public void Complete(IReadOnlyList<Shard> shards, bool repeatAll, RunContext run)
    {
        SettleEarlierWork(repeatAll ? [] : shards, run);
        var pending = shards.Where(shard => repeatAll || !folder.IsFinished(shard, run)).ToList();
        run.Note(
            $"{shards.Count - pending.Count:N0} of {Phrase.Count(shards.Count, "shard")} are already finished "
                + $"in '{folder.Path}'."
        );
        if (pending.Count == 0)
            return;
        foreach (var shard in pending)
            File.Delete(folder.ResultPath(shard.Name));
        using var progress = run.Begin($"Running {Phrase.Count(shards.Count, "shard")}", shards.Count);
        progress.Advance(shards.Count - pending.Count);
        var failures = Run(pending, progress, run).OrderBy(failure => failure.Shard.Index).ToList();
        run.ThrowIfCancelled();
        if (failures is not [var first, ..])
            return;

        var otherReasons = failures.Skip(1).Select(failure => $"shard {failure.Shard.Index} {failure.Reason}");
        string others = failures.Count == 1 ? "" : $" Also unfinished: {Phrase.List(otherReasons)}.";
        string tail = Tail(first.LogPath);
        string log = tail.Length > 0 ? $"ends:\n{tail}" : "is empty.";
        throw EmmaException.Input(
            "ShardFailed",
            $"Shard {first.Shard} {first.Reason}.{others} Run the command again to repeat only the "
                + $"{failures.Count:N0} unfinished of {Phrase.Count(shards.Count, "shard")}. "
                + $"The log '{first.LogPath}' {log}"
        );
    }

    public void Dispose()
    {
        lock (gate)
        {
            stopped = true;
            Stop();
        }
    }

    /// <summary>
    /// Waits for the workers that an earlier command left running, or stops them if their shards are not wanted.
    /// </summary>
    protected virtual void SettleEarlierWork(IReadOnlyList<Shard> wanted, RunContext run) { }

    protected abstract List<ShardFailure> Run(IReadOnlyList<Shard> shards, ProgressScope progress, RunContext run);

    protected abstract void Stop();

    /// <summary>Changes what is running, so that nothing can start unseen by <see cref="Stop"/>.</summary>
    protected void UnlessStopped(Action change)
    {
        lock (gate)
        {
            if (stopped)
                throw new OperationCanceledException();
            change();
        }
    }

    private static string Tail(string log)
    {
        if (!File.Exists(log))
            return "";
        using var reader = new StreamReader(File.Open(log, FileMode.Open, FileAccess.Read, FileShare.ReadWrite));
        reader.BaseStream.Position = Math.Max(0, reader.BaseStream.Length - LogBytes);
        return string.Join('\n', reader.ReadToEnd().Trim().Split('\n').TakeLast(LogLines));
    }
}
