namespace EmmaPS.Commands;

[Cmdlet(VerbsCommon.Get, "Covariance")]
[OutputType(typeof(Covariance))]
public sealed class GetCovarianceCommand : MomentsCommand
{
    [Parameter]
    [TimeArgument]
    public TimeValue? Lag { get; set; }

    private protected override object FromTrajectories(TrajectorySet set, RunContext run)
    {
        int lag = Lag is null ? 0 : set.Timing.ToFrames(Lag);
        return new CovarianceEstimator(lag) { Weights = Weights.For(set.Trajectories, run) }.Estimate(set, run);
    }

    private protected override object FromCovariance(Covariance covariance, RunContext run) => WithLag(covariance, Lag);
}
