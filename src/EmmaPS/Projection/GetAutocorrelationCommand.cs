namespace EmmaPS.Commands;

[Cmdlet(VerbsCommon.Get, "Autocorrelation")]
[OutputType(typeof(Autocorrelation))]
public sealed class GetAutocorrelationCommand : TrajectoryCommand
{
    [Parameter]
    [ValidateNotNullOrEmpty]
    public string[]? Column { get; set; }

    [Parameter]
    [TimeArgument]
    public TimeValue? MaximumLag { get; set; }

    [Parameter]
    [ValidateRange(1, int.MaxValue)]
    [WholeNumberArgument]
    public int Stride { get; set; } = 1;

    [Parameter]
    public SwitchParameter NoMeanRemoval { get; set; }

    [Parameter]
    public SwitchParameter NoNormalization { get; set; }

    private protected override void Complete(IReadOnlyList<Trajectory> inputs) =>
        WriteRows(run =>
        {
            var set = TrajectorySet.Of(inputs);
            int? maximumLag = MaximumLag is null ? null : set.Timing.ToFrames(MaximumLag);
            var estimator = new AutocorrelationEstimator(maximumLag, Stride, !NoMeanRemoval, !NoNormalization);
            return estimator.Estimate(set, Column, run);
        });
}
