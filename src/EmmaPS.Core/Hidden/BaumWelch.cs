namespace EmmaPS;

/// <summary>
/// Fits a hidden Markov model by expectation and maximization, started from PCCA+ (Noé, Wu, Prinz and Plattner 2013).
/// At a lag of τ frames, each trajectory gives τ interleaved sequences, so that every frame is used.
/// </summary>
internal sealed class BaumWelch
{
    public const int DefaultIterations = 1000;
    public const double DefaultTolerance = 1e-3;

    /// <summary>
    /// The share of the start that is spread evenly, since a probability that starts at zero stays there.
    /// </summary>
    private const double Blur = 0.02;

    /// <summary>
    /// Expected counts do not fall below this, which keeps the hidden states connected and clear of subnormal numbers.
    /// </summary>
    private const double SmallestCount = 1e-12;

    /// <summary>Limits the reversible estimate of the transitions within one maximization.</summary>
    private const int ReversibleIterations = 1000;

    /// <summary>The relative change of the hidden populations at which that estimate stops.</summary>
    private const double ReversibleTolerance = 1e-9;

    private readonly MarkovModel observed;
    private readonly RunContext run;
    private readonly LaggedSequence[][] pieces;

    /// <param name="observed">The reversible model of the observed states, at the lag to use.</param>
    public BaumWelch(MarkovModel observed, RunContext run)
    {
        this.observed = observed;
        this.run = run;
        pieces = LaggedSequence.InPieces(observed);
    }

    /// <param name="tolerance">
    /// Stops when an iteration gains less log-likelihood than this, per interleaved sequence.
    /// </param>
    public HiddenMarkovModel Fit(int? stateCount, bool reversible, int maximumIteration, double tolerance)
    {
        var model = Start(stateCount);
        RequireMemory(model.HiddenCount);

        using var progress = run.Begin("Fitting the hidden model", maximumIteration);
        var (counts, logLikelihood) = Expectation(model);
        int iteration = 0;
        double gain = double.PositiveInfinity;
        while (gain > tolerance && iteration < maximumIteration)
        {
            model = Maximization(counts, reversible);
            double before = logLikelihood;
            (counts, logLikelihood) = Expectation(model);
            gain = logLikelihood - before;
            iteration++;
            progress.Advance();
        }

        if (gain > tolerance)
        {
            run.Warn(
                $"The hidden model has not converged after {Phrase.Count(iteration, "iteration")}: "
                    + $"the last one gained {gain:G3} in log-likelihood. "
                    + "Raise -MaximumIteration, or use fewer hidden states."
            );
        }

        run.Note(
            $"{model.HiddenCount} hidden states in {Phrase.Count(iteration, "iteration")}, "
                + $"with a log-likelihood of {logLikelihood:F3}."
        );
        int[] order = ByFallingPopulation(model);
        model = model.Reorder(order);
        var expectedCounts = SparseMatrix.FromDense(counts.Reorder(order).Transitions);
        WarnOfRareExits(expectedCounts);

        var estimator = reversible ? Estimator.Reversible : Estimator.NonReversible;
        var fit = new HiddenFit(estimator, logLikelihood, iteration, Converged: gain <= tolerance);
        var emissions = model.Emissions.Transpose();
        return new HiddenMarkovModel(observed, Chain(model), expectedCounts, emissions, Paths(model), fit);
    }

    /// <param name="exits">An expected number, below 1.</param>
    private static string HowOftenLeft(double exits) =>
        exits switch
        {
            < 0.01 => "never left",
            >= 0.99 => "left only once",
            _ => $"left only {exits:G2} times",
        };

    private static DenseMatrix NormalizeColumns(DenseMatrix counts)
    {
        var sums = new double[counts.ColumnCount];
        for (int column = 0; column < sums.Length; column++)
            sums[column] = counts.Column(column).Sum(Floor);
        return DenseMatrix.Create(counts.RowCount, counts.ColumnCount, (row, column) =>
            Floor(counts[row, column]) / sums[column]
        );
    }

    private static double Floor(double count) => Math.Max(SmallestCount, count);

    /// <summary>Each thread holds one forward probability per hidden state and frame of its sequence.</summary>
    private void RequireMemory(int hiddenCount)
    {
        long longest = pieces.SelectMany(piece => piece).Max(sequence => sequence.States.Length);
        if (longest * hiddenCount > Array.MaxLength)
        {
            throw EmmaException.Limit(
                "TooLarge",
                $"A sequence of {longest:N0} frames is too long for {hiddenCount} hidden states. "
                    + "Use a longer lag, or split the trajectory."
            );
        }

        int busyThreads = Math.Min(run.ThreadCount, pieces.Length);
        double bytes = (double)sizeof(double) * longest * hiddenCount * busyThreads;
        MemoryBudget.Require(bytes, $"{hiddenCount} hidden states over {longest:N0} frames", "Use a longer lag.");
    }

    /// <summary>Populations are rounded, so that noise in their last digits does not settle a tie.</summary>
    private int[] ByFallingPopulation(HiddenParameters model)
    {
        double[] populations = Chain(model).Stationary;
        var states = Enumerable.Range(0, model.HiddenCount);
        return [.. states.OrderByDescending(state => Math.Round(populations[state], 10))];
    }

    private void WarnOfRareExits(SparseMatrix expectedCounts)
    {
        double[] exits = expectedCounts.WithoutDiagonal().RowSums();
        for (int state = 0; state < exits.Length; state++)
        {
            if (exits[state] < 1)
            {
                run.Warn(
                    $"Hidden state {state} is {HowOftenLeft(exits[state])}, so the data do not determine its "
                        + "lifetime or population. Use fewer hidden states or more data."
                );
            }
        }
    }

    private MarkovChain Chain(HiddenParameters model) =>
        MarkovChain.FromMatrix(SparseMatrix.FromDense(model.Transitions), run);

    /// <summary>Hidden state a shows state i in proportion to χᵢₐ πᵢ, and moves as the crisp sets do.</summary>
    private HiddenParameters Start(int? stateCount)
    {
        // The plain model's gaps are what a hidden model is meant to correct, so its warnings do not apply.
        var sets = Pcca.Lump(observed, stateCount, run.Quiet());
        int count = sets.SetCount;
        double[] stationary = observed.Chain.Stationary;
        var flows = observed.Chain.Flows().Lump(sets.SetOf, count);
        double[] populations = flows.RowSums();
        double flowBetweenSets = flows.WithoutDiagonal().Values.Sum();

        double BlurredFlow(int a, int b) => flows[a, b] + Blur * flowBetweenSets * populations[a] * populations[b];
        double BlurredEmission(int i, int a) => stationary[i] * (sets.Memberships[i, a] + Blur * populations[a]);

        var blurredFlows = SparseMatrix.FromDense(DenseMatrix.Create(count, count, BlurredFlow));
        var transitions = blurredFlows.NormalizeRows().ToDense();
        var emissions = NormalizeColumns(DenseMatrix.Create(observed.StateCount, count, BlurredEmission));
        return new HiddenParameters(populations, transitions, emissions);
    }

    /// <summary>
    /// Counts and log-likelihood are divided by the lag, since the interleaved sequences repeat one another.
    /// </summary>
    private (HiddenParameters Counts, double LogLikelihood) Expectation(HiddenParameters model)
    {
        var total = model.Zeros();
        double logLikelihood = 0;
        run.MapInOrder(
            "",
            pieces.Length,
            piece => ExpectationOf(pieces[piece], model),
            part =>
            {
                total.Add(part.Counts);
                logLikelihood += part.LogLikelihood;
            }
        );
        VectorMath.Scale(total.Transitions.Values, 1.0 / observed.Lag);
        return (total, logLikelihood / observed.Lag);
    }

    private (HiddenParameters Counts, double LogLikelihood) ExpectationOf(
        LaggedSequence[] piece,
        HiddenParameters model
    )
    {
        var counts = model.Zeros();
        var inference = new HiddenInference(model, run);
        double logLikelihood = 0;
        foreach (var sequence in piece)
            logLikelihood += inference.AddExpectedCounts(sequence.States, counts);
        return (counts, logLikelihood);
    }

    /// <summary>The probabilities under which the expected counts are most likely.</summary>
    private HiddenParameters Maximization(HiddenParameters counts, bool reversible)
    {
        double[] floored = [.. counts.Transitions.Values.Select(Floor)];
        var weights = SparseMatrix.FromDense(new DenseMatrix(counts.HiddenCount, counts.HiddenCount, floored));
        if (reversible)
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
    private int[][] Paths(HiddenParameters model)
    {
        int[][] paths = [.. observed.DiscreteTrajectories.Select(trajectory => new int[trajectory.FrameCount])];
        run.For(pieces.Length, piece =>
        {
            foreach (var (trajectory, shift, states) in pieces[piece])
            {
                int[] path = new HiddenInference(model, run).Viterbi(states);
                for (int t = 0; t < path.Length; t++)
                {
                    int frame = shift + t * observed.Lag;
                    paths[trajectory][frame] = states[t] < 0 ? DiscreteTrajectory.Unassigned : path[t];
                }
            }
        });
        return paths;
    }
}
