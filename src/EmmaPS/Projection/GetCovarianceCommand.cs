namespace EmmaPS.Commands;

[Cmdlet(VerbsCommon.Get, "Covariance")]
[OutputType(typeof(Covariance))]
public sealed class GetCovarianceCommand : MomentsCommand
{
    [Parameter]
    [TimeArgument]
    public TimeValue? Lag { get; set; }

    [Parameter]
    [ValidateNotNull]
    public object? Weight { get; set; }

    [Parameter]
    [ValidateNotNull]
    public object? BiasEnergy { get; set; }

    [Parameter]
    [ValidatePositive]
    [NumberArgument]
    public double? KT { get; set; }

    [Parameter]
    [ValidatePositive]
    [NumberArgument]
    public double? Temperature { get; set; }

    private protected override WeightInputs Weights => new(Weight, BiasEnergy, Temperature, KT);

    private protected override object FromTrajectories(TrajectorySet set, RunContext run)
    {
        int lag = Lag is null ? 0 : set.Timing.ToFrames(Lag);
        return new CovarianceEstimator(lag) { Weights = Weights.For(set.Trajectories, run) }.Estimate(set, run);
    }

    private protected override object FromCovariance(Covariance covariance, RunContext run) => WithLag(covariance, Lag);
}
