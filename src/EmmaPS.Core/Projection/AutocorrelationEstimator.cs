using System.Numerics;
using System.Numerics.Tensors;

namespace EmmaPS;

/// <summary>
/// C(k) = the average of (x(t) − m)(x(t + k) − m) over the pairs of all trajectories, where m is the mean of all
/// frames. It is summed by FFT over windows a few times as long as the longest lag, so memory does not grow with the
/// data.
/// </summary>
/// <param name="MaximumLag">In frames of the input; half of the longest trajectory by default.</param>
internal sealed record AutocorrelationEstimator(
    int? MaximumLag = null,
    int Stride = 1,
    bool RemoveMean = true,
    bool Normalize = true
)
{
    /// <summary>The longest power of two that an array can hold.</summary>
    private const int LongestTransform = 1 << 30;

    /// <summary>Whole frames pass through a buffer of about this many values while the columns are picked.</summary>
    private const int ValuesPerRead = 1 << 14;

    /// <summary>The least number of frames in a window.</summary>
    public int WindowLength { get; init; } = 2048;

    /// <summary>Rows for the named columns, or else for all, column by column and lag by lag.</summary>
    public IEnumerable<Autocorrelation> Estimate(TrajectorySet input, IReadOnlyList<string>? names, RunContext run)
    {
        int[] columns = names is null
            ? [.. Enumerable.Range(0, input.Dimension)]
            : [.. names.Select(input.Columns.IndexOf)];
        int lagCount = LongestLag(input, run) / Stride + 1;
        MemoryBudget.Require(
            (100.0 + 80 * run.ThreadCount) * lagCount * columns.Length,
            $"The autocorrelation of {Phrase.Count(columns.Length, "column")} at {Phrase.Count(lagCount, "lag")}",
            Advice.Of(
                $"Use {Option.Column}, {Option.MaximumLag} or {Option.Stride}.",
                $"Use {Option.MaximumLag} or {Option.Stride}."
            )
        );
        var set = Thinned(input);
        var means = new double[columns.Length];
        if (RemoveMean)
        {
            set.Keep(run);
            means = Means(set, columns, run);
        }

        double[][] sums = SumProducts(set, columns, means, lagCount, run);
        long[] pairCounts = PairCounts(set, lagCount);
        var results = columns.Zip(sums, (column, sum) => (Name: input.Columns.NameOf(column), Sums: sum)).ToList();
        if (Normalize)
            results = WithoutConstant(results, run);

        run.Note($"Correlated {Phrase.Count(set.FrameCount, "frame")} at {Phrase.Count(lagCount, "lag")}.");
        return results.SelectMany(result => Rows(result.Name, result.Sums, pairCounts, input.Timing));
    }

    private IEnumerable<Autocorrelation> Rows(string column, double[] sums, long[] pairCounts, Timing timing)
    {
        double divisor = Normalize ? sums[0] / pairCounts[0] : 1;
        for (int step = 0; step < sums.Length; step++)
        {
            int lag = step * Stride;
            double value = sums[step] / pairCounts[step] / divisor;
            yield return new Autocorrelation(column, lag, timing.TimeOf(lag), timing.Unit, value, pairCounts[step]);
        }
    }

    private TrajectorySet Thinned(TrajectorySet input)
    {
        if (Stride == 1)
            return input;
        var thinned = input.Trajectories.Select(trajectory =>
            trajectory.Thin(FrameRange.Thinned(trajectory.FrameCount, 0, Stride))
        );
        return TrajectorySet.Of([.. thinned]);
    }

    private static long[] PairCounts(TrajectorySet set, int lagCount)
    {
        var counts = new long[lagCount];
        foreach (var trajectory in set.Trajectories)
        {
            for (int lag = 0; lag < Math.Min(lagCount, trajectory.FrameCount); lag++)
                counts[lag] += trajectory.FrameCount - lag;
        }

        return counts;
    }

    /// <summary>The columns with C(0) > 0. It warns of the others.</summary>
    private static List<(string Name, double[] Sums)> WithoutConstant(
        List<(string Name, double[] Sums)> columns,
        RunContext run
    )
    {
        var varying = columns.FindAll(column => column.Sums[0] > 0);
        if (varying.Count == 0)
        {
            throw EmmaException.Input(
                "ConstantInput",
                "The input is constant, so its autocorrelation cannot be normalized."
            );
        }

        if (varying.Count < columns.Count)
        {
            var constant = columns.Except(varying).Select(column => $"'{column.Name}'");
            run.Warn($"Constant, and left out because they cannot be normalized: {Phrase.List(constant)}.");
        }

        return varying;
    }

    /// <summary>Summed about the first frame, so that the mean of a constant column is exact.</summary>
    private static double[] Means(TrajectorySet set, int[] columns, RunContext run)
    {
        float[] first = set.Trajectories[set.Blocks[0].Trajectory].GetFrame(0);
        var total = new double[columns.Length];
        set.Reduce(
            "Averaging",
            run,
            (_, values) =>
            {
                var sums = new double[columns.Length];
                for (int start = 0; start < values.Length; start += first.Length)
                {
                    for (int i = 0; i < columns.Length; i++)
                        sums[i] += (double)values[start + columns[i]] - first[columns[i]];
                }

                return sums;
            },
            sums => TensorPrimitives.Add(total, sums, total)
        );
        return [.. columns.Select((column, i) => first[column] + total[i] / set.FrameCount)];
    }

    private static float[][] ReadColumns(Trajectory trajectory, FrameRange range, int[] columns, RunContext run)
    {
        float[][] series = [.. columns.Select(_ => new float[range.Count])];
        int dimension = trajectory.Dimension;
        int length = Math.Clamp(ValuesPerRead / dimension, 1, range.Count);
        var buffer = new float[length * dimension];
        foreach (var (offset, piece) in range.Split(length))
        {
            run.ThrowIfCancelled();
            var values = trajectory.View(piece, buffer, [], run);
            for (int frame = 0; frame < piece.Count; frame++)
            {
                for (int i = 0; i < columns.Length; i++)
                    series[i][offset + frame] = values[frame * dimension + columns[i]];
            }
        }

        return series;
    }

    private int LongestLag(TrajectorySet input, RunContext run)
    {
        int longest = input.Trajectories.Max(trajectory => trajectory.FrameCount);
        if (longest == 0)
            throw EmmaException.Input("NoInput", "The trajectories have no frames. Check -Skip and the files.");
        if (MaximumLag >= longest)
        {
            run.Warn(
                $"The longest trajectory has {Phrase.Count(longest, "frame")}, "
                    + $"so the lags end at {longest - 1:N0} and not at {MaximumLag:N0}."
            );
        }

        return Math.Min(MaximumLag ?? longest / 2, longest - 1);
    }

    private double[][] SumProducts(TrajectorySet set, int[] columns, double[] means, int lagCount, RunContext run)
    {
        // A transform holds a window and the frames that the longest lag reaches beyond it.
        ulong wantedLength = (ulong)Math.Max(WindowLength, 3L * lagCount);
        int transformLength = (int)Math.Min(BitOperations.RoundUpToPowerOf2(wantedLength), LongestTransform);
        int windowLength = transformLength - lagCount + 1;
        var windows = set
            .Trajectories.SelectMany(trajectory =>
                new FrameRange(0, trajectory.FrameCount)
                    .Split(windowLength)
                    .Select(window => (trajectory, window.Range))
            )
            .ToList();
        var correlator = new FourierCorrelator(windows.Max(window => window.Range.Count) + lagCount - 1);
        double[][] total = [.. columns.Select(_ => new double[lagCount])];
        run.MapInOrder(
            "Correlating",
            windows.Count,
            index =>
            {
                var (trajectory, own) = windows[index];
                int reach = Math.Min(own.Count + lagCount - 1, trajectory.FrameCount - own.Start);
                float[][] series = ReadColumns(trajectory, own with { Count = reach }, columns, run);
                return run.Map("Correlating", columns.Length, i =>
                    correlator.Correlate(series[i], means[i], own.Count, Math.Min(lagCount, reach), run)
                );
            },
            part =>
            {
                foreach (var (sums, added) in total.Zip(part))
                    TensorPrimitives.Add(added, sums.AsSpan(0, added.Length), sums);
            }
        );
        return total;
    }
}
