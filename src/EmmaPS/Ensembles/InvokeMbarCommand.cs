namespace EmmaPS.Commands;

[Cmdlet(VerbsLifecycle.Invoke, "Mbar")]
[OutputType(typeof(MbarModel))]
public sealed class InvokeMbarCommand : GatherCommand<ThermodynamicEnsemble>
{
    [Parameter]
    [ValidateRange(0, int.MaxValue)]
    [WholeNumberArgument]
    public int SampleCount { get; set; }

    [Parameter]
    [WholeNumberArgument]
    public int? Seed { get; set; }

    [Parameter]
    [ValidateRange(1, int.MaxValue)]
    [WholeNumberArgument]
    public int MaximumIteration { get; set; } = new Mbar().MaximumIteration;

    [Parameter]
    [ValidateRange(0.0, 1.0)]
    [NumberArgument]
    public double Tolerance { get; set; } = new Mbar().Tolerance;

    private protected override IEnumerable<ThermodynamicEnsemble> Unpack(object input) =>
        [EnsembleInputs.Ensemble(input)];

    private protected override void Complete(IReadOnlyList<ThermodynamicEnsemble> inputs)
    {
        var mbar = new Mbar
        {
            SampleCount = SampleCount,
            Seed = Seed,
            MaximumIteration = MaximumIteration,
            Tolerance = Tolerance,
        };
        WriteObject(Run(run => mbar.Estimate(inputs, run)));
    }
}
