namespace EmmaPS.Commands;

[Cmdlet(VerbsCommon.Get, "ReactiveFlux", DefaultParameterSetName = States)]
[OutputType(typeof(ReactiveFlux))]
public sealed class GetReactiveFluxCommand : ParallelCommand
{
    private const string States = nameof(States);
    private const string Sets = nameof(Sets);

    [Parameter(Mandatory = true, ValueFromPipeline = true, Position = 0, ParameterSetName = States)]
    [Parameter(Mandatory = true, ValueFromPipeline = true, Position = 0, ParameterSetName = Sets)]
    [AllowNull]
    public PSObject[] InputObject { get; set; } = [];

    [Parameter(Mandatory = true, ParameterSetName = nameof(RateMatrix))]
    public object? RateMatrix { get; set; }

    [Parameter(ParameterSetName = nameof(RateMatrix))]
    [StatesArgument]
    [ValidateNotNullOrEmpty]
    public int[]? StateLabel { get; set; }

    [Parameter(ParameterSetName = nameof(RateMatrix))]
    [ValidateSet("fs", "ps", "ns", "us", "ms", "s", "time")]
    public string TimeUnit { get; set; } = "time";

    [Parameter(Mandatory = true, ParameterSetName = States)]
    [Parameter(Mandatory = true, ParameterSetName = nameof(RateMatrix))]
    [StatesArgument]
    public int[] From { get; set; } = [];

    [Parameter(Mandatory = true, ParameterSetName = States)]
    [Parameter(Mandatory = true, ParameterSetName = nameof(RateMatrix))]
    [StatesArgument]
    public int[] To { get; set; } = [];

    [Parameter(ParameterSetName = States)]
    [Parameter(ParameterSetName = nameof(RateMatrix))]
    [ValidateNotNullOrEmpty]
    public object? Set { get; set; }

    [Parameter(Mandatory = true, ParameterSetName = Sets)]
    [SetsArgument]
    public object[] FromSet { get; set; } = [];

    [Parameter(Mandatory = true, ParameterSetName = Sets)]
    [SetsArgument]
    public object[] ToSet { get; set; } = [];

    [Parameter(ParameterSetName = Sets)]
    public SwitchParameter ByState { get; set; }

    [Parameter(ParameterSetName = States)]
    [ValidateRange(0, int.MaxValue)]
    [IndexArgument]
    public int? Ensemble { get; set; }

    [Parameter]
    [ValidateConfidence]
    [NumberArgument]
    public double Confidence { get; set; } = Interval.DefaultConfidence;

    private protected override void Receive()
    {
        if (RateMatrix is not null)
        {
            var rates = ModelInputs.Matrix(RateMatrix, nameof(RateMatrix), StateLabel);
            WriteObject(BetweenStates(Run(run => GivenMatrix.FromRates(rates, TimeUnit.ToLowerInvariant(), run))));
        }

        foreach (var input in InputObject)
        {
            SetWarnings.WarnOfStateLabels(input.BaseObject, From, To, WriteWarning);
            WriteObject(
                ParameterSetName == Sets
                    ? BetweenSets(SetEnds.Of(input))
                    : BetweenStates(ModelInputs.Model(input, Ensemble))
            );
        }
    }

    private ReactiveFlux BetweenStates(MarkovModel model)
    {
        var lists = Set is null ? null : SetLists.Read(Set, "-Set", WriteWarning);
        int[][]? sets = lists?.PositionsIn(model, "-Set");
        var reaction = Reaction.BetweenStates(model, From, To) with { Names = lists?.Names ?? SetNames.None };
        return Run(run => new ReactiveFlux(model, reaction, sets, Confidence, run));
    }

    private ReactiveFlux BetweenSets(SetEnds ends)
    {
        var reaction = ends.BetweenGiven(FromSet, ToSet);
        int[][]? sets = ByState ? null : ends.Sets?.Positions;
        return Run(run => new ReactiveFlux(ends.Model, reaction, sets, Confidence, run));
    }
}
