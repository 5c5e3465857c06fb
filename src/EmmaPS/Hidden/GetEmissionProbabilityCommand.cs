namespace EmmaPS.Commands;

[Cmdlet(VerbsCommon.Get, "EmissionProbability")]
[OutputType(typeof(EmissionProbability))]
public sealed class GetEmissionProbabilityCommand : EachCommand
{
    [Parameter]
    [ValidateConfidence]
    [NumberArgument]
    public double Confidence { get; set; } = Interval.DefaultConfidence;

    private protected override void Answer(object input)
    {
        var model = Inputs.As<HiddenMarkovModel>(input, "a hidden model, from New-HiddenMarkovModel");
        WriteRows(run => EmissionProbability.Of(model, Confidence, run));
    }
}
