namespace EmmaPS.Commands;

[Cmdlet(VerbsCommon.New, "CountMatrix", DefaultParameterSetName = Piped)]
[OutputType(typeof(CountMatrix))]
public sealed class NewCountMatrixCommand : CountingCommand
{
    [Parameter(Mandatory = true, ParameterSetName = nameof(Count))]
    public object? Count { get; set; }

    [Parameter(ParameterSetName = nameof(Count))]
    [StatesArgument]
    [ValidateNotNullOrEmpty]
    public int[]? StateLabel { get; set; }

    [Parameter(ParameterSetName = nameof(Count))]
    [TimeArgument]
    public TimeValue? TimeStep { get; set; }

    private protected override void End()
    {
        var timing = Timing.From(TimeStep) ?? Timing.Frames;
        var given = Count is null ? null : ModelInputs.Matrix(Count, nameof(Count), StateLabel);
        WriteObject(
            Run(run =>
            {
                var counts = given is null ? Counts(run) : CountMatrix.Given(given, LagIn(timing), timing, Prior);
                run.Note(
                    $"{counts.TotalCount:#,0.##} counts in "
                        + $"{Phrase.Count(counts.Matrix.Values.Length, "entry", "entries")}, between {counts}."
                );
                return counts;
            })
        );
    }
}
