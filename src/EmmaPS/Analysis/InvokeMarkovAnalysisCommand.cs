namespace EmmaPS.Commands;

[Cmdlet(VerbsLifecycle.Invoke, "MarkovAnalysis")]
[OutputType(typeof(MarkovAnalysis))]
public sealed class InvokeMarkovAnalysisCommand : GatherCommand<object>
{
    [Parameter]
    public AnalysisProjection? Projection { get; set; }

    [Parameter]
    [TimeArgument]
    public TimeValue? ProjectionLag { get; set; }

    [Parameter]
    [ValidateRange(1, int.MaxValue)]
    [WholeNumberArgument]
    public int? Dimension { get; set; }

    [Parameter]
    [ValidateRange(2, int.MaxValue)]
    [WholeNumberArgument]
    public int? ClusterCount { get; set; }

    [Parameter]
    [TimeArgument]
    public TimeValue? Lag { get; set; }

    [Parameter]
    [ValidateRange(2, 100)]
    [WholeNumberArgument]
    public int? SetCount { get; set; }

    [Parameter]
    [ValidateRange(0, int.MaxValue)]
    [WholeNumberArgument]
    public int SampleCount { get; set; } = AnalysisOptions.DefaultSampleCount;

    [Parameter]
    [WholeNumberArgument]
    public int? Seed { get; set; }

    [Parameter]
    [ValidateRange(1, long.MaxValue)]
    [WholeNumberArgument]
    public override long? MemoryLimit { get; set; }

    private protected override IEnumerable<object> Unpack(object input)
    {
        this.WarnOfLumpedStates(input);
        return input switch
        {
            Trajectory or ITrajectorySource => Inputs.Trajectories(input),
            DiscreteTrajectory or IDiscreteSource => Inputs.DiscreteTrajectories(input),
            _ => throw Inputs.Wrong(
                input,
                "trajectories, features, a projection, a clustering or discrete trajectories, "
                    + "such as those of Import-Trajectory"
            ),
        };
    }

    private protected override void Complete(IReadOnlyList<object> inputs)
    {
        var options = new AnalysisOptions
        {
            Projection = Projection,
            ProjectionLag = ProjectionLag,
            Dimension = Dimension,
            ClusterCount = ClusterCount,
            Lag = Lag,
            SetCount = SetCount,
            SampleCount = SampleCount,
            Seed = Seed,
        };
        List<DiscreteTrajectory> states = [.. inputs.OfType<DiscreteTrajectory>()];
        if (states.Count > 0 && states.Count < inputs.Count)
        {
            throw EmmaException.Argument(
                "MixedInput",
                "Both continuous and discrete trajectories came in. Analyse one kind at a time."
            );
        }

        var analysis = Run(run =>
            states.Count > 0
                ? AutomaticAnalysis.OfStates(states, options, run)
                : AutomaticAnalysis.OfFrames([.. inputs.Cast<Trajectory>()], options, run)
        );

        // The summary must not read frames each time that it is shown.
        if (analysis.MetastableSets is { } sets)
            Run(run => SetDescriptions.Of(sets, run));
        WriteObject(analysis);
    }
}
