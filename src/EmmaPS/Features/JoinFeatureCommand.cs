namespace EmmaPS.Commands;

[Cmdlet(VerbsCommon.Join, "Feature")]
[OutputType(typeof(Trajectory))]
public sealed class JoinFeatureCommand : GatherCommand<Trajectory>
{
    [Parameter(Mandatory = true)]
    public PSObject[] With { get; set; } = [];

    private protected override IEnumerable<Trajectory> Unpack(object input) => Inputs.Trajectories(input);

    private protected override void Complete(IReadOnlyList<Trajectory> inputs)
    {
        var others = Inputs.GivenFrames(With)!;
        WriteRows(_ => FeatureJoin.Pair(inputs, others));
    }
}
