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

    private const int FramesPerPiece = 1 << 16;

    private readonly MarkovModel observed;
    private readonly RunContext run;
    private readonly (int Trajectory, int Shift, int[] States)[][] pieces;

    /// <param name="observed">The reversible model of the observed states, at the lag to use.</param>
    public BaumWelch(MarkovModel observed, RunContext run)
    {
        (this.observed, this.run) = (observed, run);
        long frames = 0;
        pieces =
        [
            .. observed
                .DiscreteTrajectories.SelectMany(
                    (trajectory, index) =>
                        Enumerable
                            .Range(0, Math.Min(observed.Lag, trajectory.FrameCount))
                            .Select(shift =>
                                (
                                    index,
                                    shift,
                                    States: observed.Index.Encode(
                                        trajectory
                                            .Thin(FrameRange.Thinned(trajectory.FrameCount, shift, observed.Lag))
                                            .Labels
                                    )
                                )
                            )
                )
                .GroupBy(sequence => (frames += sequence.States.Length) / FramesPerPiece)
                .Select(piece => piece.ToArray()),
        ];
    }

    /// <param name="tolerance">
    /// Stops when an iteration gains less log-likelihood than this, per interleaved sequence.
    /// </param>
    public HiddenMarkovModel Fit(int? stateCount, bool reversible, int maximumIteration, double tolerance)
    {
        var model = Start(stateCount);
        long longest = pieces.Max(piece => piece.Max(sequence => sequence.States.Length));
        if (longest * model.HiddenCount > Array.MaxLength)
        {
            throw EmmaException.Limit(
                "TooLarge",
                $"A sequence of {longest:N0} frames is too long for {model.HiddenCount} hidden states. "
                    + "Use a longer lag, or split the trajectory."
            );
        }

        MemoryBudget.Require(
            8.0 * longest * model.HiddenCount * Math.Min(run.ThreadCount, pieces.Length),
            $"{model.HiddenCount} hidden states over {longest:N0} frames",
            "Use a longer lag."
        );

        using var progress = run.Begin("Fitting the hidden model", maximumIteration);
        var (counts, logLikelihood) = Expectation(model);
        int iteration = 0;
        double gain = double.PositiveInfinity;
        for (; gain > tolerance && iteration < maximumIteration; iteration++)
        {
            model = Maximization(counts, reversible);
            double before = logLikelihood;
            (counts, logLikelihood) = Expectation(model);
            gain = logLikelihood - before;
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
        double[] populations = Chain(model).Stationary;
        int[] order =
        [
            .. Enumerable.Range(0, model.HiddenCount).OrderByDescending(state => Math.Round(populations[state], 10)),
        ];
        (model, counts) = (model.Reorder(order), counts.Reorder(order));
        var expected = SparseMatrix.FromDense(counts.Transitions);
        foreach (var (state, exits) in expected.WithoutDiagonal().RowSums().Index().Where(entry => entry.Item < 1))
        {
            run.Warn(
                $"Hidden state {state} is {HowOftenLeft(exits)}, so the data do not determine its lifetime or "
                    + "population. Use fewer hidden states or more data."
            );
        }

        var fit = new HiddenFit(
            reversible ? Estimator.Reversible : Estimator.NonReversible,
            logLikelihood,
            iteration,
            gain <= tolerance
        );
        return new HiddenMarkovModel(observed, Chain(model), expected, model.Emissions.Transpose(), Paths(model), fit);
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
        double[] sums = [.. Enumerable.Range(0, counts.ColumnCount).Select(column => counts.Column(column).Sum(Floor))];
        return DenseMatrix.Create(counts.RowCount, counts.ColumnCount, (row, column) =>
            Floor(counts[row, column]) / sums[column]
        );
    }

    private static double Floor(double count) => Math.Max(SmallestCount, count);

    private MarkovChain Chain(HiddenParameters model) =>
        MarkovChain.FromMatrix(SparseMatrix.FromDense(model.Transitions), run);

    /// <summary>Hidden state a shows state i in proportion to χᵢₐ πᵢ, and moves as the crisp sets do.</summary>
    private HiddenParameters Start(int? stateCount)
    {
        // The plain model's gaps are what a hidden model is meant to correct, so its warnings do not apply.
        var sets = Pcca.Lump(observed, stateCount, run.Quiet());
        var (count, stationary) = (sets.SetCount, observed.Chain.Stationary);
        var flows = observed.Chain.Flows().Lump(sets.SetOf, count);
        double[] populations = flows.RowSums();
        double leaving = flows.WithoutDiagonal().Values.Sum();
        return new HiddenParameters(
            populations,
            SparseMatrix
                .FromDense(
                    DenseMatrix.Create(count, count, (a, b) =>
                        flows[a, b] + Blur * leaving * populations[a] * populations[b]
                    )
                )
                .NormalizeRows()
                .ToDense(),
            NormalizeColumns(
                DenseMatrix.Create(observed.StateCount, count, (i, a) =>
                    stationary[i] * (sets.Memberships[i, a] + Blur * populations[a])
                )
            )
        );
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
            piece =>
            {
                var (counts, inference) = (model.Zeros(), new HiddenInference(model, run));
                return (
                    Counts: counts,
                    LogLikelihood: pieces[piece].Sum(sequence => inference.AddExpectedCounts(sequence.States, counts))
                );
            },
            part =>
            {
                total.Add(part.Counts);
                logLikelihood += part.LogLikelihood;
            }
        );
        VectorMath.Scale(total.Transitions.Values, 1.0 / observed.Lag);
        return (total, logLikelihood / observed.Lag);
    }

    private HiddenParameters Maximization(HiddenParameters counts, bool reversible)
    {
        var weights = SparseMatrix.FromDense(
            new DenseMatrix(counts.HiddenCount, counts.HiddenCount, [.. counts.Transitions.Values.Select(Floor)])
        );
        if (reversible)
        {
            var likelihood = new ReversibleLikelihood(weights);
            weights = likelihood.Flows(likelihood.Minimize(1000, 1e-9, run).U);
        }

        return new HiddenParameters(
            VectorMath.ToDistribution(counts.Start.Select(Floor)),
            weights.NormalizeRows().ToDense(),
            NormalizeColumns(counts.Emissions)
        );
    }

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
                    paths[trajectory][shift + t * observed.Lag] =
                        states[t] < 0 ? DiscreteTrajectory.Unassigned : path[t];
                }
            }
        });
        return paths;
    }
}
