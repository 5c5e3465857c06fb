namespace EmmaPS.Commands;

/// <summary>A cmdlet that answers each piped object on its own.</summary>
public abstract class EachCommand : ParallelCommand
{
    /// <summary>
    /// Untyped, because PowerShell would report an object of the wrong type and then go on without it.
    /// </summary>
    [Parameter(Mandatory = true, ValueFromPipeline = true, Position = 0)]
    [AllowNull]
    public PSObject[] InputObject { get; set; } = [];

    private protected abstract void Answer(object input);

    private protected override void Receive()
    {
        foreach (var input in InputObject)
            Answer(input.BaseObject);
    }
}
