namespace EmmaPS;

/// <summary>A counter that workers advance and the host polls; disposing it ends the activity.</summary>
internal sealed class ProgressScope(string activity, long total, Action? onEnd) : IDisposable
{
    private long done;

    public string Activity => activity;

    public int Percent => (int)Math.Clamp(100.0 * Interlocked.Read(ref done) / Math.Max(1, total), 0, 100);

    public void Advance(long steps = 1) => Interlocked.Add(ref done, steps);

    public void Dispose() => onEnd?.Invoke();
}
