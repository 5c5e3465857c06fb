using System.Globalization;

namespace EmmaPS.Commands;

/// <summary>
/// .NET prepares code when it is first used, and most stages of an analysis run once. This does it on a spare core,
/// while PowerShell is still busy with the import or waits for a command.
/// </summary>
internal static class WarmUp
{
    private static readonly TimeSpan ShortPause = TimeSpan.FromMilliseconds(5);

    /// <summary>A process that computes for less than half of this time is waiting for its user.</summary>
    private static readonly TimeSpan LongPause = TimeSpan.FromMilliseconds(100);

    /// <summary>A pipeline with this many commands goes on to a fit.</summary>
    private const int LongPipeline = 4;

    private static volatile bool isAwaited;

    /// <summary>
    /// The later stages of a long pipeline would have to prepare themselves on one thread, so the rehearsal then goes
    /// on beside the earlier ones.
    /// </summary>
    public static void NotePipeline(int length) => isAwaited = length >= LongPipeline;

    public static void Start()
    {
        if (Environment.ProcessorCount > 1)
            new Thread(Run) { IsBackground = true, Name = "EmmaPS warm-up" }.Start();
    }

    private static void Run()
    {
        CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
        try
        {
            Rehearsal.Run(() =>
            {
                if (!isAwaited)
                    WaitForSpareCore();
            });

            // Compiling slows the other threads even from a spare core, and a script uses few of the other kernels.
            WaitForIdleProcess();
            KernelCompiler.CompileAll(WaitForSpareCore);
        }
        catch (Exception)
        {
            // Any error on this thread would end PowerShell. The code's first real use meets it again, and reports it.
        }
    }

    private static void WaitForSpareCore()
    {
        while (RunContext.BusyThreads >= Environment.ProcessorCount)
            Thread.Sleep(ShortPause);
    }

    private static void WaitForIdleProcess()
    {
        TimeSpan before;
        do
        {
            before = Environment.CpuUsage.TotalTime;
            Thread.Sleep(LongPause);
        } while (Environment.CpuUsage.TotalTime - before > LongPause / 2);
    }
}
