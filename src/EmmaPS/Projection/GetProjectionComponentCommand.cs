namespace EmmaPS.Commands;

[Cmdlet(VerbsCommon.Get, "ProjectionComponent")]
[OutputType(typeof(ProjectionComponent))]
public sealed class GetProjectionComponentCommand : ProjectionQueryCommand
{
    private protected override IEnumerable<object> Query(Projection model, RunContext run) =>
        ProjectionComponent.Of(model).Take(Count ?? int.MaxValue);
}
