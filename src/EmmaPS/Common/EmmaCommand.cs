using System.Diagnostics;
using System.Globalization;

namespace EmmaPS.Commands;

/// <summary>
/// What all cmdlets share: errors with stable ids, progress, messages and Ctrl+C. Every error ends the pipeline,
/// so that no later stage works on part of the data.
/// </summary>
public abstract class EmmaCommand : PSCmdlet, IDisposable
{
    /// <summary>How often messages are relayed and Ctrl+C is looked for.</summary>
    private static readonly TimeSpan Poll = TimeSpan.FromMilliseconds(100);

    /// <summary>Work that ends sooner shows no progress bar, which would only flicker.</summary>
    private static readonly TimeSpan QuietPeriod = TimeSpan.FromMilliseconds(500);

    /// <summary>After Ctrl+C, time for the work to clean up before the prompt returns without it.</summary>
    private static readonly TimeSpan Grace = TimeSpan.FromMilliseconds(400);

    private readonly CancellationTokenSource stopping = new();
    private RunContext? context;

    /// <summary>A cmdlet that passes over frames makes this a parameter by overriding it.</summary>
    public virtual long? MemoryLimit { get; set; }

    private protected CancellationToken Stopped => stopping.Token;

    public void Dispose()
    {
        // PowerShell also disposes a cmdlet whose pipeline was stopped from elsewhere; no work may outlive it.
        stopping.Cancel();
        GC.SuppressFinalize(this);
    }

    protected sealed override void BeginProcessing() =>
        Guard(() =>
        {
            WarmUp.Announce(this);
            RefuseStrayArgument();
            Begin();
        });

    protected sealed override void ProcessRecord() =>
        Guard(() =>
        {
            RefuseNullInput();
            Receive();
        });

    protected sealed override void EndProcessing() => Guard(End);

    protected sealed override void StopProcessing() => stopping.Cancel();

    private protected virtual void Begin() { }

    private protected virtual void Receive() { }

    private protected virtual void End() { }

    private protected virtual RunContext CreateContext() => new(null, MemoryLimit, Stopped);

    private protected bool IsBound(string parameter) => MyInvocation.BoundParameters.ContainsKey(parameter);

    private protected void Run(Action<RunContext> work) =>
        Run(run =>
        {
            work(run);
            return true;
        });

    /// <summary>
    /// Does the work on another thread, in the invariant culture, while this one relays its messages and progress.
    /// The work must not call PowerShell.
    /// </summary>
    private protected T Run<T>(Func<RunContext, T> work)
    {
        context ??= CreateContext();
        var run = context;
        var task = Task.Run(
            () =>
            {
                CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
                return work(run);
            },
            Stopped
        );
        var clock = Stopwatch.StartNew();
        ProgressRecord? shown = null;
        while (!Finishes(task, Poll))
        {
            if (stopping.IsCancellationRequested)
            {
                Finishes(task, Grace);
                throw new PipelineStoppedException();
            }

            Relay(run);
            if (clock.Elapsed < QuietPeriod)
                continue;
            var progress = run.Progress;
            shown = new ProgressRecord(
                GetHashCode() & int.MaxValue,
                MyInvocation.MyCommand.Name,
                progress?.Activity ?? "Working"
            )
            {
                PercentComplete = progress?.Percent ?? -1,
            };
            WriteProgress(shown);
        }

        if (shown is not null)
        {
            shown.RecordType = ProgressRecordType.Completed;
            WriteProgress(shown);
        }

        Relay(run);
        return task.GetAwaiter().GetResult();
    }

    /// <summary>Computes rows with <see cref="Run{T}"/> and writes them one by one.</summary>
    private protected void WriteRows<T>(Func<RunContext, IEnumerable<T>> query)
    {
        foreach (var row in Run(run => query(run).ToList()))
            WriteObject(row);
    }

    private static bool Finishes(Task task, TimeSpan timeout) => Task.WaitAny([task], timeout) >= 0;

    /// <summary>
    /// A stray word binds to -InputObject, and PowerShell would then blame each piped object in turn.
    /// </summary>
    private void RefuseStrayArgument()
    {
        if (!MyInvocation.ExpectingInput || !MyInvocation.BoundParameters.TryGetValue("InputObject", out object? stray))
            return;
        throw EmmaException.Argument(
            "ConflictingParameters",
            $"No parameter takes '{Phrase.List(Inputs.Items(stray), 3)}', since the input comes from the pipeline. "
                + "Name its parameter, or if it belongs to the value before it, "
                + "write a time with no space (8ps) and a selection in quotes ('name CA')."
        );
    }

    /// <summary>
    /// -InputObject allows null so that it arrives here. PowerShell would report it, and then go on with the rest.
    /// </summary>
    private void RefuseNullInput()
    {
        if (!MyInvocation.BoundParameters.TryGetValue("InputObject", out object? input))
            return;
        if (input is null || (input is PSObject?[] items && items.Contains(null)))
        {
            throw EmmaException.Input(
                "NoInput",
                "The input is $null, or has $null in it. Check the names of its variables, "
                    + "and that the commands which set them succeeded."
            );
        }
    }

    private void Relay(RunContext run)
    {
        while (run.Notes.TryDequeue(out string? note))
            WriteVerbose(note);
        while (run.Warnings.TryDequeue(out string? warning))
            WriteWarning(warning);
    }

    private void Guard(Action step)
    {
        try
        {
            step();
        }
        catch (OperationCanceledException) when (stopping.IsCancellationRequested)
        {
            throw new PipelineStoppedException();
        }
        catch (Exception failure) when (ErrorRecords.For(failure) is { } record)
        {
            ThrowTerminatingError(record);
        }
    }
}
