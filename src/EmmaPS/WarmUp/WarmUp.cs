using System.Collections.Concurrent;
using System.Globalization;

namespace EmmaPS.Commands;

/// <summary>
/// .NET prepares code when it is first used, and most stages of an analysis run once. This does it beforehand, on a
/// spare core. Compiling slows the other threads even from there, so what no command has announced waits until the
/// process is idle.
/// </summary>
internal static class WarmUp
{
    private static readonly TimeSpan ShortPause = TimeSpan.FromMilliseconds(5);

    /// <summary>A process that computes for less than half of this time is waiting for its user.</summary>
    private static readonly TimeSpan LongPause = TimeSpan.FromMilliseconds(100);

    /// <summary>It is bounded, since nothing takes from it after the warm-up, or on one core.</summary>
    private static readonly BlockingCollection<Rehearsal.Stage> Announced = new(boundedCapacity: 16);

    public static void Start()
    {
        if (Environment.ProcessorCount > 1)
            new Thread(Run) { IsBackground = true, Name = "EmmaPS warm-up" }.Start();
    }

    /// <summary>PowerShell begins all commands of a pipeline before the first one computes.</summary>
    public static void Announce(PSCmdlet command)
    {
        if (Rehearsal.StageFor(command) is { } stage)
            Announced.TryAdd(stage);
    }

    private static void Run()
    {
        CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
        try
        {
            var rehearsal = new Rehearsal();
            RehearseUntilIdle(rehearsal);
            foreach (var stage in Rehearsal.Stages)
            {
                WaitForSpareCore();
                rehearsal.Result(stage);
            }

            KernelCompiler.CompileAll(WaitForSpareCore);
        }
        catch (Exception)
        {
            // Any error on this thread would end PowerShell. The code's first real use meets it again, and reports it.
        }
    }

    private static void RehearseUntilIdle(Rehearsal rehearsal)
    {
        while (true)
        {
            var before = Environment.CpuUsage.TotalTime;
            if (Announced.TryTake(out var stage, LongPause))
                rehearsal.Result(stage);
            else if (Environment.CpuUsage.TotalTime - before < LongPause / 2)
                return;
        }
    }

    private static void WaitForSpareCore()
    {
        while (RunContext.BusyThreads >= Environment.ProcessorCount)
            Thread.Sleep(ShortPause);
    }
}
