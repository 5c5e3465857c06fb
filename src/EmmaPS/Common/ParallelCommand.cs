namespace EmmaPS.Commands;

/// <summary>A cmdlet that works on all cores.</summary>
public abstract class ParallelCommand : EmmaCommand
{
    [Parameter]
    [ValidateRange(1, 4096)]
    [WholeNumberArgument]
    public int? ThrottleLimit { get; set; }

    private protected override RunContext CreateContext() => new(ThrottleLimit, MemoryLimit, Stopped);
}
