namespace EmmaPS.Commands;

[Cmdlet(VerbsLifecycle.Invoke, "Tica")]
[OutputType(typeof(Projection))]
public sealed class InvokeTicaCommand : LaggedProjectionCommand
{
    private protected override ProjectionMethod Method => ProjectionMethod.Tica;
}
