namespace EmmaPS.Commands;

[Cmdlet(VerbsLifecycle.Invoke, "Tram")]
[OutputType(typeof(TramModel))]
public sealed class InvokeTramCommand : GatherCommand<ThermodynamicEnsemble>
{
    [Parameter]
    [TimeArgument]
    public TimeValue? Lag { get; set; }

    [Parameter]
    [StatesArgument]
    [ValidateNotNullOrEmpty]
    public int[]? State { get; set; }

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
    public int MaximumIteration { get; set; } = new Tram().MaximumIteration;

    [Parameter]
    [ValidateRange(0.0, 1.0)]
    [NumberArgument]
    public double Tolerance { get; set; } = new Tram().Tolerance;

    private protected override IEnumerable<ThermodynamicEnsemble> Unpack(object input) =>
        [EnsembleInputs.Ensemble(input)];

    private protected override void Complete(IReadOnlyList<ThermodynamicEnsemble> inputs) =>
        WriteObject(
            Run(run =>
            {
                var model = new Tram
                {
                    Lag = Lag,
                    States = State,
                    SampleCount = SampleCount,
                    Seed = Seed,
                    MaximumIteration = MaximumIteration,
                    Tolerance = Tolerance,
                }.Estimate(inputs, run);
                model.WarnOfPartialKinetics(run);
                return model;
            })
        );
}
