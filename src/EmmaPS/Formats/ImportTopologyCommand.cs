namespace EmmaPS.Commands;

[Cmdlet(VerbsData.Import, "Topology", DefaultParameterSetName = nameof(Path))]
[OutputType(typeof(Topology))]
public sealed class ImportTopologyCommand : ImportCommand
{
    [Parameter]
    [ValidateNotNullOrEmpty]
    public string? Select { get; set; }

    private protected override void Import(IReadOnlyList<string> paths) =>
        WriteRows(run => run.Map("Reading files", paths.Count, index =>
            {
                var whole = TopologyFile.Read(paths[index], run);
                return Select is null ? whole : TopologySubset.Of(whole, AtomSelection.Indices(whole, Select));
            }));
}
