namespace EmmaPS.Commands;

[Cmdlet(VerbsCommon.Get, "Feature")]
[OutputType(typeof(Trajectory))]
public sealed class GetFeatureCommand : EachCommand
{
    private Featurizer? featurizer;

    [Parameter]
    public SwitchParameter BackboneTorsion { get; set; }

    [Parameter]
    public SwitchParameter SidechainTorsion { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    [ValidateRange(1, 5)]
    public int[]? Chi { get; set; }

    [Parameter]
    [ValidateNotNull]
    public object? Dihedral { get; set; }

    [Parameter]
    [ValidateNotNull]
    public object? Angle { get; set; }

    [Parameter]
    public SwitchParameter CosSin { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    public string? Distance { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    public string? ResidueDistance { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    public string? DistanceTo { get; set; }

    [Parameter]
    [ValidateRange(0, int.MaxValue)]
    public int? MinimumSeparation { get; set; }

    [Parameter]
    [NumberArgument]
    public double? ContactCutoff { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    public string? Position { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    public string? Rmsd { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    public string? Align { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    public object? Reference { get; set; }

    [Parameter]
    public SwitchParameter NoPeriodic { get; set; }

    private protected override void Begin()
    {
        var reference = this.Reference(Reference);
        var (dihedrals, angles) = (StructureArguments.AtomGroups(Dihedral), StructureArguments.AtomGroups(Angle));
        featurizer = Run(run => new Featurizer(
            new FeatureRequest
            {
                BackboneTorsion = BackboneTorsion,
                SidechainTorsion = SidechainTorsion,
                Chi = Chi?.ToArray(),
                Dihedral = dihedrals,
                Angle = angles,
                CosSin = CosSin,
                Distance = Distance,
                ResidueDistance = ResidueDistance,
                DistanceTo = DistanceTo,
                MinimumSeparation = MinimumSeparation,
                ContactCutoff = ContactCutoff,
                Position = Position,
                Rmsd = Rmsd,
                Align = Align,
                Reference = reference(run),
                NoPeriodic = NoPeriodic,
            }
        ));
    }

    private protected override void Answer(object input) =>
        WriteRows(run => Inputs.Trajectories(input).Select(trajectory => featurizer!.Apply(trajectory, run)));
}
