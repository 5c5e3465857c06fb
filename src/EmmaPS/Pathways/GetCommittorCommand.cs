namespace EmmaPS.Commands;

[Cmdlet(VerbsCommon.Get, "Committor")]
[OutputType(typeof(Committor))]
public sealed class GetCommittorCommand : EachCommand
{
    [Parameter]
    [ValidateConfidence]
    [NumberArgument]
    public double Confidence { get; set; }

    private protected override void Answer(object input)
    {
        var flux = ModelInputs.Flux(input);
        WriteRows(run => flux.Committors(IsBound(nameof(Confidence)) ? Confidence : flux.Confidence, run));
    }
}
