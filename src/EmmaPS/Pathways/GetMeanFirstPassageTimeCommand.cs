namespace EmmaPS.Commands;

[Cmdlet(VerbsCommon.Get, "MeanFirstPassageTime", DefaultParameterSetName = "Sets")]
[OutputType(typeof(PassageTime))]
public sealed class GetMeanFirstPassageTimeCommand : IntervalCommand
{
    [Parameter(Mandatory = true, ParameterSetName = "States")]
    [StatesArgument]
    public int[]? From { get; set; }

    [Parameter(Mandatory = true, ParameterSetName = "States")]
    [StatesArgument]
    public int[]? To { get; set; }

    [Parameter(ParameterSetName = "Sets")]
    [StatesArgument]
    [ValidateNotNullOrEmpty]
    public int[]? FromSet { get; set; }

    [Parameter(ParameterSetName = "Sets")]
    [StatesArgument]
    [ValidateNotNullOrEmpty]
    public int[]? ToSet { get; set; }

    private protected override void Answer(object input) =>
        WriteRows(run =>
        {
            var model = ModelOf(input);
            SetWarnings.WarnOfStateLabels(input, From, To, run.Warn);
            return PassageTime.Of(
                model,
                From is null ? BetweenSets(input) : [Reaction.BetweenStates(model, From, To!)],
                Confidence,
                run
            );
        });

    /// <summary>An end that is not given stands for each other set in turn.</summary>
    private List<Reaction> BetweenSets(object input)
    {
        var sets = Inputs
            .As<ISetsSource>(input, "metastable sets from Invoke-Pcca, or a model together with -From and -To")
            .MetastableSets;
        IEnumerable<int[]> Ends(int[]? given, int[]? other) =>
            given is null
                ? Enumerable.Range(0, sets.SetCount).Except(other ?? []).Select(set => new[] { set })
                : [given];
        return
        [
            .. Ends(FromSet, ToSet)
                .SelectMany(from => Ends(ToSet, from).Select(to => Reaction.BetweenSets(sets, from, to))),
        ];
    }
}
