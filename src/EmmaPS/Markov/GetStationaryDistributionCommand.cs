namespace EmmaPS.Commands;

[Cmdlet(VerbsCommon.Get, "StationaryDistribution")]
[OutputType(typeof(StatePopulation))]
public sealed class GetStationaryDistributionCommand : IntervalCommand
{
    [Parameter]
    [StatesArgument]
    [ValidateNotNullOrEmpty]
    public int[]? State { get; set; }

    [Parameter]
    [ValidatePositive]
    [NumberArgument]
    public double? Temperature { get; set; }

    private protected override void Answer(object input) =>
        WriteRows(run =>
            StatePopulation.Of(EquilibriumOf(input), State, new EnergyScale(Temperature), Confidence, run)
        );
}
