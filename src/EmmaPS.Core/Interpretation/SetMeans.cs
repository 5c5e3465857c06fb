using MathNet.Numerics.Distributions;

namespace EmmaPS;

/// <summary>The equilibrium mean of observables within each set.</summary>
internal static class SetMeans
{
    /// <summary>Few enough that a batch outlasts the motion within a set, and enough to give a spread.</summary>
    private const int BatchesPerSet = 20;

    /// <summary>Of one number per state, which is uncertain only through the populations.</summary>
    public static IEnumerable<Expectation> OfStates(
        MetastableSets sets,
        StateObservable observable,
        IReadOnlyList<int> wanted,
        double confidence,
        RunContext run
    )
    {
        double[] Means(MarkovChain chain) =>
            [.. wanted.Select(set => chain.Average(observable.Values, sets.Positions[set]))];
        var intervalOf = sets.Model.Intervals(confidence, run, (chain, _) => Means(chain));
        return Means(sets.Model.Chain)
            .Select((mean, i) => Row(sets, wanted[i], observable.Column, mean, intervalOf(i)));
    }

    /// <summary>
    /// Of columns of the frames. The model's samples only move weight between states, and would give a set of one state
    /// no error at all. So the interval also spans that from consecutive batches of the set's frames.
    /// </summary>
    public static List<Expectation> OfFrames(
        WeightedFrames frames,
        string? column,
        IReadOnlyList<int> wanted,
        double confidence,
        RunContext run
    )
    {
        frames.RequireFramesInEverySet();
        var sets = frames.Sets;
        var data = TrajectorySet.Of(frames.Frames.RequireSources());
        var columns = column is null
            ? Enumerable.Range(0, data.Dimension)
            : ImportedFrames.Positions([column], data.Columns);
        FrameVariable[] variables = [.. columns.Select(position => FrameVariable.At(data.Columns, position))];
        int[][] batchAt = Batches(frames);
        var byBatch = frames.Moments(
            data,
            variables,
            sets.SetCount * BatchesPerSet,
            (trajectory, frame) => batchAt[trajectory][frame],
            run
        );

        var cells = wanted.SelectMany(set => variables.Select((_, k) => (Set: set, Variable: k))).ToList();
        PointMoments[] BatchesOf((int Set, int Variable) cell) =>
            [.. byBatch.Skip(cell.Set * BatchesPerSet).Take(BatchesPerSet).Select(batch => batch[cell.Variable])];
        double[] means = [.. cells.Select(cell => variables[cell.Variable].MeanOf(PointMoments.Sum(BatchesOf(cell))))];

        int StateAt(int trajectory, int frame) => frames.Frames.Positions[trajectory][frame];
        var byState =
            sets.Model.SampleCount > 0 ? frames.Moments(data, variables, sets.Model.StateCount, StateAt, run) : [];
        double Shift(MarkovChain chain, int i)
        {
            var (set, k) = cells[i];
            var states = sets.Positions[set].Select(state => byState[state][k].Weighing(chain.Stationary[state]));
            return variables[k].Difference(variables[k].MeanOf(PointMoments.Sum(states)), means[i]);
        }

        var shiftOf = sets.Model.Intervals(confidence, run, (chain, _) => [.. cells.Select((_, i) => Shift(chain, i))]);
        Expectation RowOf((int Set, int Variable) cell, int i)
        {
            var variable = variables[cell.Variable];
            double? margin = Margin(variable, BatchesOf(cell), confidence);
            var shifts = shiftOf(i).Spanning(new Interval(-margin, margin));
            return Row(sets, cell.Set, variable.Name, means[i], shifts.Map(shift => means[i] + shift));
        }

        return [.. cells.Select(RowOf)];
    }

    private static Expectation Row(MetastableSets sets, int set, string? column, double mean, Interval interval) =>
        new(column, mean, interval.Lower, interval.Upper) { Set = set, SetName = sets.Names[set] };

    /// <summary>Cuts the frames of each set, in the order of time, into batches of equal length.</summary>
    private static int[][] Batches(WeightedFrames frames)
    {
        long[] totals =
        [
            .. frames.Sets.Positions.Select(states => states.Sum(state => frames.Frames.FrameCounts[state])),
        ];
        var passed = new long[totals.Length];
        int[][] batchAt = Array.ConvertAll(frames.Frames.Positions, states => new int[states.Length]);
        foreach (var (trajectory, frame, set) in frames.Assigned())
        {
            batchAt[trajectory][frame] = set * BatchesPerSet + (int)(passed[set] * BatchesPerSet / totals[set]);
            passed[set]++;
        }

        return batchAt;
    }

    /// <summary>Student's t times the jackknife error over the batches; null with only one.</summary>
    private static double? Margin(FrameVariable variable, PointMoments[] batches, double confidence)
    {
        var filled = Array.FindAll(batches, batch => batch.Weight > 0);
        int count = filled.Length;
        if (count < 2)
            return null;
        double mean = variable.MeanOf(PointMoments.Sum(filled));
        double ShiftWithout(int left) =>
            variable.Difference(variable.MeanOf(PointMoments.Sum(filled.Where((_, batch) => batch != left))), mean);
        double variance = Enumerable.Range(0, count).Sum(left => Math.Pow(ShiftWithout(left), 2)) * (count - 1) / count;
        return StudentT.InvCDF(0, 1, count - 1, (1 + confidence) / 2) * Math.Sqrt(variance);
    }
}
