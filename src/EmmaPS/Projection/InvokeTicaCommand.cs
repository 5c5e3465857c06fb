namespace EmmaPS.Commands;

[Cmdlet(VerbsLifecycle.Invoke, "Tica")]
[OutputType(typeof(Projection))]
public sealed class InvokeTicaCommand : LaggedProjectionCommand
{
    [Parameter]
    public SwitchParameter Reweight { get; set; }

    private protected override ProjectionMethod Method => ProjectionMethod.Tica;

    private protected override Projection Fit(TrajectorySet set, int lag, RunContext run)
    {
        if (!Reweight)
            return base.Fit(set, lag, run);
        if (Weights.For(set.Trajectories, run) is not null)
        {
            throw EmmaException.Argument(
                "ConflictingParameters",
                "-Reweight finds weights of its own, for unbiased runs. Leave out either it or the given weights."
            );
        }

        return Projection.FitReweighted(set, lag, Options, run);
    }

    private protected override object FromCovariance(Covariance covariance, RunContext run) =>
        Reweight
            ? throw EmmaException.Argument(
                "WrongInput",
                "-Reweight gives each frame a weight, so it needs the trajectories, not their covariances."
            )
            : base.FromCovariance(covariance, run);
}
