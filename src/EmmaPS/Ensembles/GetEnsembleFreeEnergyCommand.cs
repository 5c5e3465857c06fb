namespace EmmaPS.Commands;

[Cmdlet(VerbsCommon.Get, "EnsembleFreeEnergy")]
[OutputType(typeof(EnsembleFreeEnergy))]
public sealed class GetEnsembleFreeEnergyCommand : EachCommand
{
    [Parameter]
    [ValidateConfidence]
    [NumberArgument]
    public double Confidence { get; set; } = Interval.DefaultConfidence;

    private protected override void Answer(object input) =>
        WriteRows(run =>
            input is MbarModel mbar
                ? mbar.Rows(Confidence, run)
                : Inputs.As<TramModel>(input, "a model from Invoke-Tram or Invoke-Mbar").Rows(Confidence, run)
        );
}
