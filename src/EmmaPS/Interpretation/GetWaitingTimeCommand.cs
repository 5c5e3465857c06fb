namespace EmmaPS.Commands;

[Cmdlet(VerbsCommon.Get, "WaitingTime", DefaultParameterSetName = States)]
[OutputType(typeof(WaitingTime), typeof(WaitingTimePoint))]
public sealed class GetWaitingTimeCommand : IntervalCommand
{
    private const string States = nameof(States);
    private const string Sets = nameof(Sets);

    private readonly List<DiscreteTrajectory> trajectories = [];
    private bool hasAnswered;

    [Parameter(Mandatory = true, ParameterSetName = States)]
    [StatesArgument]
    public int[]? From { get; set; }

    [Parameter(Mandatory = true, ParameterSetName = States)]
    [StatesArgument]
    public int[]? To { get; set; }

    [Parameter(Mandatory = true, ParameterSetName = Sets)]
    [SetsArgument]
    public object[] FromSet { get; set; } = [];

    [Parameter(Mandatory = true, ParameterSetName = Sets)]
    [SetsArgument]
    public object[] ToSet { get; set; } = [];

    [Parameter]
    [StepsArgument]
    [ValidateNotNullOrEmpty]
    public int[]? Step { get; set; }

    private protected override void Answer(object input)
    {
        if (input is not (IModelSource or IEnsembleSource))
        {
            trajectories.AddRange(Inputs.DiscreteTrajectories(input));
            return;
        }

        hasAnswered = true;
        WriteRows(run => PredictedWaits.Of(ModelOf(input), ReactionIn(input, run), Step, Confidence, run));
    }

    private protected override void End()
    {
        if (hasAnswered && trajectories.Count == 0)
            return;
        if (!hasAnswered && (IsBound(nameof(Step)) || IsBound(nameof(Confidence))))
        {
            throw EmmaException.Argument(
                "ConflictingParameters",
                "-Step and -Confidence apply to the distribution of a model. Leave them out for discrete trajectories."
            );
        }

        WriteRows(run =>
            ObservedWaits.Rows(trajectories, From ?? Labels(FromSet, "-FromSet"), To ?? Labels(ToSet, "-ToSet"), run)
        );
    }

    private Reaction ReactionIn(object input, RunContext run)
    {
        SetWarnings.WarnOfStateLabels(input, From, To, run.Warn);
        if (From is not null)
            return Reaction.BetweenStates(ModelOf(input), From, To!);
        return SetEnds.Of(input).BetweenGiven(FromSet, ToSet);
    }

    /// <summary>The labels of the trajectories of sets are the numbers of those sets.</summary>
    private int[] Labels(object[] sets, string parameter)
    {
        if (trajectories.Exists(trajectory => trajectory.Producer is not ISetsSource))
        {
            throw EmmaException.Argument(
                "ConflictingParameters",
                $"{parameter} needs metastable sets or their .DiscreteTrajectories. For states, use -From and -To."
            );
        }

        return SetNames.Behind(trajectories).NumbersOf(sets, parameter);
    }
}
