using System.Runtime.CompilerServices;

namespace EmmaPS;

/// <summary>
/// The two steps of Baum-Welch iteration on one set of data. At a lag of τ frames, each trajectory gives τ interleaved
/// sequences, so that every frame is used.
/// </summary>
/// <param name="observed">The model of the observed states, at the lag to use.</param>
internal sealed class HiddenSteps(MarkovModel observed, bool isReversible)
{
    /// <summary>
    /// Expected counts do not fall below this, which keeps the hidden states connected and clear of subnormal numbers.
    /// </summary>
    private const double SmallestCount = 1e-12;

    /// <summary>Limits the reversible estimate of the transitions within one maximization.</summary>
    private const int ReversibleIterations = 1000;

    /// <summary>The relative change of the hidden populations at which that estimate stops.</summary>
    private const double ReversibleTolerance = 1e-9;

    private readonly LaggedSequence[][] pieces = LaggedSequence.InPieces(observed);

    public int Lag => observed.Lag;

    public long FrameCount => observed.Counts!.DiscreteTrajectories.Sum(trajectory => (long)trajectory.FrameCount);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static DenseMatrix NormalizeColumns(DenseMatrix counts)
    {
        var shares = new DenseMatrix(counts.RowCount, counts.ColumnCount);
        for (int column = 0; column < counts.ColumnCount; column++)
        {
            double sum = 0;
            for (int row = 0; row < counts.RowCount; row++)
                sum += Floor(counts[row, column]);
            for (int row = 0; row < counts.RowCount; row++)
                shares[row, column] = Floor(counts[row, column]) / sum;
        }

        return shares;
    }

    /// <summary>Each busy thread holds the forward probabilities of two whole sequences.</summary>
    public void RequireMemory(int hiddenCount, int sampleCount, RunContext run)
    {
        long longest = pieces.Max(piece => piece.Max(sequence => sequence.States.Length));
        long doubles = (longest + observed.StateCount + hiddenCount) * HiddenInference.DoublesPerFrame(hiddenCount);
        if (doubles > Array.MaxLength)
        {
            throw EmmaException.Limit(
                "TooLarge",
                $"A sequence of {longest:N0} frames is too long for {hiddenCount} hidden states. "
                    + "Use a longer lag, or split the trajectory."
            );
        }

        int busyThreads = Math.Min(run.ThreadCount, Math.Max(pieces.Length, sampleCount));
        int walks = Math.Min(2, pieces.Max(piece => piece.Length));
        double bytes = (double)sizeof(double) * doubles * walks * busyThreads;
        MemoryBudget.Require(bytes, $"{hiddenCount} hidden states over {longest:N0} frames", "Use a longer lag.");
    }

    /// <summary>
    /// Counts and log-likelihood are divided by the lag, since the interleaved sequences repeat one another.
    /// </summary>
    public (HiddenParameters Counts, double LogLikelihood) Expectation(
        HiddenParameters model,
        TimeWeights weights,
        RunContext run
    )
    {
        var inference = HiddenInference.Of(model, run, Simd.Widest);
        var total = model.Zeros();
        double logLikelihood = 0;
        run.MapInOrder(
            "",
            pieces.Length,
            piece => inference.ExpectedCounts(pieces[piece], weights),
            part =>
            {
                total.Add(1.0 / Lag, part.Counts);
                logLikelihood += part.LogLikelihood;
            }
        );
        return (total, logLikelihood / Lag);
    }

    /// <summary>The probabilities under which the expected counts are most likely.</summary>
    public HiddenParameters Maximization(HiddenParameters counts, RunContext run)
    {
        double[] floored = Array.ConvertAll(counts.Transitions.Values, Floor);
        var weights = SparseMatrix.FromDense(new DenseMatrix(counts.HiddenCount, counts.HiddenCount, floored));

        // Two states always obey detailed balance.
        if (isReversible && counts.HiddenCount > 2)
        {
            var likelihood = new ReversibleLikelihood(weights);
            var optimum = likelihood.Minimize(ReversibleIterations, ReversibleTolerance, run);
            weights = likelihood.Flows(optimum.U);
        }

        double[] start = VectorMath.ToDistribution(counts.Start.Select(Floor));
        var transitions = weights.NormalizeRows().ToDense();
        return new HiddenParameters(start, transitions, NormalizeColumns(counts.Emissions));
    }

    /// <summary>The Viterbi paths of the sequences, interleaved again into one path per trajectory.</summary>
    public int[][] Paths(HiddenParameters model, RunContext run)
    {
        var inference = HiddenInference.Of(model, run, Simd.Widest);
        int[][] paths = [.. observed.Counts!.DiscreteTrajectories.Select(trajectory => new int[trajectory.FrameCount])];
        run.For("Finding the likeliest hidden states", pieces.Length, piece =>
        {
            foreach (var (sequence, path) in pieces[piece].Zip(inference.Viterbi(pieces[piece])))
                sequence.Interleave(path, paths[sequence.Trajectory]);
        });
        return paths;
    }

    private static double Floor(double count) => Math.Max(SmallestCount, count);
}
