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
    [SetsArgument]
    [ValidateNotNullOrEmpty]
    public object[]? FromSet { get; set; }

    [Parameter(ParameterSetName = "Sets")]
    [SetsArgument]
    [ValidateNotNullOrEmpty]
    public object[]? ToSet { get; set; }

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
        var sets = SetEnds.Of(input);
        int[]? fromSet = FromSet is null ? null : sets.NumbersOf(FromSet, "-FromSet");
        int[]? toSet = ToSet is null ? null : sets.NumbersOf(ToSet, "-ToSet");
        IEnumerable<int[]> Ends(int[]? given, int[]? other) =>
            given is null ? sets.Numbers.Except(other ?? []).Select(set => new[] { set }) : [given];
        return [.. Ends(fromSet, toSet).SelectMany(from => Ends(toSet, from).Select(to => sets.Between(from, to)))];
    }
}
