namespace EmmaPS.Commands;

[Cmdlet(VerbsCommon.Get, "StateSample", DefaultParameterSetName = nameof(State))]
[OutputType(typeof(StateSample))]
public sealed class GetStateSampleCommand : LabelledFramesCommand
{
    private readonly List<DiscreteTrajectory> labels = [];
    private bool answered;

    [Parameter(ParameterSetName = nameof(State))]
    [StatesArgument]
    [ValidateNotNullOrEmpty]
    public int[]? State { get; set; }

    [Parameter(Mandatory = true, ParameterSetName = nameof(Set))]
    [SetsArgument]
    public object[]? Set { get; set; }

    [Parameter]
    [ValidateRange(1, int.MaxValue)]
    [WholeNumberArgument]
    public int Count { get; set; } = 1;

    [Parameter]
    public SampleMethod Method { get; set; }

    [Parameter]
    [WholeNumberArgument]
    public int? Seed { get; set; }

    private StateSampler Sampler => field ??= new StateSampler(Method, Count, RandomStream.SeedOrNew(Seed));

    private protected override void Answer(object input)
    {
        if (input is ReactivePathway or ReactiveFlux)
        {
            WriteRows(run =>
                OfPathway(input as ReactivePathway ?? ((ReactiveFlux)input).Pathways(1, 1, run).First(), run)
            );
        }
        else if (input is IModelSource or IEnsembleSource)
        {
            WriteRows(run => OfModel(input, run));
        }
        else if (input is EmmaPS.DiscreteTrajectory or IDiscreteSource)
        {
            labels.AddRange(Inputs.DiscreteTrajectories(input));
        }
        else
        {
            throw Inputs.Wrong(
                input,
                "a clustering, discrete trajectories, a Markov model, metastable sets, a reactive flux or its pathways"
            );
        }

        answered = labels.Count == 0;
    }

    private protected override void End()
    {
        if (answered)
            return;
        if (labels.Count > 0)
            Refuse("clusters or discrete trajectories", nameof(Set));
        WriteRows(run =>
            Sampler.OfStates(
                labels.Count > 0
                    ? FramesOf(labels)
                    : throw EmmaException.Input(
                        "NoInput",
                        "Nothing came in. Check the earlier stages and filters of the pipeline."
                    ),
                State,
                null,
                run
            )
        );
    }

    private IEnumerable<StateSample> OfPathway(ReactivePathway pathway, RunContext run)
    {
        Refuse("pathways", nameof(State), nameof(Set));
        return Sampler.OfPathway(FramesOf(pathway.Origin.Model), pathway, run);
    }

    private IEnumerable<StateSample> OfModel(object input, RunContext run)
    {
        var frames = FramesOf(ModelOf(input));
        var sets = Set is null ? ModelInputs.SetsIfAny(input) : ModelInputs.Sets(input);
        if (sets is null || State is not null)
            return Sampler.OfStates(frames, State, sets, run).Select(row => row.Named(sets?.Names ?? SetNames.None));
        var numbers = Set is null ? Enumerable.Range(0, sets.SetCount) : sets.Names.NumbersOf(Set, "-Set").Distinct();
        var rows = Sampler.OfSets(frames, [.. numbers.Select(set => (set, sets.PositionsOf([set], "-Set")))], run);
        return rows.Select(row => row.Named(sets.Names));
    }
}
