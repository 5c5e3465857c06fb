namespace EmmaPS.Commands;

[Cmdlet(VerbsLifecycle.Invoke, "ReplicaExchange", DefaultParameterSetName = Ladder)]
[OutputType(typeof(ThermodynamicEnsemble))]
public sealed class InvokeReplicaExchangeCommand : EmmaCommand
{
    private const string Ladder = "Ladder";

    private static readonly ReplicaExchange Tutorial = new();

    [Parameter(ParameterSetName = Ladder)]
    [ValidatePositive]
    [NumberArgument]
    public double MinimumKT { get; set; } = Tutorial.KT[0];

    [Parameter(ParameterSetName = Ladder)]
    [ValidatePositive]
    [NumberArgument]
    public double MaximumKT { get; set; } = Tutorial.KT[^1];

    [Parameter(ParameterSetName = Ladder)]
    [ValidateRange(1, 10_000)]
    [WholeNumberArgument]
    public int ReplicaCount { get; set; } = Tutorial.KT.Count;

    [Parameter(Mandatory = true, ParameterSetName = nameof(KT))]
    [ValidatePositive]
    [NumberArgument]
    public double[]? KT { get; set; }

    [Parameter]
    [ValidateRange(1, int.MaxValue)]
    [WholeNumberArgument]
    public int ExchangeInterval { get; set; } = Tutorial.ExchangeInterval;

    [Parameter]
    [ValidateRange(1, int.MaxValue)]
    [WholeNumberArgument]
    public int ExchangeCount { get; set; } = Tutorial.ExchangeCount;

    [Parameter]
    [ValidateRange(1, int.MaxValue)]
    [WholeNumberArgument]
    public int StateCount { get; set; } = Tutorial.StateCount;

    [Parameter]
    [ValidatePositive]
    [NumberArgument]
    public double Barrier { get; set; } = Tutorial.Barrier;

    [Parameter]
    [ValidateRange(double.MinValue, double.MaxValue)]
    [NumberArgument]
    public double Tilt { get; set; } = Tutorial.Tilt;

    [Parameter]
    [WholeNumberArgument]
    public int? Seed { get; set; }

    private protected override void End() =>
        WriteRows(run =>
            new ReplicaExchange
            {
                KT = KT ?? ReplicaExchange.Ladder(MinimumKT, MaximumKT, ReplicaCount),
                ExchangeInterval = ExchangeInterval,
                ExchangeCount = ExchangeCount,
                StateCount = StateCount,
                Barrier = Barrier,
                Tilt = Tilt,
                Seed = Seed,
            }.Simulate(run)
        );
}
