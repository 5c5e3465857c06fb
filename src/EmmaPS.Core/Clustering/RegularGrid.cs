namespace EmmaPS;

/// <summary>
/// Grid clustering: each cell of a regular grid that holds a frame is a cluster. The frames need not fit in memory.
/// </summary>
/// <param name="BinCount">One number for all columns, or one for each; likewise the ends of the range.</param>
internal sealed record RegularGrid(int[] BinCount)
{
    public double[]? Minimum { get; init; }

    public double[]? Maximum { get; init; }

    public Clustering Fit(IReadOnlyList<Trajectory> trajectories, RunContext run)
    {
        var data = TrajectorySet.Of(trajectories);
        ClusterInput.RequireFrames(data);
        var axes = Axes(data, run);
        double cellCount = axes.Aggregate(1.0, (product, axis) => product * axis.BinCount);
        if (cellCount > 1e18)
        {
            throw EmmaException.Limit(
                "TooManyClusters",
                $"A grid over {Phrase.Count(axes.Length, "column")} with these bins has more than 1e18 cells. "
                    + "Project onto a few columns first, or use Invoke-KMeans."
            );
        }

        HashSet<long> cells = [];
        data.Reduce(
            "Finding occupied cells",
            run,
            (block, values) =>
            {
                HashSet<long> found = [];
                for (int frame = 0; frame < block.Range.Count; frame++)
                    found.Add(GridPartition.CellOf(axes, values[(frame * axes.Length)..]));
                return found;
            },
            found =>
            {
                cells.UnionWith(found);
                VoronoiPartition.RequireRoom(cells.Count, axes.Length);
            }
        );
        cells.Remove(-1);
        if (cells.Count == 0)
        {
            throw EmmaException.Argument(
                "InvalidRange",
                "No frame lies between -Minimum and -Maximum. Widen the range, or leave it out."
            );
        }

        run.Note($"{cells.Count:N0} of {cellCount:N0} cells hold frames.");

        var partition = new GridPartition(axes, [.. cells.Order()]);
        Dictionary<string, double> parameters = [];
        foreach (var (column, axis) in axes.Index())
        {
            parameters[$"{nameof(BinCount)}{column + 1}"] = axis.BinCount;
            parameters[$"{nameof(Minimum)}{column + 1}"] = axis.Minimum;
            parameters[$"{nameof(Maximum)}{column + 1}"] = axis.Maximum;
        }

        return new Clustering(
            trajectories,
            partition,
            new ClusteringFit(ClusteringMethod.Grid, parameters) { FittedFrameCount = data.FrameCount },
            ClusterAssignment.Of(data, partition, run)
        );
    }

    public static T[]? PerColumn<T>(T[]? values, string parameter, int dimension)
    {
        if (values is null || values.Length == dimension)
            return values;
        if (values.Length == 1)
            return [.. Enumerable.Repeat(values[0], dimension)];
        throw EmmaException.Argument(
            "ColumnMismatch",
            $"-{parameter} has {Phrase.Count(values.Length, "number")}, "
                + $"but the frames have {Phrase.Count(dimension, "column")}. Give one number, or one per column."
        );
    }

    /// <summary>The range of each column; for an angle, the whole circle.</summary>
    public static (double Low, double High)[] Ranges(TrajectorySet data, RunContext run)
    {
        int dimension = data.Dimension;
        (double Low, double High)[] Empty() =>
            [.. Enumerable.Repeat((double.PositiveInfinity, double.NegativeInfinity), dimension)];
        static void Widen(ref (double Low, double High) range, double low, double high) =>
            range = (Math.Min(range.Low, low), Math.Max(range.High, high));
        var ranges = Empty();
        data.Reduce(
            "Finding the range",
            run,
            (_, values) =>
            {
                var part = Empty();
                for (int i = 0; i < values.Length; i++)
                    Widen(ref part[i % dimension], values[i], values[i]);
                return part;
            },
            part =>
            {
                for (int column = 0; column < dimension; column++)
                    Widen(ref ranges[column], part[column].Low, part[column].High);
            }
        );
        return
        [
            .. ranges.Select(
                (range, column) =>
                    data.Columns.UnitOf(column) == ColumnSet.Radians
                    && range is { Low: >= -MathF.PI, High: <= MathF.PI }
                        ? (-Math.PI, Math.PI)
                        : range
            ),
        ];
    }

    private GridAxis[] Axes(TrajectorySet data, RunContext run)
    {
        int[] bins = PerColumn(BinCount, nameof(BinCount), data.Dimension)!;
        double[]? lows = PerColumn(Minimum, nameof(Minimum), data.Dimension);
        double[]? highs = PerColumn(Maximum, nameof(Maximum), data.Dimension);
        data.Keep(run);
        var ranges = lows is null || highs is null ? Ranges(data, run) : [];
        return
        [
            .. bins.Select(
                (count, column) =>
                {
                    double low = lows?[column] ?? ranges[column].Low;
                    double high = highs?[column] ?? ranges[column].High;
                    if (low == high && lows is null && highs is null)
                        return new GridAxis(low, high, 1);
                    return low < high && float.IsFinite((float)low) && float.IsFinite((float)high)
                        ? new GridAxis(low, high, count)
                        : throw EmmaException.Argument(
                            "InvalidRange",
                            $"The grid of column '{data.Columns.NameOf(column)}' would run from {low:G6} to "
                                + $"{high:G6}. Give a finite -Minimum below -Maximum."
                        );
                }
            ),
        ];
    }
}
