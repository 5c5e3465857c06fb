using System.Numerics;

namespace EmmaPS;

/// <summary>Ranks states by how much more data from them would help, and picks frames to restart from.</summary>
internal sealed record AdaptiveSampling(int Seed)
{
    /// <summary>Only so many of the most useful states; all by default.</summary>
    public int? Count { get; init; }

    /// <summary>Rows to share out among those states; by default each has one.</summary>
    public int? RestartCount { get; init; }

    public IReadOnlyList<DiscreteTrajectory>? Labels { get; init; }

    public IReadOnlyList<Trajectory>? Frames { get; init; }

    /// <summary>Covers every state in the data, connected or not.</summary>
    public IEnumerable<SamplingTarget> ByFewestCounts(CountMatrix counts, RunContext run) =>
        ByFewestCounts(counts, FramesOf(counts), run);

    public IEnumerable<SamplingTarget> ByFewestCounts(MarkovModel model, RunContext run) =>
        ByFewestCounts(CountsOf(model), FramesOf(model), run);

    /// <summary>
    /// Singhal and Pande (2005): each row of the matrix is Dirichlet distributed, and ∂λ/∂pᵢⱼ = φᵢ ψⱼ, so to first
    /// order row i adds φᵢ² Varⱼ(ψⱼ) / (wᵢ + 1) to the variance of λ, where wᵢ is the sum of its Dirichlet parameters.
    /// </summary>
    /// <param name="process">From 2, the slowest.</param>
    /// <param name="pseudoCount">Per state, spread evenly over all its transitions, seen or not.</param>
    public IEnumerable<SamplingTarget> ByEigenvalueVariance(
        MarkovModel model,
        int process,
        double pseudoCount,
        RunContext run
    )
    {
        var counts = CountsOf(model);
        if (process > model.StateCount)
        {
            throw EmmaException.Argument(
                "ProcessOutOfRange",
                $"A model of {Phrase.Count(model.StateCount, "state")} has no process {process}. "
                    + "Use a lower -Process, or -Strategy FewestCounts."
            );
        }

        if (model.StateCount < counts.StateCount)
        {
            run.Warn(
                "States outside the model have no share in its eigenvalues, and are not ranked: "
                    + $"{Phrase.List(counts.States.Except(model.States))}. -Strategy FewestCounts includes them."
            );
        }

        var spectrum = new Spectrum(model.Chain, process, run);
        Complex[] right = spectrum.Right[process - 1];
        Complex[] left = spectrum.Left(run)[process - 1];
        var evenMean = right.Aggregate(Complex.Add) / right.Length;
        double evenVariance = right.Average(value => Square(value - evenMean));

        // Of sliding pairs, one in every lag is independent.
        double[] seen = model.Index.Reindex(counts.Matrix, counts.Index).RowSums();
        VectorMath.Scale(seen, counts.CountMode == CountMode.Sliding ? 1.0 / counts.Lag : 1);
        var means = new Complex[model.StateCount];
        foreach (var (i, j, probability) in model.Chain.Matrix.Entries())
            means[i] += probability * right[j];
        double[] spreads = model
            .Chain.Matrix.Map((i, j, probability) => probability * Square(right[j] - means[i]))
            .RowSums();
        var variances = new double[model.StateCount];
        for (int i = 0; i < variances.Length; i++)
        {
            // The variance of a mixture of the model's row and the even one.
            double total = seen[i] + pseudoCount;
            double even = total == 0 ? 0 : pseudoCount / total;
            double withinRows = (1 - even) * spreads[i] + even * evenVariance;
            double betweenRows = even * (1 - even) * Square(means[i] - evenMean);
            variances[i] = Square(left[i]) * (withinRows + betweenRows) / (total + 1);
        }

        if (variances.Sum() == 0)
        {
            throw EmmaException.Input(
                "NoVariance",
                $"Eigenvalue {process} has no variance, since each state has only one successor. "
                    + "Use a -PseudoCount above 0."
            );
        }

        run.Note(
            $"Eigenvalue {process} is {spectrum.Values[process - 1].Real:G6}, "
                + $"with a standard deviation of {Math.Sqrt(variances.Sum()):G3}."
        );
        return Rows(counts, FramesOf(model), model.Index, variances, areVariances: true, run);
    }

    private static CountMatrix CountsOf(MarkovModel model) =>
        model.Counts
        ?? throw EmmaException.Argument(
            "NoCounts",
            "The model was made from a transition matrix, so nothing says how well each state is sampled. "
                + "Estimate it from counts or discrete trajectories."
        );

    private static double Square(Complex value) => value.Real * value.Real + value.Imaginary * value.Imaginary;

    /// <summary>One group of frames per label; an empty one for a label that no frame has.</summary>
    private static FrameGroups GroupsOf(LabelledFrames frames, IEnumerable<int> labels)
    {
        var positions = labels.Select(frames.Index.PositionOf);
        return new FrameGroups(frames, [.. positions.Select(position => position >= 0 ? new[] { position } : [])]);
    }

    /// <summary>Whole numbers in proportion to the scores, by largest remainder.</summary>
    private static int[] ShareOut(double[] scores, int total)
    {
        double[] quotas = [.. VectorMath.ToDistribution(scores).Select(share => share * total)];
        int[] counts = [.. quotas.Select(quota => (int)quota)];
        var byRemainder = Enumerable.Range(0, counts.Length).OrderByDescending(i => quotas[i] % 1);
        int leftOver = total - counts.Sum();
        foreach (int i in byRemainder.Take(leftOver))
            counts[i]++;

        return counts;
    }

    private IEnumerable<SamplingTarget> ByFewestCounts(CountMatrix counts, LabelledFrames? frames, RunContext run) =>
        Rows(
            counts,
            frames,
            counts.Index,
            [.. counts.Observed.RowSums().Select(sum => 1 / (sum + 1))],
            areVariances: false,
            run
        );

    /// <summary>
    /// For one ensemble among several, the whole runs of them all, which also have frames of the states outside its
    /// model.
    /// </summary>
    private LabelledFrames? FramesOf(MarkovModel model) =>
        model.Reweighted is null
            ? FramesOf(CountsOf(model))
            : LabelledFrames.Of(model, Labels, Frames) with
            {
                Model = null,
            };

    /// <summary>Null for counts that were given as numbers.</summary>
    private LabelledFrames? FramesOf(CountMatrix counts) =>
        (Labels ?? counts.DiscreteTrajectories) switch
        {
            { Count: > 0 } labels => new LabelledFrames(labels, null, Frames),
            _ when Frames is null => null,
            _ => throw EmmaException.Argument(
                "NoTrajectories",
                "The counts were given as numbers, so -Trajectory needs -DiscreteTrajectory beside it."
            ),
        };

    private IEnumerable<SamplingTarget> Rows(
        CountMatrix counts,
        LabelledFrames? frames,
        StateIndex states,
        double[] scores,
        bool areVariances,
        RunContext run
    )
    {
        double[] shares = VectorMath.ToDistribution(scores);
        double[] counted = counts.Observed.RowSums();
        int[] ranked =
        [
            .. Enumerable.Range(0, states.Count).OrderByDescending(state => scores[state]).Take(Count ?? int.MaxValue),
        ];
        int[] restarts = RestartCount is { } total
            ? ShareOut([.. ranked.Select(state => scores[state])], total)
            : [.. ranked.Select(_ => 1)];
        var chosen = frames is null
            ? null
            : GroupsOf(frames, ranked.Select(state => states[state])).AtRandom(rank => restarts[rank], Seed, run);
        foreach (var (rank, state) in ranked.Index())
        {
            var own = chosen?[rank] ?? [];
            for (int restart = 0; restart < restarts[rank]; restart++)
            {
                // A state with fewer frames than restarts gives them again.
                yield return new SamplingTarget(frames, own.Length == 0 ? null : own[restart % own.Length])
                {
                    Index = rank,
                    State = states[state],
                    Share = shares[state],
                    Variance = areVariances ? scores[state] : null,
                    TransitionCount = counted[counts.Index.PositionOf(states[state])],
                    Seed = own.Length == 0 ? null : Seed,
                };
            }
        }
    }
}
