namespace EmmaPS;

/// <summary>
/// Merges parts in index order while other threads go on computing later ones. The thread that delivers the part
/// which is due merges it, and all that are ready behind it.
/// </summary>
/// <param name="window">The most parts that may be under way or waiting, which bounds the memory.</param>
internal sealed class OrderedMerge<T>(int window, Func<int, T> compute, Action<T> merge, RunContext run)
{
    private const int MillisecondsBetweenCancellationChecks = 50;

    private readonly Dictionary<int, T> ready = [];
    private int due;
    private bool failed;

    /// <summary>Call it once for each index, starting them in rising order.</summary>
    public void Process(int index)
    {
        if (!WaitForRoom(index))
            return;
        bool succeeded = false;
        try
        {
            Deliver(index, compute(index));
            succeeded = true;
        }
        finally
        {
            if (!succeeded)
                Volatile.Write(ref failed, true);
        }
    }

    /// <summary>False if an earlier part has failed, so that there will never be room.</summary>
    private bool WaitForRoom(int index)
    {
        lock (ready)
        {
            while (index - due >= window)
            {
                if (Volatile.Read(ref failed))
                    return false;
                run.ThrowIfCancelled();
                Monitor.Wait(ready, MillisecondsBetweenCancellationChecks);
            }

            return true;
        }
    }

    private void Deliver(int index, T part)
    {
        lock (ready)
        {
            if (index != due)
            {
                ready[index] = part;
                return;
            }
        }

        while (true)
        {
            merge(part);
            lock (ready)
            {
                Monitor.PulseAll(ready);
                due++;
                if (!ready.Remove(due, out var next))
                    return;
                part = next;
            }
        }
    }
}
