namespace EmmaPS.Commands;

[Cmdlet(VerbsCommon.Get, "Fingerprint", DefaultParameterSetName = Correlated)]
[OutputType(typeof(FingerprintPeak))]
public sealed class GetFingerprintCommand : ObservableCommand
{
    private const string Correlated = "Correlation";

    [Parameter(ParameterSetName = Correlated)]
    [ValidateNotNull]
    public object? SecondObservable { get; set; }

    [Parameter(ParameterSetName = Correlated)]
    [ValidateNotNullOrEmpty]
    public string? SecondColumn { get; set; }

    [Parameter(ParameterSetName = Correlated)]
    public SwitchParameter Normalize { get; set; }

    [Parameter(Mandatory = true, ParameterSetName = nameof(InitialDistribution))]
    public object? InitialDistribution { get; set; }

    [Parameter(Mandatory = true, ParameterSetName = nameof(From))]
    [StatesArgument]
    public int[]? From { get; set; }

    [Parameter(Mandatory = true, ParameterSetName = nameof(FromSet))]
    [SetsArgument]
    public object[]? FromSet { get; set; }

    [Parameter(Mandatory = true, ParameterSetName = Perturbation.Jump)]
    [ValidatePositive]
    [NumberArgument]
    public double? InitialTemperature { get; set; }

    [Parameter(Mandatory = true, ParameterSetName = Perturbation.Jump)]
    [ValidatePositive]
    [NumberArgument]
    public double? Temperature { get; set; }

    [Parameter]
    [ValidateRange(1, int.MaxValue)]
    [WholeNumberArgument]
    public int? Count { get; set; }

    private protected override void Answer(object input) =>
        WriteRows(run =>
        {
            var model = ModelOf(input);
            var perturbation = new Perturbation(InitialDistribution, From, FromSet, InitialTemperature, Temperature);
            var experiment =
                ParameterSetName == Correlated
                    ? Correlation(model, SecondObservable, SecondColumn, Normalize, run)
                    : perturbation.Experiment(input, model, Values(model, run), run);
            return experiment.Fingerprint(Count, Confidence, run);
        });
}
