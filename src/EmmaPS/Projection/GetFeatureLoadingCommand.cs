namespace EmmaPS.Commands;

[Cmdlet(VerbsCommon.Get, "FeatureLoading")]
[OutputType(typeof(FeatureLoading))]
public sealed class GetFeatureLoadingCommand : ProjectionQueryCommand
{
    [Parameter]
    [ValidateNotNullOrEmpty]
    public string[]? Component { get; set; }

    private protected override IEnumerable<object> Query(Projection model, RunContext run) =>
        FeatureLoading.Of(model, Component, Count, run);
}
