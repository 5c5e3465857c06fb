namespace EmmaPS;

/// <summary>
/// A row of numbers for each frame. Unlike frames they are float64, since the energy of a large system needs the
/// digits.
/// </summary>
internal sealed record FrameTable(string Name, DenseMatrix Values, ColumnSet Columns)
{
    /// <summary>From the time column of a file; in frames if there is none.</summary>
    public Timing Timing { get; private init; } = Timing.Frames;

    public static FrameTable Of(string name, DenseMatrix values) =>
        new(name, values, ColumnSet.Numbered(values.ColumnCount));

    /// <param name="columns">By name or by number from 1; null for all.</param>
    public static FrameTable Of(Trajectory trajectory, IReadOnlyList<string>? columns, RunContext run)
    {
        var table = Allocate(trajectory.Name, trajectory.FrameCount, trajectory.Columns, columns, out int[] picked);
        TrajectorySet
            .Of([trajectory])
            .ForEachBlock("Reading", run, (block, values) =>
            {
                for (int i = 0; i < block.Range.Count; i++)
                {
                    for (int column = 0; column < picked.Length; column++)
                        table.Values[block.Range[i], column] = values[i * trajectory.Dimension + picked[column]];
                }
            });
        return table;
    }

    /// <summary>A text or NumPy table, without a first column that it declares as time.</summary>
    public static FrameTable Read(string path, IReadOnlyList<string>? columns, RunContext run) =>
        WordColumns.PassOver(InputFile.At(path), new ImportRecord { Columns = columns }, run, file =>
            Read(file, columns, run)
        );

    /// <summary>This table, if its rows are as far apart as the states that it goes with.</summary>
    public FrameTable RequireStepOf(DiscreteTrajectory states)
    {
        FramePairing.RequireSameStep(states.Name, states.Timing, Name, Timing);
        return this;
    }

    private static FrameTable Read(InputFile file, IReadOnlyList<string>? columns, RunContext run)
    {
        string path = file.Path;
        if (NumberTable.OpenAll(file, DecimalSeparator.Auto, null, rowsAreFrames: true, run) is not [var numbers])
        {
            throw EmmaException.Input(
                "SeveralTables",
                $"'{path}' holds several arrays, but one is needed. Save it in a file of its own."
            );
        }

        int first = TableFrames.FirstDataColumn(numbers, new ImportRecord());
        var table = Allocate(
            path,
            numbers.RowCount,
            numbers.Header.ColumnsFrom(first, numbers.File, run) ?? ColumnSet.Numbered(numbers.ColumnCount - first),
            columns,
            out int[] picked
        );
        double[]? times = first > 0 ? new double[numbers.RowCount] : null;
        numbers.ForEachBlock(run, (rows, values) =>
        {
            if (times is not null)
                TableFrames.CopyTimes(rows, values, times);
            for (int i = 0; i < rows.Count; i++)
            {
                for (int column = 0; column < picked.Length; column++)
                    table.Values[rows[i], column] = values[i * numbers.ColumnCount + first + picked[column]];
            }
        });
        var step = times is null ? null : PrintedTimes.Of(times, numbers.Header.UnitOfTime).Step(0, path, run.Quiet());
        return table with { Timing = step ?? Timing.Frames };
    }

    private static FrameTable Allocate(
        string name,
        int frameCount,
        ColumnSet all,
        IReadOnlyList<string>? wanted,
        out int[] picked
    )
    {
        int[] positions = wanted is null ? [.. Enumerable.Range(0, all.Count)] : ImportedFrames.Positions(wanted, all);
        picked = positions;
        return new FrameTable(
            name,
            MatrixData.Allocate(frameCount, positions.Length, name),
            new ColumnSet(
                positions.Length,
                column => all.NameOf(positions[column]),
                column => all.UnitOf(positions[column]),
                all.IsNamed
            )
        );
    }
}
