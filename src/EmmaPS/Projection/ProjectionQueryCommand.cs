namespace EmmaPS.Commands;

/// <summary>A cmdlet that gives rows about each piped projection.</summary>
public abstract class ProjectionQueryCommand : EachCommand
{
    [Parameter]
    [ValidateRange(1, int.MaxValue)]
    [WholeNumberArgument]
    public int? Count { get; set; }

    private protected abstract IEnumerable<object> Query(Projection model, RunContext run);

    private protected sealed override void Answer(object input) =>
        WriteRows(run =>
            Query(Inputs.As<Projection>(input, "a projection, from Invoke-Tica, Invoke-Pca or Invoke-Vamp"), run)
        );
}
