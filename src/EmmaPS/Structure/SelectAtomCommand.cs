namespace EmmaPS.Commands;

[Cmdlet(VerbsCommon.Select, "Atom")]
[OutputType(typeof(Atom))]
public sealed class SelectAtomCommand : EmmaCommand
{
    private readonly HashSet<Topology> answered = [];

    [Parameter(Position = 0)]
    [ValidateNotNullOrEmpty]
    public string Select { get; set; } = "all";

    [Parameter(Mandatory = true, ValueFromPipeline = true, Position = 1)]
    [Alias("Topology")]
    [AllowNull]
    public PSObject[] InputObject { get; set; } = [];

    private protected override void Receive()
    {
        foreach (object input in InputObject.Select(item => item.BaseObject))
        {
            var topology = input switch
            {
                Topology given => given,
                Trajectory trajectory => trajectory.RequireTopology("Select-Atom"),
                _ when this.FileNamedBy(input) is { } path => Run(run => TopologyFile.Read(path, run)),
                _ => throw Inputs.Wrong(input, "topologies, their files, or trajectories that have one"),
            };
            if (answered.Add(topology))
                WriteRows(run => AtomSelection.Indices(topology, Select, run).Select(index => topology.Atoms[index]));
        }
    }
}
