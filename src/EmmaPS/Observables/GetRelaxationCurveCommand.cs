namespace EmmaPS.Commands;

[Cmdlet(VerbsCommon.Get, "RelaxationCurve", DefaultParameterSetName = nameof(InitialDistribution))]
[OutputType(typeof(CurvePoint))]
public sealed class GetRelaxationCurveCommand : CurveCommand
{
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

    private protected override KineticExperiment Experiment(object input, MarkovModel model, RunContext run) =>
        new Perturbation(InitialDistribution, From, FromSet, InitialTemperature, Temperature).Experiment(
            input,
            model,
            Values(model, run),
            run
        );
}
