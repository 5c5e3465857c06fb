namespace EmmaPS.Commands;

[Cmdlet(VerbsLifecycle.Invoke, "MarkovChain")]
[OutputType(typeof(DiscreteTrajectory))]
public sealed class InvokeMarkovChainCommand : ModelCommand
{
    [Parameter(Mandatory = true)]
    [ValidateRange(1, long.MaxValue)]
    [WholeNumberArgument]
    public long StepCount { get; set; }

    [Parameter]
    [StatesArgument]
    [ValidateNotNullOrEmpty]
    public int[]? Start { get; set; }

    [Parameter]
    [ValidateRange(1, int.MaxValue)]
    [WholeNumberArgument]
    public int? TrajectoryCount { get; set; }

    [Parameter]
    [ValidateRange(1, int.MaxValue)]
    [WholeNumberArgument]
    public int Stride { get; set; } = 1;

    [Parameter]
    [WholeNumberArgument]
    public int? Seed { get; set; }

    private protected override void Answer(object input) =>
        WriteRows(run =>
        {
            var model = ModelOf(input);
            int trajectoryCount = SimulationInputs.TrajectoryCount(TrajectoryCount, Start?.Length);
            var options = new SimulationOptions(StepCount, trajectoryCount, Stride, Seed);
            return ChainSimulation.Simulate(model, Start, options, run);
        });
}
