namespace EmmaPS.Commands;

[Cmdlet(VerbsData.Import, "Topology", DefaultParameterSetName = nameof(Path))]
[OutputType(typeof(Topology))]
public sealed class ImportTopologyCommand : ImportCommand
{
    [Parameter]
    [ValidateNotNullOrEmpty]
    public string? Select { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    public string? Index { get; set; }

    private protected override void Import(IReadOnlyList<string> paths)
    {
        string? indexPath = Index is null ? null : OneFile(Index, nameof(Index));
        var groups = indexPath is null ? null : Run(run => IndexFile.Read(indexPath, run));
        WriteRows(run => run.Map("Reading files", paths.Count, index =>
            {
                var whole = TopologyFile.Read(paths[index], run).WithIndex(groups, run);
                return Select is null ? whole : TopologySubset.Of(whole, AtomSelection.Indices(whole, Select, run));
            }));
    }
}
