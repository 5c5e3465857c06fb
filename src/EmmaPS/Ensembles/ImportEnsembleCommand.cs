namespace EmmaPS.Commands;

[Cmdlet(VerbsData.Import, "Ensemble")]
[OutputType(typeof(ThermodynamicEnsemble))]
public sealed class ImportEnsembleCommand : ParallelCommand
{
    /// <summary>A folder, taken literally.</summary>
    [Parameter(Mandatory = true, Position = 0, ValueFromPipeline = true)]
    [Alias("LiteralPath", "LP")]
    public string Path { get; set; } = "";

    [Parameter]
    [ValidateRange(1, int.MaxValue)]
    [WholeNumberArgument]
    public int? DiscontinuityInterval { get; set; }

    [Parameter]
    [TimeArgument]
    public TimeValue? TimeStep { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    [SupportsWildcards]
    public string[] StateFile { get; set; } = [.. new EnsembleFolder().StateFiles];

    [Parameter]
    [ValidateNotNullOrEmpty]
    [SupportsWildcards]
    public string[] EnergyFile { get; set; } = [.. new EnsembleFolder().EnergyFiles];

    [Parameter]
    [ValidateNotNullOrEmpty]
    public string? Column { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    public string? KTPath { get; set; }

    private protected override void Receive()
    {
        string folder = this.FullPath(Path);
        var layout = new EnsembleFolder
        {
            StateFiles = StateFile,
            EnergyFiles = EnergyFile,
            EnergyColumn = Column,
            KtPath = KTPath is null ? null : this.ExistingFile(KTPath),
            DiscontinuityInterval = DiscontinuityInterval,
            TimeStep = Timing.From(TimeStep),
        };
        WriteRows(run => layout.Read(folder, run));
    }
}
