namespace EmmaPS.Commands;

[Cmdlet(VerbsCommon.New, "HiddenMarkovModel")]
[OutputType(typeof(HiddenMarkovModel))]
public sealed class NewHiddenMarkovModelCommand : DiscreteCommand
{
    [Parameter]
    [ValidateRange(2, 100)]
    [WholeNumberArgument]
    public int? StateCount { get; set; }

    [Parameter]
    [TimeArgument]
    public TimeValue? Lag { get; set; }

    [Parameter]
    public Estimator Estimator { get; set; }

    [Parameter]
    [ValidateRange(0, int.MaxValue)]
    [WholeNumberArgument]
    public int SampleCount { get; set; }

    [Parameter]
    [WholeNumberArgument]
    public int? Seed { get; set; }

    [Parameter]
    [ValidateRange(1, int.MaxValue)]
    [WholeNumberArgument]
    public int MaximumIteration { get; set; } = BaumWelch.DefaultIterations;

    [Parameter]
    [ValidateRange(0.0, double.MaxValue)]
    [NumberArgument]
    public double Tolerance { get; set; } = BaumWelch.DefaultTolerance;

    private protected override IEnumerable<DiscreteTrajectory> Unpack(object input)
    {
        this.WarnOfLumpedStates(input);
        return base.Unpack(input);
    }

    private protected override void Complete(IReadOnlyList<DiscreteTrajectory> inputs) =>
        WriteObject(
            Run(run =>
            {
                if (Estimator == Estimator.Symmetrized)
                {
                    throw EmmaException.Argument(
                        "ConflictingParameters",
                        "A hidden model is fitted by maximum likelihood, so its -Estimator is Reversible or "
                            + "NonReversible."
                    );
                }

                var counter = new TransitionCounter(inputs);
                int lag = Lag is null
                    ? (inputs[0].Producer as IModelSource)?.Model.Lag ?? 1
                    : counter.Timing.ToFrames(Lag);
                var observed = MarkovEstimation.Estimate(counter, lag, null, 0, new EstimationOptions(), run);
                var baumWelch = new BaumWelch(observed, run) { SampleCount = SampleCount, Seed = Seed };
                return baumWelch.Fit(StateCount, Estimator == Estimator.Reversible, MaximumIteration, Tolerance);
            })
        );
}
