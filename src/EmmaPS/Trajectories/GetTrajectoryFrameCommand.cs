namespace EmmaPS.Commands;

[Cmdlet(VerbsCommon.Get, "TrajectoryFrame")]
[OutputType(RowType)]
public sealed class GetTrajectoryFrameCommand : EachCommand
{
    private const string RowType = "EmmaPS.TrajectoryFrame";

    /// <summary>Small, so that the first rows appear at once and Select-Object -First reads little.</summary>
    private const int ValuesPerBlock = 1 << 16;

    /// <summary>The row's own properties, those that an array of rows would answer itself, and PowerShell's.</summary>
    private static readonly string[] Reserved =
    [
        "Trajectory",
        "Frame",
        "Time",
        "TimeUnit",
        "Count",
        "Length",
        "Rank",
        "PSObject",
        "PSBase",
        "PSAdapted",
        "PSExtended",
        "PSTypeNames",
        "PSStandardMembers",
        FrameRows.LinkName,
    ];

    [Parameter]
    [ValidateNotNullOrEmpty]
    [WholeNumberArgument]
    public int[]? Frame { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    public string[]? Column { get; set; }

    private protected override void Answer(object input)
    {
        if (input is DiscreteTrajectory or IDiscreteSource)
        {
            foreach (var states in Inputs.DiscreteTrajectories(input))
                WriteStates(states);
        }
        else
        {
            foreach (var trajectory in Inputs.Trajectories(input))
                WriteFrames(trajectory);
        }
    }

    private static PSObject Row(string name, int frame, double start, Timing timing, Trajectory? source)
    {
        var row = new PSObject();
        row.TypeNames.Insert(0, RowType);
        row.Properties.Add(new PSNoteProperty("Trajectory", SpreadsheetText.Inert(name)));
        row.Properties.Add(new PSNoteProperty("Frame", frame));
        row.Properties.Add(new PSNoteProperty("Time", timing.TimeAfter(start, frame)));
        if (source is not null)
            FrameRows.Link(row, source, frame);
        return row;
    }

    private static string PropertyName(ColumnSet columns, int column)
    {
        string name = columns.NameOf(column);
        return name.Length > 0 ? SpreadsheetText.Inert(name) : $"Column{column + 1}";
    }

    private void WriteRow(PSObject row, string timeUnit)
    {
        row.Properties.Add(new PSNoteProperty("TimeUnit", timeUnit), preValidated: true);
        WriteObject(row);
    }

    private void WriteFrames(Trajectory trajectory)
    {
        int[] columns = Column is null
            ? [.. Enumerable.Range(0, trajectory.Dimension)]
            : ImportedFrames.Positions(Column, trajectory.Columns);
        var taken = new UniqueNames(Reserved);
        string[] names = [.. columns.Select(column => taken.Take(PropertyName(trajectory.Columns, column)))];
        int blockLength = Math.Max(1, ValuesPerBlock / trajectory.Dimension);
        foreach (var range in Ranges(trajectory.Name, trajectory.FrameCount, blockLength))
        {
            var values = new float[range.Count * trajectory.Dimension];
            Run(run => trajectory.Read(range, values, [], run));
            for (int i = 0; i < range.Count; i++)
            {
                var row = Row(trajectory.Name, range[i], trajectory.StartTime, trajectory.Timing, trajectory);
                foreach (var (name, column) in names.Zip(columns))
                {
                    row.Properties.Add(
                        new PSNoteProperty(name, values[i * trajectory.Dimension + column]),
                        preValidated: true
                    );
                }

                WriteRow(row, trajectory.TimeUnit);
            }
        }
    }

    private void WriteStates(DiscreteTrajectory trajectory)
    {
        if (Column is not null)
            ImportedFrames.Positions(Column, ColumnSet.Of(["State"]));
        foreach (var range in Ranges(trajectory.Name, trajectory.FrameCount, int.MaxValue))
        {
            for (int i = 0; i < range.Count; i++)
            {
                var row = Row(
                    trajectory.Name,
                    range[i],
                    trajectory.Source?.StartTime ?? 0,
                    trajectory.Timing,
                    trajectory.Source
                );
                row.Properties.Add(new PSNoteProperty("State", trajectory.Labels[range[i]]));
                WriteRow(row, trajectory.TimeUnit);
            }
        }
    }

    private List<FrameRange> Ranges(string name, int frameCount, int blockLength)
    {
        if (Frame is null)
            return [.. new FrameRange(0, frameCount).Split(blockLength).Select(piece => piece.Range)];
        return [.. Frame.Select(frame => new FrameRange(FromStart(frame), 1))];

        // A negative number counts from the end.
        int FromStart(int frame) =>
            frame < 0 && frame >= -frameCount ? frameCount + frame : Trajectory.RequireFrame(frame, name, frameCount);
    }
}
