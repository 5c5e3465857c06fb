namespace EmmaPS.Commands;

/// <summary>A cmdlet that fits a projection.</summary>
public abstract class ProjectionCommand : MomentsCommand
{
    [Parameter]
    [ValidateRange(1, int.MaxValue)]
    [WholeNumberArgument]
    public int? Dimension { get; set; }

    [Parameter]
    [ValidateShare]
    [NumberArgument]
    public double VarianceCutoff { get; set; } = ProjectionOptions.DefaultCutoff;

    private protected virtual ProjectionOptions Options => new(Dimension, VarianceCutoff);

    private protected sealed override void Begin()
    {
        if (Dimension is not null && IsBound(nameof(VarianceCutoff)))
        {
            throw EmmaException.Argument(
                "ConflictingParameters",
                "-Dimension and -VarianceCutoff both choose the number of components. Give one of them."
            );
        }
    }
}

/// <summary>A cmdlet that fits a projection on time-lagged pairs of frames.</summary>
public abstract class LaggedProjectionCommand : ProjectionCommand
{
    [Parameter]
    [TimeArgument]
    public TimeValue? Lag { get; set; }

    [Parameter]
    public ProjectionScaling Scaling { get; set; }

    private protected abstract ProjectionMethod Method { get; }

    private protected override ProjectionOptions Options => base.Options with { Scaling = Scaling };

    private protected sealed override object FromTrajectories(TrajectorySet set, RunContext run) =>
        Lag is null
            ? throw EmmaException.Argument(
                "MissingParameter",
                "Give -Lag, in frames or as a time such as 20ps. Only covariances bring their own lag."
            )
            : Fit(set, set.Timing.ToFrames(Lag), run);

    private protected virtual Projection Fit(TrajectorySet set, int lag, RunContext run) =>
        Projection.Fit(Method, set, lag, Options, run, Weights.For(set.Trajectories, run));

    private protected override object FromCovariance(Covariance covariance, RunContext run) =>
        Projection.Fit(Method, WithLag(covariance, Lag), Options, run);
}
