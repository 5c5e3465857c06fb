namespace EmmaPS.Commands;

[Cmdlet(VerbsLifecycle.Invoke, "Mpp")]
[OutputType(typeof(MppSets))]
public sealed class InvokeMppCommand : ModelCommand
{
    [Parameter]
    [ValidateRange(0.0, 1.0)]
    [NumberArgument]
    public double MinimumMetastability { get; set; } = Mpp.DefaultMetastability;

    [Parameter]
    [ValidateRange(0.0, 0.5)]
    [NumberArgument]
    public double MinimumPopulation { get; set; } = Mpp.DefaultPopulation;

    private protected override void Answer(object input) =>
        WriteObject(Run(run => Mpp.Lump(ModelOf(input), MinimumMetastability, MinimumPopulation, run)));
}
