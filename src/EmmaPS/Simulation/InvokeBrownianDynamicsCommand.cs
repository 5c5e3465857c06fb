namespace EmmaPS.Commands;

[Cmdlet(VerbsLifecycle.Invoke, "BrownianDynamics")]
[OutputType(typeof(Trajectory))]
public sealed class InvokeBrownianDynamicsCommand : ParallelCommand
{
    [Parameter(Position = 0)]
    [ValidateNotNull]
    public object? Potential { get; set; }

    [Parameter(Mandatory = true)]
    [ValidateRange(1, long.MaxValue)]
    [WholeNumberArgument]
    public long StepCount { get; set; }

    [Parameter]
    [ValidateNotNull]
    public object? Start { get; set; }

    [Parameter]
    [ValidateRange(1, int.MaxValue)]
    [WholeNumberArgument]
    public int? TrajectoryCount { get; set; }

    [Parameter]
    [ValidateRange(0.0, double.MaxValue)]
    [NumberArgument]
    public double Noise { get; set; } = BrownianDynamics.DefaultNoise;

    [Parameter]
    [TimeArgument]
    public TimeValue? TimeStep { get; set; }

    [Parameter]
    [ValidateRange(1, int.MaxValue)]
    [WholeNumberArgument]
    public int Stride { get; set; } = 1;

    [Parameter]
    [WholeNumberArgument]
    public int? Seed { get; set; }

    private protected override void End()
    {
        var dynamics = new BrownianDynamics(
            SimulationInputs.Potential(this, Potential, "-Potential"),
            Noise,
            Timing.From(TimeStep) ?? Timing.Unitless(BrownianDynamics.DefaultTimeStep)
        );
        var starts = Start is null ? null : SimulationInputs.Points(Start, nameof(Start));
        WriteRows(run =>
        {
            int trajectoryCount = SimulationInputs.TrajectoryCount(TrajectoryCount, starts?.Length);
            var options = new SimulationOptions(StepCount, trajectoryCount, Stride, Seed);
            return dynamics.Simulate(starts, options, run);
        });
    }
}
