namespace EmmaPS.Commands;

[Cmdlet(VerbsCommon.New, "MarkovModel", DefaultParameterSetName = Piped)]
[OutputType(typeof(MarkovModel))]
public sealed class NewMarkovModelCommand : CountingCommand
{
    [Parameter(ParameterSetName = Piped)]
    public Estimator Estimator { get; set; }

    [Parameter]
    [StatesArgument]
    [ValidateNotNullOrEmpty]
    public int[]? State { get; set; }

    [Parameter(ParameterSetName = Piped)]
    [ValidateRange(0.0, double.MaxValue)]
    [NumberArgument]
    public double MinimumCount { get; set; }

    [Parameter(ParameterSetName = Piped)]
    [ValidateNotNull]
    public object? StationaryDistribution { get; set; }

    [Parameter(ParameterSetName = Piped)]
    [ValidateRange(0, int.MaxValue)]
    [WholeNumberArgument]
    public int SampleCount { get; set; }

    [Parameter(ParameterSetName = Piped)]
    [WholeNumberArgument]
    public int? Seed { get; set; }

    [Parameter(ParameterSetName = Piped)]
    [ValidateRange(1, int.MaxValue)]
    [WholeNumberArgument]
    public int? MaximumIteration { get; set; }

    [Parameter(ParameterSetName = Piped)]
    [ValidateRange(0.0, 1.0)]
    [NumberArgument]
    public double Tolerance { get; set; } = new EstimationOptions().Tolerance;

    [Parameter(Mandatory = true, ParameterSetName = nameof(TransitionMatrix))]
    public object? TransitionMatrix { get; set; }

    [Parameter(ParameterSetName = nameof(TransitionMatrix))]
    [StatesArgument]
    [ValidateNotNullOrEmpty]
    public int[]? StateLabel { get; set; }

    [Parameter(ParameterSetName = nameof(TransitionMatrix))]
    [TimeArgument]
    public TimeValue? TimeStep { get; set; }

    private protected override void End() =>
        WriteObject(TransitionMatrix is null ? Estimate() : Adopt(TransitionMatrix));

    private MarkovModel Estimate()
    {
        foreach (object input in Gathered)
            this.WarnOfLumpedStates(input);
        var counts = Run(run => Counter is null ? Counts(run) : null);
        var options = new EstimationOptions
        {
            Estimator = Estimator,
            States = State,
            MinimumCount = MinimumCount,
            StationaryDistribution = StationaryDistribution is null
                ? null
                : ModelInputs.ByState(
                    StationaryDistribution,
                    counts?.States ?? Counter!.Index.Labels,
                    "-StationaryDistribution"
                ),
            SampleCount = SampleCount,
            Seed = Seed,
            MaximumIteration = MaximumIteration,
            Tolerance = Tolerance,
        };
        return Run(run =>
            counts is null
                ? MarkovEstimation.Estimate(Counter!, LagIn(Counter!.Timing), CountMode, Prior, options, run)
                : MarkovEstimation.Estimate(counts, options, run)
        );
    }

    private MarkovModel Adopt(object rows)
    {
        if (Prior > 0)
        {
            throw EmmaException.Argument(
                "ConflictingParameters",
                "-Prior is added to counts; it does not apply to a -TransitionMatrix."
            );
        }

        var matrix = ModelInputs.Matrix(rows, nameof(TransitionMatrix), StateLabel);

        // A lag with a unit and no time step is one step long.
        var timing = Timing.From(TimeStep ?? (Lag?.Unit is null ? null : Lag)) ?? Timing.Frames;
        return Run(run => GivenMatrix.FromProbabilities(matrix, LagIn(timing), timing, State, run));
    }
}
