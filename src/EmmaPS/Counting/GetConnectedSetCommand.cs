namespace EmmaPS.Commands;

[Cmdlet(VerbsCommon.Get, "ConnectedSet", DefaultParameterSetName = Piped)]
[OutputType(typeof(ConnectedSet))]
public sealed class GetConnectedSetCommand : CountingCommand
{
    [Parameter]
    [ValidateRange(0.0, double.MaxValue)]
    [NumberArgument]
    public double MinimumCount { get; set; }

    private protected override void End() => WriteRows(run => Connectivity.Rows(Counts(run), MinimumCount));
}
