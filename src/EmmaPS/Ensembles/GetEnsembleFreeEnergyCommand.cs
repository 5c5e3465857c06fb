namespace EmmaPS.Commands;

[Cmdlet(VerbsCommon.Get, "EnsembleFreeEnergy")]
[OutputType(typeof(EnsembleFreeEnergy))]
public sealed class GetEnsembleFreeEnergyCommand : EachCommand
{
    private protected override void Answer(object input) =>
        WriteRows(_ => Inputs.As<TramModel>(input, "a model from Invoke-Tram").Rows());
}
