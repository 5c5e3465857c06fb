namespace EmmaPS;

/// <summary>
/// Fits a hidden Markov model by expectation and maximization, started from PCCA+ (Noé, Wu, Prinz and Plattner 2013).
/// </summary>
/// <param name="observed">The reversible model of the observed states, at the lag to use.</param>
internal sealed class BaumWelch(MarkovModel observed, RunContext run)
{
    public const int DefaultIterations = 1000;
    public const double DefaultTolerance = 1e-3;

    /// <summary>
    /// The share of the start that is spread evenly, since a probability that starts at zero stays there.
    /// </summary>
    private const double Blur = 0.02;

    public int SampleCount { get; init; }

    public int? Seed { get; init; }

    /// <param name="tolerance">
    /// Stops when an iteration gains less log-likelihood than this, per interleaved sequence.
    /// </param>
    public HiddenMarkovModel Fit(int? stateCount, bool reversible, int maximumIteration, double tolerance)
    {
        var steps = new HiddenSteps(observed, reversible);
        var model = Start(stateCount);
        steps.RequireMemory(model.HiddenCount, SampleCount, run);

        HiddenParameters counts;
        double logLikelihood;
        int iteration = 0;
        double gain = double.PositiveInfinity;
        using (var progress = run.Begin("Fitting the hidden model", maximumIteration))
        {
            (counts, logLikelihood) = steps.Expectation(model, TimeWeights.Equal, run);
            while (gain > tolerance && iteration < maximumIteration)
            {
                model = steps.Maximization(counts, run);
                double before = logLikelihood;
                (counts, logLikelihood) = steps.Expectation(model, TimeWeights.Equal, run);
                gain = logLikelihood - before;
                iteration++;
                progress.Advance();
            }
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
        counts = counts.Reorder(order);
        var expectedCounts = SparseMatrix.FromDense(counts.Transitions);
        WarnOfRareExits(expectedCounts);

        var estimator = reversible ? Estimator.Reversible : Estimator.NonReversible;
        var fit = new HiddenFit(estimator, logLikelihood, iteration, Converged: gain <= tolerance);
        var tables = HiddenTables.Of(model, run);
        var bootstrap = new HiddenBootstrap(steps, counts, tables.Chain, run);
        var samples = SampleCount > 0 ? bootstrap.Draw(SampleCount, RandomStream.SeedOrNew(Seed)) : null;
        return new HiddenMarkovModel(observed, tables, expectedCounts, steps.Paths(model, run), fit, samples);
    }

    /// <param name="exits">An expected number, below 1.</param>
    private static string HowOftenLeft(double exits) =>
        exits switch
        {
            < 0.01 => "never left",
            >= 0.99 => "left only once",
            _ => $"left only {exits:G2} times",
        };

    /// <summary>Populations are rounded, so that noise in their last digits does not settle a tie.</summary>
    private int[] ByFallingPopulation(HiddenParameters model)
    {
        double[] populations = HiddenTables.Of(model, run).Chain.Stationary;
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
        var emissions = HiddenSteps.NormalizeColumns(DenseMatrix.Create(observed.StateCount, count, BlurredEmission));
        return new HiddenParameters(populations, transitions, emissions);
    }
}
