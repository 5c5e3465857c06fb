namespace EmmaPS.Commands;

[Cmdlet(VerbsLifecycle.Invoke, "Pca")]
[OutputType(typeof(Projection))]
public sealed class InvokePcaCommand : ProjectionCommand
{
    [Parameter]
    public SwitchParameter Dihedral { get; set; }

    private protected override object FromTrajectories(TrajectorySet set, RunContext run) =>
        Dihedral
            ? Projection.FitDihedralPca(set, Options, run, Weights.For(set.Trajectories, run))
            : Projection.Fit(ProjectionMethod.Pca, set, lag: 0, Options, run, Weights.For(set.Trajectories, run));

    private protected override object FromCovariance(Covariance covariance, RunContext run) =>
        Dihedral
            ? throw EmmaException.Argument(
                "WrongInput",
                "-Dihedral needs the angles themselves, not their covariances. "
                    + "Sum the covariances of Get-Feature -CosSin, and leave out -Dihedral."
            )
            : Projection.Fit(ProjectionMethod.Pca, covariance, Options, run);
}
