namespace EmmaPS.Commands;

[Cmdlet(VerbsCommon.Get, "CorrelationFunction")]
[OutputType(typeof(CurvePoint))]
public sealed class GetCorrelationFunctionCommand : CurveCommand
{
    [Parameter]
    [ValidateNotNull]
    public object? SecondObservable { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    public string? SecondColumn { get; set; }

    [Parameter]
    public SwitchParameter Normalize { get; set; }

    private protected override KineticExperiment Experiment(object input, MarkovModel model, RunContext run) =>
        Correlation(model, SecondObservable, SecondColumn, Normalize, run);
}
