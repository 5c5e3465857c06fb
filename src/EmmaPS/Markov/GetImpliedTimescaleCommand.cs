namespace EmmaPS.Commands;

[Cmdlet(VerbsCommon.Get, "ImpliedTimescale", DefaultParameterSetName = "Model")]
[OutputType(typeof(ImpliedTimescale))]
public sealed class GetImpliedTimescaleCommand : IntervalCommand
{
    private readonly List<DiscreteTrajectory> trajectories = [];

    [Parameter]
    [ValidateRange(1, int.MaxValue)]
    [WholeNumberArgument]
    public int? Count { get; set; }

    [Parameter(Mandatory = true, ParameterSetName = nameof(Lag))]
    [TimeArgument]
    public TimeValue[]? Lag { get; set; }

    [Parameter(ParameterSetName = nameof(Lag))]
    public Estimator Estimator { get; set; }

    [Parameter(ParameterSetName = nameof(Lag))]
    public CountMode? CountMode { get; set; }

    [Parameter(ParameterSetName = nameof(Lag))]
    [ValidateRange(0.0, double.MaxValue)]
    [NumberArgument]
    public double Prior { get; set; }

    [Parameter(ParameterSetName = nameof(Lag))]
    [StatesArgument]
    [ValidateNotNullOrEmpty]
    public int[]? State { get; set; }

    [Parameter(ParameterSetName = nameof(Lag))]
    [ValidateRange(0.0, double.MaxValue)]
    [NumberArgument]
    public double MinimumCount { get; set; }

    [Parameter(ParameterSetName = nameof(Lag))]
    [ValidateRange(0, int.MaxValue)]
    [WholeNumberArgument]
    public int SampleCount { get; set; }

    [Parameter(ParameterSetName = nameof(Lag))]
    [WholeNumberArgument]
    public int? Seed { get; set; }

    private protected override void Answer(object input)
    {
        if (Lag is not null)
            Gather(input);
        else if (input is MemoryModel memory)
            WriteRows(run => memory.Timescales(Count, Confidence, run));
        else if (input is IModelSource or IEnsembleSource)
            WriteRows(run => OfModel(input, run));
        else
            throw Inputs.Wrong(input, "a model from New-MarkovModel, or discrete trajectories together with -Lag");
    }

    private protected override void End()
    {
        if (Lag is null)
            return;
        WriteRows(run =>
        {
            var counter = new TransitionCounter(trajectories);
            var options = new EstimationOptions
            {
                Estimator = Estimator,
                States = State,
                MinimumCount = MinimumCount,
                SampleCount = SampleCount,
                Seed = RandomStream.SeedOrNew(Seed),
            };
            if (SampleCount > 0)
                run.Note($"Sampling with seed {options.Seed}.");
            return ImpliedTimescale.OverLags(
                [.. Lag.Select(counter.Timing.ToFrames)],
                (lag, inner) => MarkovEstimation.Estimate(counter, lag, CountMode, Prior, options, inner),
                Count,
                Confidence,
                run
            );
        });
    }

    private List<ImpliedTimescale> OfModel(object input, RunContext run)
    {
        var rows = ImpliedTimescale.Of(ModelOf(input), Count, Confidence, run);
        return ModelInputs.SetsIfAny(input) is { } sets ? SetDescriptions.Described(rows, sets, run) : rows;
    }

    private void Gather(object input)
    {
        if (input is IEnsembleSource)
        {
            throw EmmaException.Argument(
                "WrongInput",
                "A model from Invoke-Tram has one lag, so leave out -Lag. "
                    + "To scan lags, run Invoke-Tram at each lag; its help has an example."
            );
        }

        this.WarnOfLumpedStates(input);
        trajectories.AddRange(Inputs.DiscreteTrajectories(input));
    }
}
