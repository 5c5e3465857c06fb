using System.Globalization;
using System.Runtime.InteropServices;

namespace EmmaPS.Emma;

/// <summary>Runs an EMMA command as a process. The launchers pass its name, then the user's arguments.</summary>
internal static class Program
{
    /// <summary>The exit code for input that cannot be used.</summary>
    private const int Failed = 1;

    /// <summary>The exit code for a wrong command line, as in most Unix programs.</summary>
    private const int Misused = 2;

    /// <summary>128 plus the number of SIGINT, which is what shells report for Ctrl+C.</summary>
    private const int Interrupted = 130;

    /// <summary>The longest that a warning waits to be printed.</summary>
    private static readonly TimeSpan Poll = TimeSpan.FromMilliseconds(200);

    /// <summary>
    /// With no arguments it prints the usage of every command, from which the build makes the launchers.
    /// </summary>
    public static int Main(string[] arguments)
    {
        if (arguments is not [var name, .. var tokens])
        {
            var usages = Command.All.SelectMany(command => command.Names.Select(command.Usage));
            Console.WriteLine(string.Join("\n\n", usages.Select(lines => string.Join('\n', lines))));
            return 0;
        }

        using var stopping = new CancellationTokenSource();
        void Stop(PosixSignalContext signal)
        {
            // The first signal lets the command remove its unfinished files; a second ends it at once.
            signal.Cancel = !stopping.IsCancellationRequested;
            stopping.Cancel();
        }

        using var interrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, Stop);
        using var terminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, Stop);
        CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
        try
        {
            var lines = Execute(name, tokens, new RunContext(cancellation: stopping.Token));
            using var output = new StreamWriter(Console.OpenStandardOutput(), bufferSize: 1 << 16);
            foreach (string line in lines)
                output.WriteLine(line);
            return 0;
        }
        catch (OperationCanceledException)
        {
            return Interrupted;
        }
        catch (Exception failure) when (EmmaException.FromNumericalLibrary(failure) is { } numerical)
        {
            Console.Error.WriteLine($"{name}: {numerical.Message}");
            return Failed;
        }
        catch (Exception failure)
            when (failure is EmmaException or IOException or UnauthorizedAccessException or OutOfMemoryException)
        {
            Console.Error.WriteLine($"{name}: {failure.Message}");
            if (failure is not EmmaException { Id: Arguments.UsageError })
                return Failed;
            foreach (string line in Command.Named(name)?.Usage(name).Prepend("") ?? [])
                Console.Error.WriteLine(line);
            return Misused;
        }
    }

    private static IReadOnlyList<string> Execute(string name, string[] tokens, RunContext run)
    {
        var task = Task.Run(() => Command.Execute(name, tokens, Environment.CurrentDirectory, run));
        bool ended;
        do
        {
            ended = Task.WaitAny([task], Poll) >= 0;
            while (run.Warnings.TryDequeue(out string? warning))
                Console.Error.WriteLine($"{name}: warning: {warning}");
        } while (!ended);
        return task.GetAwaiter().GetResult();
    }
}
