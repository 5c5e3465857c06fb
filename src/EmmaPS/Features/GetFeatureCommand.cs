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
    [IndexArgument]
    public int[]? Chi { get; set; }

    [Parameter]
    public SwitchParameter NucleicTorsion { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    public string? Residue { get; set; }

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
    [ValidateNotNull]
    public object? Pair { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    public string[]? CenterDistance { get; set; }

    [Parameter]
    [ValidateRange(0, int.MaxValue)]
    [WholeNumberArgument]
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

    [Parameter]
    public SwitchParameter NearestImage { get; set; }

    private protected override void Begin()
    {
        var reference = this.Reference(Reference);
        var request = FeatureOption.Request(ValueOf);
        featurizer = Run(run => new Featurizer(request with { Reference = reference(run) }));
    }

    private protected override void Answer(object input) =>
        WriteRows(run => Inputs.Trajectories(input).Select(trajectory => featurizer!.Apply(trajectory, run)));

    /// <summary>
    /// The parameter with the option's name, as plain data that the user's script can no longer change.
    /// </summary>
    private object? ValueOf(FeatureOption option)
    {
        // The reference is read from its file later, off the pipeline thread.
        if (option.Name == nameof(Reference))
            return null;
        object? argument = typeof(GetFeatureCommand).GetProperty(option.Name)!.GetValue(this);
        if (option.Type == typeof(string[][]))
            return StructureArguments.AtomGroups(argument);
        return argument switch
        {
            SwitchParameter flag => flag.IsPresent,
            Array items => items.Clone(),
            _ => argument,
        };
    }
}
