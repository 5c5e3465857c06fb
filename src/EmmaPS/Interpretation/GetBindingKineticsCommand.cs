namespace EmmaPS.Commands;

[Cmdlet(VerbsCommon.Get, "BindingKinetics")]
[OutputType(typeof(BindingKinetics))]
public sealed class GetBindingKineticsCommand : EachCommand
{
    [Parameter]
    [ValidateNotNullOrEmpty]
    public string? Ligand { get; set; }

    [Parameter]
    [ValidatePositive]
    [NumberArgument]
    public double Temperature { get; set; } = BindingOptions.DefaultTemperature;

    [Parameter]
    [ValidatePositive]
    [NumberArgument]
    public double? Concentration { get; set; }

    [Parameter]
    [ValidatePositive]
    [NumberArgument]
    public double ContactCutoff { get; set; } = LigandPlaces.DefaultCutoff;

    [Parameter]
    [SetsArgument]
    [ValidateNotNullOrEmpty]
    public object[]? BoundSet { get; set; }

    [Parameter]
    [SetsArgument]
    [ValidateNotNullOrEmpty]
    public object[]? FreeSet { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    public PSObject[]? Trajectory { get; set; }

    [Parameter]
    [ValidateConfidence]
    [NumberArgument]
    public double Confidence { get; set; } = Interval.DefaultConfidence;

    private protected override void Answer(object input)
    {
        var model = ModelInputs.Model(input);
        int[]? Numbers(object[]? given, string parameter) =>
            given is null ? null : ModelInputs.ChosenSets(ModelInputs.Sets(input), given, parameter);
        var options = new BindingOptions
        {
            Ligand = Ligand,
            Temperature = Temperature,
            Concentration = Concentration,
            ContactCutoff = ContactCutoff,
            BoundSets = Numbers(BoundSet, "-BoundSet"),
            FreeSets = Numbers(FreeSet, "-FreeSet"),
            Confidence = Confidence,
            Coordinates = Inputs.GivenFrames(Trajectory),
        };
        WriteObject(Run(run => BindingEstimation.Of(model, ModelInputs.SetsIfAny(input), options, run)));
    }
}
