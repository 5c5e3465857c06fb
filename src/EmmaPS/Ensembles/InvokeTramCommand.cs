namespace EmmaPS.Commands;

[Cmdlet(VerbsLifecycle.Invoke, "Tram")]
[OutputType(typeof(TramModel))]
public sealed class InvokeTramCommand() : EnsembleFitCommand(new Tram().MaximumIteration, new Tram().Tolerance)
{
    [Parameter]
    [TimeArgument]
    public TimeValue? Lag { get; set; }

    [Parameter]
    [StatesArgument]
    [ValidateNotNullOrEmpty]
    public int[]? State { get; set; }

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
