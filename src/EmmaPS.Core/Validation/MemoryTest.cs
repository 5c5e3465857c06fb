using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;

namespace EmmaPS;

/// <summary>
/// The Chapman-Kolmogorov test of a memory model, beside that of a plain model between the same states.
/// </summary>
internal static class MemoryTest
{
    /// <summary>Given matrices have no statistical error, so a prediction passes within this probability.</summary>
    public const double Tolerance = 0.01;

    /// <summary>The plain model's lag is shortened until the data reach this many steps.</summary>
    private const int FewestSteps = 5;

    /// <summary>Each state as a set, under its label.</summary>
    public static IEnumerable<(int Number, int[] States)> EachState(MarkovModel model) =>
        model.States.Select((label, state) => (label, new[] { state }));

    /// <param name="sets">Positions in the model, each with the number to report.</param>
    /// <param name="steps">Multiples of the plain model's lag.</param>
    /// <param name="data">By default, the trajectories or the matrices that the model was fitted to.</param>
    public static List<ChapmanKolmogorovPoint> Test(
        MemoryModel memory,
        IReadOnlyList<(int Number, int[] States)> sets,
        IReadOnlyList<int>? steps,
        IReadOnlyList<DiscreteTrajectory>? data,
        double confidence,
        RunContext run
    )
    {
        var model = memory.LongTimeModel;
        data ??= model.Counts?.DiscreteTrajectories;
        var (plainPosition, multiples, observed) = data is null
            ? FromMatrices(memory, steps, run)
            : FromTrajectories(memory, data, steps, run);
        int lag = memory.Lags[plainPosition];
        int[] spans = [.. multiples.Select(step => step * lag)];
        var states = sets.Select(set => set.States);
        SetReturn[][] byStep = [.. observed.Select(counts => SetReturn.Observe(model.Chain, counts, states))];

        // Step by step, and within a step set by set.
        double[] Returns(IEnumerable<Matrix<double>> matrices) =>
            [
                .. matrices.SelectMany(
                    (matrix, k) => byStep[k].Select(set => multiples[k] == 0 ? 1 : Return(matrix, set))
                ),
            ];
        double[] Predictions(WindowFit fit, RunContext _) => Returns(fit.Predict(spans));
        double[] predicted = Predictions(memory.Fit, run);
        double[] plain = Returns(multiples.Select(memory.Series.Matrices[plainPosition].Power));
        var intervalOf = Interval.Over(memory.Fit, memory.Samples, confidence, run, Predictions);
        double allowedErrors = Normal.InvCDF(0, 1, (1 + confidence) / 2);

        List<ChapmanKolmogorovPoint> points = [];
        foreach (var (position, prediction) in predicted.Index())
        {
            var (k, set) = Math.DivRem(position, sets.Count);
            var seen = byStep[k][set];
            if (seen.Pairs == 0)
            {
                run.Warn(ChapmanKolmogorov.NotTested(sets[set].Number));
                continue;
            }

            bool Agrees(double value) =>
                data is null
                    ? Math.Abs(value - seen.Probability) <= Tolerance
                    : ChapmanKolmogorov.Agrees(value, seen, spans[k], allowedErrors);
            double error = data is null
                ? double.NaN
                : ChapmanKolmogorov.StandardError(seen.Probability, seen.Pairs, spans[k]);
            var (lower, upper) = intervalOf(position);
            points.Add(
                new ChapmanKolmogorovPoint(
                    sets[set].Number,
                    multiples[k],
                    model.Timing.TimeOf(spans[k]),
                    prediction,
                    lower,
                    upper,
                    seen.Probability,
                    error,
                    Agrees(prediction),
                    model.TimeUnit
                )
                {
                    PlainPredicted = plain[position],
                    PlainWithinError = Agrees(plain[position]),
                }
            );
        }

        return points.Count > 0 ? [.. points.OrderBy(point => point.Set)] : throw ChapmanKolmogorov.NeverVisited();
    }

    private static double Return(Matrix<double> matrix, SetReturn set)
    {
        double[] endsInside = [.. matrix * Vector<double>.Build.Dense(set.Inside)];
        return Math.Clamp(VectorMath.Dot(set.Start, endsInside), 0, 1);
    }

    /// <summary>The last lag of the window, so that both models have seen the same, or a shorter one.</summary>
    private static int PlainPosition(MemoryModel memory, int reach) =>
        Math.Max(0, Array.FindLastIndex(memory.Series.Lags, memory.Window.Last, lag => lag <= reach / FewestSteps));

    private static Observations FromTrajectories(
        MemoryModel memory,
        IReadOnlyList<DiscreteTrajectory> data,
        IReadOnlyList<int>? steps,
        RunContext run
    )
    {
        var counter = new TransitionCounter(data, memory.Series.Index);
        if (!counter.Timing.Matches(memory.Series.Timing) && counter.Timing != Timing.Frames)
        {
            throw EmmaException.Argument(
                "TimeStepMismatch",
                $"The trajectories have a time step of {counter.Timing}, but the model has {memory.Series.Timing}. "
                    + "Read them with the model's -TimeStep or -Stride."
            );
        }

        int longest = data.Max(trajectory => trajectory.FrameCount);
        int position = PlainPosition(memory, longest - 1);
        int lag = memory.Lags[position];
        int[] multiples = ChapmanKolmogorov.StepsWithinData(steps, lag, longest, run);
        var counts = run.Map("Counting at longer lags", multiples.Length, k =>
            counter.Pairs(multiples[k] * lag, 1, run)
        );
        return new Observations(position, multiples, counts);
    }

    private static Observations FromMatrices(MemoryModel memory, IReadOnlyList<int>? steps, RunContext run)
    {
        var series = memory.Series;
        int position = PlainPosition(memory, series.Lags[^1]);
        int lag = series.Lags[position];
        int[] asked = [.. (steps ?? Enumerable.Range(1, ChapmanKolmogorov.DefaultSteps)).Distinct().Order()];
        int PositionOf(int step) => Array.FindIndex(series.Lags, given => given == (long)step * lag);
        int[] multiples = [.. asked.Where(step => PositionOf(step) >= 0)];
        if (!multiples.Any(step => step > 1))
        {
            throw EmmaException.Argument(
                "LagTooLong",
                $"No matrix was given at a step above 1, which spans {series.Describe(position)}. "
                    + "Use other steps, or give trajectories with -DiscreteTrajectory."
            );
        }

        if (steps is not null && multiples.Length < asked.Length)
            run.Warn($"Step {Phrase.List(asked.Except(multiples))} is left out: no matrix was given at its lag.");
        var matrices = multiples.Select(step => MatrixFunctions.ToDense(series.Matrices[PositionOf(step)]));
        return new Observations(position, multiples, [.. matrices.Select(SparseMatrix.FromDense)]);
    }

    /// <param name="PlainPosition">Of the plain model's lag, among the lags of the memory model.</param>
    /// <param name="Transitions">The counts or the probabilities at each step.</param>
    private sealed record Observations(int PlainPosition, int[] Steps, SparseMatrix[] Transitions);
}
