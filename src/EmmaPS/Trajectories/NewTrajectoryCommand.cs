namespace EmmaPS.Commands;

[Cmdlet(VerbsCommon.New, "Trajectory", DefaultParameterSetName = nameof(Frame))]
[OutputType(typeof(Trajectory))]
public sealed class NewTrajectoryCommand : EmmaCommand
{
    private readonly List<object?> piped = [];

    [Parameter(Mandatory = true, Position = 0, ParameterSetName = nameof(Frame))]
    public object Frame { get; set; } = Array.Empty<object>();

    [Parameter(Mandatory = true, ValueFromPipeline = true, ParameterSetName = nameof(InputObject))]
    [AllowNull]
    public PSObject? InputObject { get; set; }

    [Parameter(ParameterSetName = nameof(InputObject))]
    [ValidateNotNullOrEmpty]
    public string[]? Property { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    public string[]? ColumnName { get; set; }

    [Parameter]
    [TimeArgument]
    public TimeValue? TimeStep { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    public string Name { get; set; } = "frames";

    private protected override void Receive()
    {
        if (ParameterSetName == nameof(InputObject))
            piped.Add(Property is null ? InputObject : Property.Select(ValueOf).ToArray());
    }

    private protected override void End()
    {
        double[][] rows =
            ParameterSetName == nameof(Frame)
                ? Inputs.Rows(Frame, nameof(Frame))
                : Inputs.Rows(piped, nameof(InputObject));
        int dimension = rows[0].Length;
        float[] values = [.. rows.SelectMany(row => row).Select(value => (float)value)];
        int overflow = Array.FindIndex(values, float.IsInfinity);
        if (overflow >= 0)
        {
            throw EmmaException.Argument(
                "InvalidNumber",
                $"Row {overflow / dimension + 1} holds a number beyond ±3.4e38, the range in which frames are stored."
            );
        }

        string[]? names = ColumnName ?? Property;
        if (names is not null && names.Length != dimension)
        {
            throw EmmaException.Argument(
                "ColumnMismatch",
                $"-ColumnName has {Phrase.Count(names.Length, "name")}, but a frame has "
                    + $"{Phrase.Count(dimension, "number")}."
            );
        }

        string namedBy = ColumnName is null ? "-Property" : "-ColumnName";
        var columns = names is null ? null : Run(run => ColumnSet.Of(UniqueNames.OfColumns(names, namedBy, run)));
        WriteObject(
            new Trajectory(Name, new MemoryFrames(values, dimension), Timing.From(TimeStep) ?? Timing.Frames, columns)
        );
    }

    private object? ValueOf(string property)
    {
        var found = InputObject?.Properties[property];
        if (found is null)
        {
            throw EmmaException.NotFound(
                "ColumnNotFound",
                $"Object {piped.Count + 1} in the pipeline has no property '{property}'."
            );
        }

        return found.Value;
    }
}
