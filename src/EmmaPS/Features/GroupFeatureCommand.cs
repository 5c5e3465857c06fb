namespace EmmaPS.Commands;

[Cmdlet(VerbsData.Group, "Feature")]
[OutputType(typeof(GroupedFeature))]
public sealed class GroupFeatureCommand : MomentsCommand
{
    [Parameter]
    [NumberArgument]
    public double Threshold { get; set; } = FeatureGroups.DefaultThreshold;

    private protected override void Begin()
    {
        if (Threshold is not (> 0 and < 1))
        {
            throw EmmaException.Argument(
                "InvalidNumber",
                FormattableString.Invariant($"-Threshold is a correlation between 0 and 1, not {Threshold}.")
            );
        }
    }

    private protected override object FromTrajectories(TrajectorySet set, RunContext run)
    {
        var estimator = new CovarianceEstimator(Lag: 0) { Weights = Weights.For(set.Trajectories, run) };
        return FromCovariance(estimator.Estimate(set, run), run);
    }

    private protected override object FromCovariance(Covariance covariance, RunContext run) =>
        FeatureGroups.Of(covariance, Threshold, run);
}
