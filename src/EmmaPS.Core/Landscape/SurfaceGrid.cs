namespace EmmaPS;

/// <summary>One axis of a histogram.</summary>
/// <param name="Unit">Empty if it is not known.</param>
/// <param name="Period">0 for a column that is not periodic.</param>
internal sealed record SurfaceAxis(string Name, string Unit, GridAxis Bins, double Period)
{
    public double Width => (Bins.Maximum - Bins.Minimum) / Bins.BinCount;

    public double Middle(int bin) => Bins.Minimum + (bin + 0.5) * Width;
}

/// <summary>
/// The columns and bins that the user asked for. Each list has one entry for both axes, or one for each.
/// </summary>
internal sealed record SurfaceGrid
{
    public const int DefaultBinCount = 50;

    private const int MostBins = 4_000_000;

    /// <summary>Names, or numbers from 1; by default the first two columns.</summary>
    public string[]? Columns { get; init; }

    public int[] BinCount { get; init; } = [DefaultBinCount];

    public double[]? Minimum { get; init; }

    public double[]? Maximum { get; init; }

    /// <summary>By default 2π for columns in radians, and 0 for the others.</summary>
    public double[]? Period { get; init; }

    /// <summary>The chosen columns of the trajectories, and the axes over them.</summary>
    public (TrajectorySet Frames, SurfaceAxis[] Axes) Lay(IReadOnlyList<Trajectory> trajectories, RunContext run)
    {
        if (TrajectorySet.Of(trajectories).FrameCount == 0)
            throw EmmaException.Input("NoInput", "The trajectories have no frames.");
        int axisCount = Columns?.Length ?? Math.Min(2, trajectories[0].Dimension);
        int[] bins = RegularGrid.PerColumn(BinCount, nameof(BinCount), axisCount)!;
        if (bins.Aggregate(1.0, (product, count) => product * count) > MostBins)
        {
            throw EmmaException.Limit(
                "TooLarge",
                $"{string.Join(" × ", bins)} bins are more than {MostBins:N0}. Use a smaller -BinCount."
            );
        }

        double[]? lows = RegularGrid.PerColumn(Minimum, nameof(Minimum), axisCount);
        double[]? highs = RegularGrid.PerColumn(Maximum, nameof(Maximum), axisCount);
        double[]? periods = RegularGrid.PerColumn(Period, nameof(Period), axisCount);

        AxisColumn ColumnAt(Trajectory trajectory, int axis)
        {
            var column = AxisColumn.At(trajectory, Columns, axis);
            double period = periods?[axis] ?? (column.Unit == ColumnSet.Radians ? Math.Tau : 0);

            // A period starts at the minimum, or else ends at the maximum, or else is centred on zero.
            double? givenStart = lows?[axis] ?? (highs?[axis] - period);
            return column with { Period = period, Start = givenStart ?? -period / 2 };
        }

        AxisColumn[] ColumnsOf(Trajectory trajectory) =>
            [.. Enumerable.Range(0, axisCount).Select(axis => ColumnAt(trajectory, axis))];
        var frames = TrajectorySet.Of([
            .. trajectories.Select(trajectory =>
                trajectory.Derive(new AxisFrames(ColumnsOf(trajectory)), ColumnSet.Numbered(axisCount))
            ),
        ]);
        var first = ColumnsOf(trajectories[0]);
        var ranges = first.Select(column => (Low: column.Start, High: column.Start + column.Period)).ToArray();
        if ((lows is null || highs is null) && first.Any(column => column.Period == 0))
        {
            frames.Keep(run);
            ranges =
            [
                .. RegularGrid
                    .Ranges(frames, run)
                    .Select((seen, axis) => first[axis].Period == 0 ? seen : ranges[axis]),
            ];
        }

        SurfaceAxis AxisOf(AxisColumn column, int axis)
        {
            double low = lows?[axis] ?? ranges[axis].Low;
            double high = highs?[axis] ?? ranges[axis].High;
            return Axis(column, low, high, bins[axis]);
        }

        return (frames, [.. first.Select(AxisOf)]);
    }

    private static SurfaceAxis Axis(AxisColumn column, double low, double high, int binCount)
    {
        if (!(low < high && float.IsFinite((float)low) && float.IsFinite((float)high)))
        {
            throw EmmaException.Argument(
                "InvalidRange",
                $"The bins of column '{column.Name}' would run from {low:G6} to {high:G6}. "
                    + "Choose a column that varies, or give a finite -Minimum below -Maximum."
            );
        }

        // Half a bin of slack lets ±3.15 stand for ±π.
        if (column.Period > 0 && high - low > column.Period * (1 + 0.5 / binCount))
        {
            throw EmmaException.Argument(
                "InvalidRange",
                $"Column '{column.Name}' has a period of {column.Period:G6} {column.Unit}".TrimEnd()
                    + $", but the range from {low:G6} to {high:G6} is longer. Shorten it, or give -Period 0."
            );
        }

        return new SurfaceAxis(column.Name, column.Unit, new GridAxis(low, high, binCount), column.Period);
    }
}
