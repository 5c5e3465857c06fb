namespace EmmaPS.Commands;

[Cmdlet(VerbsLifecycle.Invoke, "Pcca")]
[OutputType(typeof(MetastableSets))]
public sealed class InvokePccaCommand : ModelCommand
{
    [Parameter]
    [ValidateRange(2, 100)]
    [WholeNumberArgument]
    public int? SetCount { get; set; }

    [Parameter]
    public PccaMethod Method { get; set; }

    private protected override void Answer(object input) =>
        WriteObject(
            Run(run =>
                Method == PccaMethod.Sign
                    ? SignStructure.Lump(ModelOf(input), SetCount, run)
                    : Pcca.Lump(ModelOf(input), SetCount, run)
            )
        );
}
