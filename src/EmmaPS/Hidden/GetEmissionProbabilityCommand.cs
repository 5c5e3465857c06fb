namespace EmmaPS.Commands;

[Cmdlet(VerbsCommon.Get, "EmissionProbability")]
[OutputType(typeof(EmissionProbability))]
public sealed class GetEmissionProbabilityCommand : EachCommand
{
    private protected override void Answer(object input) =>
        WriteRows(_ =>
            Inputs.As<HiddenMarkovModel>(input, "a hidden model, from New-HiddenMarkovModel").EmissionRows()
        );
}
