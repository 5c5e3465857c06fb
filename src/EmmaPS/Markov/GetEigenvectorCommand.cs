namespace EmmaPS.Commands;

[Cmdlet(VerbsCommon.Get, "Eigenvector", DefaultParameterSetName = nameof(Count))]
[OutputType(typeof(EigenvectorEntry))]
public sealed class GetEigenvectorCommand : ModelCommand
{
    [Parameter(ParameterSetName = nameof(Count))]
    [ValidateRange(1, int.MaxValue)]
    [WholeNumberArgument]
    public int Count { get; set; } = 4;

    [Parameter(Mandatory = true, ParameterSetName = nameof(Process))]
    [ValidateRange(1, int.MaxValue)]
    [IndexArgument]
    public int[]? Process { get; set; }

    private protected override void Answer(object input) =>
        WriteRows(run =>
        {
            var model = ModelOf(input);
            if (IsBound(nameof(Count)) && Count > model.StateCount)
                run.Warn($"A model of {Phrase.Count(model.StateCount, "state")} has only as many eigenvectors.");
            return EigenvectorEntry.Of(
                model,
                Process ?? [.. Enumerable.Range(1, Math.Min(Count, model.StateCount))],
                run
            );
        });
}
