namespace EmmaPS;

/// <summary>The rows of a table as frames, read anew at each pass.</summary>
internal sealed class TableFrames(NumberTable table, int firstColumn) : FrameSource
{
    public override int FrameCount => table.RowCount;

    public override int Dimension => table.ColumnCount - firstColumn;

    public override int Width => table.ColumnCount;

    /// <summary>Text is checked in full, and kept if it fits in memory. An array is read only for its times.</summary>
    public static TrajectoryFile Open(NumberTable table, ImportRecord options, RunContext run)
    {
        int first = FirstDataColumn(table, options);
        int dimension = table.ColumnCount - first;
        bool isText = table is TextTable;
        if (isText && first == 0 && options is { TimeColumn: null, Columns: null })
            WarnIfTimeLike(table, run);
        float[]? kept = isText ? MemoryBudget.TryAllocate((long)table.RowCount * dimension, run.MemoryLimit) : null;
        double[]? times = first > 0 ? new double[table.RowCount] : null;
        if (isText || times is not null)
        {
            table.ForEachBlock(run, (rows, values) =>
            {
                table.Narrow(rows, values, first, kept is null ? [] : kept.AsSpan(rows.Start * dimension));
                if (times is not null)
                    CopyTimes(rows, values, times);
            });
        }

        return new TrajectoryFile(kept is null ? new TableFrames(table, first) : new MemoryFrames(kept, dimension))
        {
            ArrayName = table.ArrayName,
            Columns = table.Header.ColumnsFrom(first, table.File, run),
            Times = times is null ? null : TimesOf(table, times, options, run),
        };
    }

    /// <summary>1 if the first column is time, and otherwise 0.</summary>
    public static int FirstDataColumn(NumberTable table, ImportRecord options)
    {
        if (table.RowCount == 0)
            throw table.File.Empty("rows of numbers");
        bool hasTime = options.TimeColumn ?? table.Header.TimeUnit is not null;
        if (!hasTime)
            return 0;
        return table.ColumnCount > 1
            ? 1
            : throw EmmaException.Argument(
                "NoDataColumn",
                $"'{table.File}' has one column, so nothing is left if that is time. "
                    + Advice.Of($"Import it with {Option.NoTimeColumn}.", $"Leave out {Option.TimeColumn}.")
            );
    }

    public static void CopyTimes(FrameRange rows, ReadOnlySpan<double> values, double[] times)
    {
        for (int i = 0, width = values.Length / Math.Max(1, rows.Count); i < rows.Count; i++)
            times[rows[i]] = values[i * width];
    }

    public static FrameTimes TimesOf(NumberTable table, double[] values, ImportRecord options, RunContext run)
    {
        var times = PrintedTimes.Of(values, table.Header.UnitOfTime);
        return values.Length < 2 || options.TimeStep is not null || times.Step(0, "", run.Quiet()) is not null
            ? times
            : throw EmmaException.Input(
                "InvalidTimeColumn",
                $"The first column of '{table.File}' does not rise, so it is not time. "
                    + Advice.Of(
                        $"Import the file with {Option.NoTimeColumn}, or give {Option.TimeStep}.",
                        $"Leave out {Option.TimeColumn}."
                    )
            );
    }

    public override void Read(FrameRange range, Span<float> values, Span<PeriodicBox> boxes, RunContext run)
    {
        using var reader = table.File.Open();
        table.ReadFrames(reader, range, firstColumn, values, run);
    }

    private static void WarnIfTimeLike(NumberTable table, RunContext run)
    {
        if (table.ColumnCount < 2)
            return;
        var rows = new FrameRange(0, Math.Min(table.RowCount, Math.Clamp(100_000 / table.ColumnCount, 4, 100)));
        double[] values = new double[rows.Count * table.ColumnCount];
        double[] times = new double[rows.Count];
        using var reader = table.File.Open();
        table.Read(reader, rows, values);
        CopyTimes(rows, values, times);
        double step = (times[^1] - times[0]) / (rows.Count - 1);
        bool even =
            rows.Count >= 3
            && step > 0
            && times.Zip(times[1..]).All(pair => Math.Abs(pair.Second - pair.First - step) <= 0.01 * step);
        if (even || table.Header.NamesTime)
        {
            run.Warn(
                $"The first column of '{table.File}' looks like time or a frame number, "
                    + "but it is read as data and would pass for the slowest process. "
                    + Advice.Of(
                        $"Give {Option.TimeColumn} if it is time, or {Option.NoTimeColumn} if it is data.",
                        $"Give {Option.TimeColumn} if it is time."
                    )
            );
        }
    }
}
