namespace EmmaPS.Commands;

[Cmdlet(VerbsData.Import, "Trajectory", DefaultParameterSetName = nameof(Path))]
[OutputType(typeof(Trajectory))]
public sealed class ImportTrajectoryCommand : FrameImportCommand
{
    /// <summary>A path, or the output of Import-Topology.</summary>
    [Parameter(Position = 1)]
    [ValidateNotNullOrEmpty]
    public object? Topology { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    public string? Select { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    public string? Index { get; set; }

    [Parameter]
    public TrajectoryFormat Format { get; set; }

    [Parameter]
    public SwitchParameter Concatenate { get; set; }

    private protected override void Import(IReadOnlyList<string> paths)
    {
        object? topology = Inputs.Bare(Topology);
        string? topologyPath = topology switch
        {
            null or EmmaPS.Topology => null,
            FileInfo file => this.ExistingFile(file.FullName),
            string or PathInfo => OneFile($"{topology}", nameof(Topology)),
            _ => throw Inputs.Wrong(topology, "one path or one result of Import-Topology as -Topology"),
        };
        var options = Options with
        {
            TopologyPath = topologyPath,
            IndexPath = Index is null ? null : OneFile(Index, nameof(Index)),
            Selection = Select,
            Format = Format,
        };
        WriteRows(run => TrajectoryImport.Open(paths, options, run, topology as Topology, Concatenate));
    }
}
