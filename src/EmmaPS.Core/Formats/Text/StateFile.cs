using System.Globalization;
using System.Runtime.CompilerServices;

namespace EmmaPS;

/// <summary>Reads and writes discrete trajectories.</summary>
internal static class StateFile
{
    /// <summary>One trajectory per file or array, or per column in <see cref="ImportRecord.Columns"/>.</summary>
    public static IReadOnlyList<DiscreteTrajectory> Read(InputFile file, ImportRecord options, RunContext run) =>
        WordColumns.PassOver<IReadOnlyList<DiscreteTrajectory>>(file, options, run, numbers =>
            [
                .. NumberTable
                    .OpenAll(numbers, options.DecimalSeparator, options.ArrayNames, rowsAreFrames: true, run)
                    .SelectMany(table => Read(table, options, run)),
            ]
        );

    /// <summary>One label per line.</summary>
    public static void WriteText(string path, int[] labels, RunContext run) => AtomicFile.Write(path, run, stream =>
        {
            Span<byte> line = stackalloc byte[12];
            foreach (int label in labels)
            {
                run.ThrowIfCancelled();
                label.TryFormat(line, out int length, provider: CultureInfo.InvariantCulture);
                line[length] = (byte)'\n';
                stream.Write(line[..(length + 1)]);
            }
        });

    public static void WriteNpy(string path, int[] labels, RunContext run) =>
        AtomicFile.Write(path, run, stream => NpyArray.Write<int>(stream, labels, labels.Length));

    /// <summary>A label is never rounded.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool IsLabel(double value) => (int)value == value;

    private static IEnumerable<DiscreteTrajectory> Read(NumberTable table, ImportRecord options, RunContext run)
    {
        int first = TableFrames.FirstDataColumn(table, options);
        var names = table.Header.ColumnsFrom(first, table.File, run) ?? ColumnSet.Numbered(table.ColumnCount - first);
        int[] columns = options.Columns is null ? [0] : ImportedFrames.Positions(options.Columns, names);
        bool oneLine = table.RowCount == 1 && first == 0 && options.Columns is null && table.Header.Names is null;
        if (names.Count > 1 && options.Columns is null && !oneLine)
        {
            throw EmmaException.Input(
                "SeveralColumns",
                $"'{table.File}' has {Phrase.Count(table.ColumnCount, "column")}, "
                    + "but a discrete trajectory has one label per row. "
                    + Advice.Of($"Give {Option.TimeColumn} if the first is time, or {Option.Column} to choose.")
            );
        }

        MemoryBudget.Require(4.0 * table.RowCount * columns.Length, $"The labels of '{table.File}'", "Split the file.");
        int[][] labels = [.. columns.Select(_ => new int[oneLine ? table.ColumnCount : table.RowCount])];
        double[]? times = first > 0 ? new double[table.RowCount] : null;
        table.ForEachBlock(run, (rows, values) =>
        {
            for (int i = 0; i < columns.Length && rows.Count > 0; i++)
            {
                int stride = oneLine ? 1 : table.ColumnCount;
                Span<int> target = oneLine ? labels[i] : labels[i].AsSpan(rows.Start, rows.Count);
                CopyLabels(table, rows, values[(first + columns[i])..], stride, target);
            }

            if (times is not null)
                TableFrames.CopyTimes(rows, values, times);
        });
        var stamps = times is null ? null : TableFrames.TimesOf(table, times, options, run);
        var ownStep = stamps?.Step(options.Skip, table.File.Path, run);
        if (options.TimeStep is null)
            StepDoubts.Warn([(table.File.Path, stamps)], run);
        var range = ImportedFrames.Range(labels[0].Length, options, table.File.Path);
        string name = ImportedFrames.NameOf(table.File.Path, table.ArrayName);
        run.Note($"{name}: {Phrase.Count(range.Count, "frame")}.");
        var whole = options with
        {
            Files = [table.File.Stamp],
            ArrayNames = table.ArrayName is { } array ? [array] : null,
            Skip = 0,
            Stride = 1,
        };
        var timing = options.TimeStep ?? ownStep ?? Timing.Frames;
        return labels.Select(
            (column, i) =>
            {
                string ownName = columns.Length > 1 ? $"{name}:{names.NameOf(columns[i])}" : name;
                var trajectory = new DiscreteTrajectory(ownName, column, timing)
                {
                    Path = table.File.Path,
                    Import = whole with { Columns = options.Columns is null ? null : [options.Columns[i]] },
                };
                return range is { Start: 0, Stride: 1 } ? trajectory : trajectory.Thin(range);
            }
        );
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void CopyLabels(
        NumberTable table,
        FrameRange rows,
        ReadOnlySpan<double> values,
        int stride,
        Span<int> labels
    )
    {
        for (int i = 0; i < labels.Length; i++)
        {
            double value = values[i * stride];
            labels[i] = IsLabel(value)
                ? (int)value
                : throw table.Invalid(
                    "InvalidState",
                    rows[Math.Min(i, rows.Count - 1)],
                    value,
                    $"is not a state label. Labels are whole numbers up to {int.MaxValue}"
                );
        }
    }
}
