namespace EmmaPS.Commands;

/// <summary>The parameters that continuous and discrete trajectories are imported with.</summary>
public abstract class FrameImportCommand : ImportCommand
{
    [Parameter]
    [ValidateRange(1, long.MaxValue)]
    [WholeNumberArgument]
    public override long? MemoryLimit { get; set; }

    [Parameter]
    [ValidateRange(0, int.MaxValue)]
    [WholeNumberArgument]
    public int Skip { get; set; }

    [Parameter]
    [ValidateRange(1, int.MaxValue)]
    [WholeNumberArgument]
    public int Stride { get; set; } = 1;

    [Parameter]
    [TimeArgument]
    public TimeValue? TimeStep { get; set; }

    [Parameter]
    public SwitchParameter TimeColumn { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    public string[]? Column { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    public string[]? ArrayName { get; set; }

    [Parameter]
    public DecimalSeparator DecimalSeparator { get; set; }

    private protected ImportRecord Options =>
        new()
        {
            Skip = Skip,
            Stride = Stride,
            TimeStep = Timing.From(TimeStep),
            TimeColumn = IsBound(nameof(TimeColumn)) ? TimeColumn.IsPresent : null,
            Columns = Column,
            ArrayNames = ArrayName,
            DecimalSeparator = DecimalSeparator,
        };
}
