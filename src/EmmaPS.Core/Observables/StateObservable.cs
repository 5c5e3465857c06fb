using System.Numerics;

namespace EmmaPS;

/// <summary>One number for each state of a model, in the order of its states.</summary>
internal sealed record StateObservable(double[] Values, string? Column = null)
{
    /// <summary>The lists of one number per frame that were averaged; null for any other observable.</summary>
    public IReadOnlyList<double[]>? FrameValues { get; private init; }

    /// <summary>The standard error that noise within the states gives the average; 0 where it is not known.</summary>
    public double Noise { get; private init; }

    /// <summary>The table may hold more states than the model.</summary>
    public static StateObservable ByLabel(MarkovModel model, IReadOnlyDictionary<int, double> table, string parameter)
    {
        var missing = model.States.Where(label => !table.ContainsKey(label)).ToList();
        return missing.Count == 0
            ? new([.. model.States.Select(label => table[label])])
            : throw EmmaException.Argument(
                "MissingState",
                $"{parameter} has no value for these states of the model: {Phrase.List(missing)}."
            );
    }

    /// <summary>
    /// The mean in each state of one number per frame, given as one array for each discrete trajectory.
    /// </summary>
    public static StateObservable Mean(LabelledFrames frames, IReadOnlyList<double[]> values)
    {
        var sums = new DenseMatrix(frames.Index.Count, 1);
        var noise = WithinStateNoise.For(frames, 1);
        foreach (var (trajectory, numbers) in values.Index())
            Add<double>(sums, noise, frames, trajectory, 0, numbers);
        return Divide(sums, noise, frames, [null])[0] with { FrameValues = values };
    }

    /// <summary>The mean in each state of a column of the frames, or of each column.</summary>
    public static StateObservable[] Means(LabelledFrames frames, string? column, RunContext run)
    {
        var set = TrajectorySet.Of(frames.RequireSources());
        int[] columns = column is null
            ? [.. Enumerable.Range(0, set.Dimension)]
            : ImportedFrames.Positions([column], set.Columns);
        var angles = columns
            .Where(position => set.Columns.UnitOf(position) == ColumnSet.Radians)
            .Select(set.Columns.NameOf)
            .ToList();
        if (angles.Count > 0)
        {
            run.Warn(
                "Angles are averaged as plain numbers, which is wrong for one that crosses ±π: "
                    + $"{Phrase.List(angles)}. Get-Feature -CosSin gives columns that can be averaged."
            );
        }

        MemoryBudget.Require(
            16.0 * frames.Index.Count * columns.Length,
            $"The means of {columns.Length:N0} columns",
            "Choose one with -Column."
        );
        var sums = new DenseMatrix(frames.Index.Count, columns.Length);
        var noise = WithinStateNoise.For(frames, columns.Length);
        set.Reduce(
            "Averaging frames",
            run,
            (block, values) =>
            {
                var picked = new float[block.Range.Count * columns.Length];
                for (int i = 0; i < picked.Length; i++)
                    picked[i] = values[i / columns.Length * set.Dimension + columns[i % columns.Length]];
                return (Block: block, Values: picked);
            },
            part => Add<float>(sums, noise, frames, part.Block.Trajectory, part.Block.Range.Start, part.Values)
        );
        return Divide(sums, noise, frames, [.. columns.Select(set.Columns.NameOf)]);
    }

    private static void Add<T>(
        DenseMatrix sums,
        WithinStateNoise? noise,
        LabelledFrames frames,
        int trajectory,
        int firstFrame,
        ReadOnlySpan<T> rows
    )
        where T : INumber<T>
    {
        int width = sums.ColumnCount;
        int[] positions = frames.Positions[trajectory];
        for (int row = 0, frame = firstFrame; row < rows.Length / width; row++, frame++)
        {
            if (positions[frame] < 0)
                continue;
            double share = frames.ShareOf(trajectory, frame);
            noise?.Add(trajectory, frame, positions[frame], share, rows.Slice(row * width, width));
            for (int column = 0; column < width; column++)
                sums[positions[frame], column] += share * double.CreateTruncating(rows[row * width + column]);
        }
    }

    private static StateObservable[] Divide(
        DenseMatrix sums,
        WithinStateNoise? noise,
        LabelledFrames frames,
        string?[] names
    )
    {
        var unseen = Enumerable.Range(0, frames.Index.Count).Where(state => frames.FrameCounts[state] == 0).ToList();
        if (unseen.Count > 0)
        {
            throw EmmaException.Input(
                "MissingState",
                "No frame is in these states of the model, so the observable has no value there: "
                    + $"{Phrase.List(frames.Index.LabelsAt(unseen))}."
            );
        }

        StateObservable ObservableOf(string? name, int column)
        {
            double[] means = [.. frames.FrameCounts.Select((count, state) => sums[state, column] / count)];
            return new StateObservable(means, name) { Noise = noise?.StandardError(column, means) ?? 0 };
        }

        return [.. names.Select(ObservableOf)];
    }
}
