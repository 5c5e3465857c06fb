namespace EmmaPS.Commands;

[Cmdlet(VerbsCommon.Get, "ReactivePathway")]
[OutputType(typeof(ReactivePathway))]
public sealed class GetReactivePathwayCommand : EachCommand
{
    [Parameter]
    [ValidateShare]
    [NumberArgument]
    public double Fraction { get; set; } = 1;

    [Parameter]
    [ValidateRange(1, int.MaxValue)]
    [WholeNumberArgument]
    public int? Count { get; set; }

    private protected override void Answer(object input) =>
        WriteRows(run => ModelInputs.Flux(input).Pathways(Fraction, Count ?? int.MaxValue, run));
}
