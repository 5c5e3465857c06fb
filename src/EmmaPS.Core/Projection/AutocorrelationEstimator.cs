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
            "Use -Column, -MaximumLag or -Stride."
        );
        var set =
            Stride == 1
                ? input
                : TrajectorySet.Of([
                    .. input.Trajectories.Select(trajectory =>
                        trajectory.Thin(FrameRange.Thinned(trajectory.FrameCount, 0, Stride))
                    ),
                ]);
        if (RemoveMean)
            set.Keep(run);
        double[][] sums = SumProducts(
            set,
            columns,
            RemoveMean ? Means(set, columns, run) : new double[columns.Length],
            lagCount,
            run
        );
        var pairCounts = new long[lagCount];
        foreach (var trajectory in set.Trajectories)
        {
            for (int lag = 0; lag < Math.Min(lagCount, trajectory.FrameCount); lag++)
                pairCounts[lag] += trajectory.FrameCount - lag;
        }

        var results = columns
            .Select(input.Columns.NameOf)
            .Zip(sums, (name, sum) => (Name: name, Sums: sum))
            .ToLookup(result => !Normalize || result.Sums[0] > 0);
        if (!results[true].Any())
        {
            throw EmmaException.Input(
                "ConstantInput",
                "The input is constant, so its autocorrelation cannot be normalized."
            );
        }

        if (results[false].Any())
        {
            run.Warn(
                "Constant, and left out because they cannot be normalized: "
                    + $"{Phrase.List(results[false].Select(result => $"'{result.Name}'"))}."
            );
        }

        run.Note($"Correlated {Phrase.Count(set.FrameCount, "frame")} at {Phrase.Count(lagCount, "lag")}.");
        return results[true]
            .SelectMany(result =>
                result.Sums.Select(
                    (sum, lag) =>
                        new Autocorrelation(
                            result.Name,
                            lag * Stride,
                            input.Timing.TimeOf(lag * Stride),
                            input.Timing.Unit,
                            sum / pairCounts[lag] / (Normalize ? result.Sums[0] / pairCounts[0] : 1),
                            pairCounts[lag]
                        )
                )
            );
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
        int dimension = trajectory.Dimension,
            length = Math.Clamp((1 << 14) / dimension, 1, range.Count);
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
        int windowLength =
            (int)Math.Min(BitOperations.RoundUpToPowerOf2((ulong)Math.Max(WindowLength, 3L * lagCount)), 1 << 30)
            - lagCount
            + 1;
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
