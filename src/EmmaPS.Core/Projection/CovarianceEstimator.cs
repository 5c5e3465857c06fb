using System.Collections.Concurrent;

namespace EmmaPS;

/// <summary>
/// Sums a <see cref="Covariance"/> in one pass over the frames. A lag of 0 sums no pairs.
/// <paramref name="Symmetrized"/> sums only what TICA needs of the pairs, for less than half of the work.
/// </summary>
internal sealed record CovarianceEstimator(int Lag, bool Symmetrized = false)
{
    /// <summary>
    /// Up to this many columns, each thread sums batches of frames of its own. Beyond it, the threads share out
    /// the columns of one set of matrices, so that memory does not grow with their number.
    /// </summary>
    private const int MostColumnsForPartialSums = 400;

    /// <summary>The matrices of the moments, and those that the decomposition holds beside them.</summary>
    private const int MatricesAtPeak = 14;

    /// <summary>A batch holds about 4 MB of float32 frames.</summary>
    private const int ValuesPerBatch = 1 << 20;

    /// <summary>Frames per batch; by default it depends on the number of columns alone.</summary>
    public int? BatchLength { get; init; }

    public SimdWidth Width { get; init; } = Simd.Widest;

    /// <summary>For the frames of the whole set. With weights, the whole lagged matrix is summed.</summary>
    public FrameWeights? Weights { get; init; }

    /// <summary>With <paramref name="keep"/>, the frames that fit stay in memory for the stages that follow.</summary>
    public Covariance Estimate(TrajectorySet set, RunContext run, bool keep = false)
    {
        RequireRoom(set.Dimension);
        if (Lag > 0)
            LagCheck.Require(Lag, set.Trajectories.Select(trajectory => (trajectory.Name, trajectory.FrameCount)), run);
        if (keep)
            set.Keep(run);
        var whole = set.Trajectories.Select((trajectory, index) => (index, new FrameRange(0, trajectory.FrameCount)));
        return Estimate(set, whole, run);
    }

    /// <summary>
    /// The moments of chosen stretches of frames, such as the folds of a cross-validation. No pair leaves its stretch.
    /// </summary>
    public Covariance Estimate(
        TrajectorySet set,
        IEnumerable<(int Trajectory, FrameRange Range)> stretches,
        RunContext run
    )
    {
        RequireRoom(set.Dimension);
        set.WarnOfVariants(run);
        var batches = Batches(set, stretches);
        var covariance = Weights is null
            ? Sum(set, batches, () => new MomentSums(set.Dimension, Lag, Symmetrized, Width), run)
            : SumWeighted(set, batches, Weights, run);
        run.Note(
            $"Summed {Phrase.Count(covariance.FrameCount, "frame")} and "
                + $"{Phrase.Count(covariance.PairCount, "pair")} of {Phrase.Count(set.Dimension, "column")}."
        );
        return covariance;
    }

    private Covariance SumWeighted(
        TrajectorySet set,
        List<List<FrameWindow>> batches,
        FrameWeights weights,
        RunContext run
    )
    {
        var (trajectory, frame) = weights.Heaviest();
        float[] origin = set.Trajectories[trajectory].GetFrame(frame);
        return Sum(set, batches, () => new WeightedSums(origin, Lag, weights, Width), run);
    }

    private static Covariance Sum<TSums>(
        TrajectorySet set,
        List<List<FrameWindow>> batches,
        Func<TSums> newSums,
        RunContext run
    )
        where TSums : IMomentSums<TSums>
    {
        const string Activity = "Summing covariances";
        var total = newSums();
        if (set.Dimension > MostColumnsForPartialSums)
        {
            using var progress = run.Begin(Activity, batches.Count);
            foreach (var batch in batches)
            {
                total.Add(batch, run);
                progress.Advance();
            }
        }
        else
        {
            ConcurrentStack<TSums> idle = [];
            run.MapInOrder(
                Activity,
                batches.Count,
                index =>
                {
                    var part = idle.TryPop(out var used) ? used : newSums();
                    part.Add(batches[index], run);
                    return part;
                },
                part =>
                {
                    total.Take(part);
                    idle.Push(part);
                }
            );
        }

        return total.Finish(set.Columns, set.Timing, run);
    }

    private static void RequireRoom(int dimension)
    {
        const string Advice = "Use fewer features, such as distances between C-alpha atoms or residues.";
        string what = $"The covariance matrices of {Phrase.Count(dimension, "column")}";
        MemoryBudget.Require((double)MatricesAtPeak * sizeof(double) * dimension * dimension, what, Advice);
        if ((long)dimension * (dimension + StripMatrix.StripWidth) > Array.MaxLength)
            throw EmmaException.Limit("TooLarge", $"{what} would have more entries than an array can hold. {Advice}");
    }

    /// <summary>
    /// Short trajectories share a batch, since each batch has a cost that grows with the square of the columns.
    /// </summary>
    private List<List<FrameWindow>> Batches(
        TrajectorySet set,
        IEnumerable<(int Trajectory, FrameRange Range)> stretches
    )
    {
        // With many columns, a batch has as many bytes as one matrix, so that passing over the sums costs little.
        int usualLength = Math.Clamp(ValuesPerBatch / set.Dimension, 1024, 16_384);
        int length = BatchLength ?? Math.Max(usualLength, 2 * set.Dimension);
        int room = 0;
        List<List<FrameWindow>> batches = [];
        foreach (var (trajectory, stretch) in stretches)
        {
            for (int start = 0; start < stretch.Count; )
            {
                if (room == 0)
                {
                    batches.Add([]);
                    room = length;
                }

                int count = Math.Min(room, stretch.Count - start);
                batches[^1]
                    .Add(new FrameWindow(set.Trajectories[trajectory], stretch, start, count) { Number = trajectory });
                start += count;
                room -= count;
            }
        }

        return batches;
    }
}
