namespace EmmaPS;

/// <summary>
/// A model's distribution of the time from first entering one group of states to next entering another.
/// </summary>
internal static class PredictedWaits
{
    /// <summary>Enough for a smooth curve on a logarithmic axis.</summary>
    private const int DefaultPoints = 40;

    /// <summary>An exponential wait outlasts this many of its means once in a thousand times.</summary>
    private const double MeansCovered = 7;

    /// <param name="steps">Numbers of lags; by default from 1 until nearly all waits are over.</param>
    public static IEnumerable<WaitingTimePoint> Of(
        MarkovModel model,
        Reaction reaction,
        IReadOnlyList<int>? steps,
        double confidence,
        RunContext run
    )
    {
        double[] passages = model.Chain.PassageSteps(reaction.Target, run);
        double meanTime = VectorMath.Dot(Entries(model.Chain, reaction, run), passages) * model.LagTime;
        double[] MeanOf(MarkovChain chain, RunContext inner) =>
            [
                VectorMath.Dot(Entries(chain, reaction, inner), chain.PassageSteps(reaction.Target, inner))
                    * model.LagTime,
            ];
        bool isDetermined = Determinacy.Of(model, [meanTime], MeanOf, _ => "the mean waiting time", run)[0];
        int[] lags = steps is null
            ? DefaultSteps(reaction.Source.Max(state => passages[state]))
            : [.. steps.Distinct().Order()];
        double[] predicted = Probabilities(model.Chain, reaction, lags, run);
        var intervalOf = model.Intervals(confidence, run, (chain, inner) =>
            Probabilities(chain, reaction, lags, inner)
        );

        var from = model.Index.LabelsAt(reaction.Source);
        var to = model.Index.LabelsAt(reaction.Target);
        var waits = model.Counts?.DiscreteTrajectories is { Count: > 0 } counted
            ? new ObservedWaits(counted, from, to)
            : null;
        var observed = waits?.Distribution() ?? [];
        double? ObservedAt(double time)
        {
            double reached = observed.FindLast(step => step.Time <= time).Probability;
            return time <= waits?.LongestTime || reached == 1 ? reached : null;
        }

        WaitingTimePoint PointAt(int lag, int k)
        {
            double time = model.Timing.TimeOf((long)lag * model.Lag);
            var (lower, upper) = intervalOf(k);
            return new(
                reaction.FromSet ?? from,
                reaction.ToSet ?? to,
                lag,
                time,
                predicted[k],
                lower,
                upper,
                ObservedAt(time),
                isDetermined ? meanTime : double.NaN,
                model.TimeUnit
            )
            {
                FromName = reaction.FromName(model),
                ToName = reaction.ToName(model),
                IsDetermined = isDetermined,
                Waits = waits,
            };
        }

        return lags.Select(PointAt);
    }

    private static int[] DefaultSteps(double longestPassage)
    {
        double last = Math.Min(int.MaxValue, MeansCovered * longestPassage);
        int StepAt(int point) => (int)Math.Round(Math.Pow(last, point / (DefaultPoints - 1.0)));
        return [.. Enumerable.Range(0, DefaultPoints).Select(StepAt).Distinct()];
    }

    /// <summary>
    /// Where a wait starts: in state j with the weight Σᵢ πᵢ qᵢ pᵢⱼ, where q is the probability of having last been at
    /// the goal. That is the edge of the start, not its equilibrium, as in the trajectories.
    /// </summary>
    private static double[] Entries(MarkovChain chain, Reaction reaction, RunContext run)
    {
        var back = new TransitionPaths(chain, new Reaction(reaction.Target, reaction.Source), run);
        double[] arriving = chain.Flows().LeftMultiply(back.Backward);
        return VectorMath.ToDistribution(
            arriving.Zip(chain.Indicator(reaction.Source), (flux, inside) => flux * inside)
        );
    }

    /// <summary>The weight at the goal after each number of steps, in a chain that never leaves it.</summary>
    private static double[] Probabilities(MarkovChain chain, Reaction reaction, int[] steps, RunContext run)
    {
        double[] atGoal = chain.Indicator(reaction.Target);
        var moves = chain.Matrix.Entries().Where(entry => atGoal[entry.Row] == 0);
        var stays = reaction.Target.Select(state => new MatrixEntry(state, state, 1));
        var absorbing = SparseMatrix.FromEntries(chain.Size, moves.Concat(stays));
        double[] arrived = MatrixPowers.Signal(chain, absorbing, Entries(chain, reaction, run), atGoal, steps, run);
        return Array.ConvertAll(arrived, probability => Math.Clamp(probability, 0, 1));
    }
}
