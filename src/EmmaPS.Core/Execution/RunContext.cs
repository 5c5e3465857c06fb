using System.Collections.Concurrent;
using System.Runtime.ExceptionServices;

namespace EmmaPS;

/// <summary>
/// What every computation needs from its caller: threads, memory, cancellation and a place for messages.
/// </summary>
internal sealed class RunContext(
    int? threadCount = null,
    long? memoryLimit = null,
    CancellationToken cancellation = default
)
{
    /// <summary>Enough that a slow part does not idle the other threads, and few enough to bound memory.</summary>
    private const int PartsPerThread = 4;

    [ThreadStatic]
    private static bool insideParallelLoop;

    private static int busyThreads;

    private readonly ConcurrentDictionary<string, bool> warned = new();
    private readonly ConcurrentStack<ProgressScope> shown = new();

    /// <summary>How many threads of the whole process are inside parallel loops.</summary>
    public static int BusyThreads => Volatile.Read(ref busyThreads);

    public int ThreadCount { get; } = threadCount ?? Environment.ProcessorCount;

    /// <summary>Bytes of frames that may stay in memory.</summary>
    public long MemoryLimit { get; } = memoryLimit ?? MemoryBudget.DefaultLimit;

    public ConcurrentQueue<string> Warnings { get; } = new();

    /// <summary>How the front end writes the options that warnings name.</summary>
    public Spelling Spelling { get; set; } = Option.InCmdlets;

    public ConcurrentQueue<string> Notes { get; } = new();

    /// <summary>The outermost activity under way.</summary>
    public ProgressScope? Progress => shown.TryPeek(out var scope) ? scope : null;

    /// <summary>
    /// The same threads, memory and cancellation, for inner work whose messages the caller sums up or drops.
    /// </summary>
    public RunContext Quiet() => new(ThreadCount, MemoryLimit, cancellation) { Spelling = Spelling };

    /// <summary>Passes on the messages of inner work whose result is kept.</summary>
    public void Relay(RunContext inner)
    {
        foreach (string warning in inner.Warnings)
            Warn(warning);
        foreach (string note in inner.Notes)
            Note(note);
    }

    /// <summary>Tells the user once, however often the same text is raised.</summary>
    public void Warn(string message)
    {
        if (warned.TryAdd(message, true))
            Warnings.Enqueue(message);
    }

    public void Warn(Message message) => Warn(message.In(Spelling));

    /// <summary>Shown with -Verbose.</summary>
    public void Note(string message) => Notes.Enqueue(message);

    public void ThrowIfCancelled() => cancellation.ThrowIfCancellationRequested();

    public ProgressScope Begin(string activity, long total)
    {
        if (!shown.IsEmpty)
            return new ProgressScope(activity, total, null);
        var scope = new ProgressScope(activity, total, shown.Clear);
        shown.Push(scope);
        return scope;
    }

    /// <summary>Runs body(0..count) on all threads and shows it as progress.</summary>
    public void For(string activity, int count, Action<int> body)
    {
        using var scope = Begin(activity, count);
        For(count, index =>
        {
            body(index);
            scope.Advance();
        });
    }

    /// <summary>
    /// Runs body(0..count) on all threads; a loop inside another runs on its caller's thread. If bodies
    /// throw, the exception of the lowest index is rethrown, so errors do not depend on the thread count.
    /// </summary>
    public void For(int count, Action<int> body) => For(count, isShared: true, body);

    /// <summary>The same, but on this thread alone if the work is too small to be shared.</summary>
    public void For(int count, bool isShared, Action<int> body)
    {
        int workers = insideParallelLoop || !isShared ? 1 : Math.Min(ThreadCount, count);
        if (workers <= 1)
        {
            for (int index = 0; index < count; index++)
            {
                ThrowIfCancelled();
                body(index);
            }

            return;
        }

        int next = -1;
        var failures = new ConcurrentDictionary<int, ExceptionDispatchInfo>();
        Parallel.For(0, workers, _ =>
        {
            insideParallelLoop = true;
            Interlocked.Increment(ref busyThreads);
            int index = 0;
            try
            {
                while (failures.IsEmpty)
                {
                    index = Interlocked.Increment(ref next);
                    if (index >= count)
                        break;
                    ThrowIfCancelled();
                    body(index);
                }
            }
            catch (Exception failure)
            {
                failures[index] = ExceptionDispatchInfo.Capture(failure);
            }
            finally
            {
                insideParallelLoop = false;
                Interlocked.Decrement(ref busyThreads);
            }
        });
        if (!failures.IsEmpty)
            failures[failures.Keys.Min()].Throw();
    }

    /// <summary>The results of <paramref name="compute"/> for 0..count, computed on all threads.</summary>
    public T[] Map<T>(string activity, int count, Func<int, T> compute)
    {
        var results = new T[count];
        For(activity, count, index => results[index] = compute(index));
        return results;
    }

    /// <summary>
    /// Computes parts on all threads and merges them in index order, holding only a few per thread.
    /// The fixed order makes floating-point sums independent of the thread count. One merge runs at a time, while later
    /// parts are computed.
    /// </summary>
    public void MapInOrder<T>(string activity, int count, Func<int, T> compute, Action<T> merge) =>
        For(activity, count, new OrderedMerge<T>(PartsPerThread * ThreadCount, compute, merge, this).Process);
}
