namespace EmmaPS.Commands;

[Cmdlet(VerbsLifecycle.Invoke, "Vamp")]
[OutputType(typeof(Projection))]
public sealed class InvokeVampCommand : LaggedProjectionCommand
{
    [Parameter]
    public SingularFunction SingularFunction { get; set; }

    private protected override ProjectionMethod Method => ProjectionMethod.Vamp;

    private protected override ProjectionOptions Options => base.Options with { Function = SingularFunction };
}
