using CsCheck;

namespace EmmaPS.Tests;

/// <summary>Markov chains with known answers.</summary>
internal static class Chains
{
    /// <summary>Sparse counts on 2 to 12 states, connected by a cycle and far from symmetric.</summary>
    public static Gen<double[][]> Counts { get; } =
        Gen.Int[2, 12]
            .SelectMany(size =>
                Gen.Int[-60, 60]
                    .Array[size]
                    .Array[size]
                    .Select(rows =>
                        rows.Select(
                                (row, i) =>
                                    row.Select(
                                            (count, j) =>
                                                Math.Max(0.0, count) + (j == (i + 1) % size ? 1 : 0) + (i == j ? 40 : 0)
                                        )
                                        .ToArray()
                            )
                            .ToArray()
                    )
            );

    public static MarkovModel Model(params double[][] rows) => Model(StateMatrix.FromRows(rows, ""));

    public static MarkovModel Model(SparseMatrix matrix, int lag = 1, Timing? timing = null) =>
        GivenMatrix.FromProbabilities(StateMatrix.Of(matrix), lag, timing ?? Timing.Frames, null, new RunContext());

    public static MarkovModel Estimate(
        double[][] counts,
        EstimationOptions? options = null,
        RunContext? run = null,
        int[]? labels = null
    ) =>
        MarkovEstimation.Estimate(
            CountMatrix.Given(StateMatrix.Of(StateMatrix.FromRows(counts, ""), labels), 1, Timing.Frames),
            options ?? new(),
            run ?? new RunContext()
        );

    public static MarkovModel Estimate(
        int[] states,
        int lag = 1,
        EstimationOptions? options = null,
        RunContext? run = null
    ) =>
        MarkovEstimation.Estimate(
            new TransitionCounter([Sample.States(states)]),
            lag,
            null,
            0,
            options ?? new(),
            run ?? new RunContext()
        );

    /// <summary>
    /// The matrix with these moves between different states, and the rest of each row on the diagonal.
    /// </summary>
    public static SparseMatrix Moves(int size, IEnumerable<MatrixEntry> moves)
    {
        var between = SparseMatrix.FromEntries(size, moves.Where(move => move.Column >= 0 && move.Column < size));
        return SparseMatrix.FromEntries(
            size,
            between.Entries().Concat(between.RowSums().Select((sum, i) => new MatrixEntry(i, i, 1 - sum)))
        );
    }

    /// <summary>
    /// A walk on a line: <paramref name="link"/>(i) is the probability of a step between i and i + 1, either way.
    /// </summary>
    public static SparseMatrix Line(int size, Func<int, double> link) =>
        Moves(
            size,
            Enumerable
                .Range(0, size - 1)
                .SelectMany(i => new MatrixEntry[] { new(i, i + 1, link(i)), new(i + 1, i, link(i)) })
        );

    public static SparseMatrix Ring(int size, double forward, double backward) =>
        Moves(
            size,
            Enumerable
                .Range(0, size)
                .SelectMany(i =>
                    new MatrixEntry[] { new(i, (i + 1) % size, forward), new(i, (i + size - 1) % size, backward) }
                )
        );

    /// <summary>Wells of the given sizes in a row, joined by rare steps.</summary>
    public static SparseMatrix Wells(double crossing, params int[] sizes)
    {
        int[] well = [.. sizes.SelectMany((size, index) => Enumerable.Repeat(index, size))];
        return Line(well.Length, i => well[i] == well[i + 1] ? 0.3 : crossing);
    }

    public static int[] Simulate(MarkovModel model, int frames, int seed)
    {
        var (random, matrix, states) = (new RandomStream(seed), model.Chain.Matrix, new int[frames]);
        for (int t = 1; t < frames; t++)
        {
            int k = matrix.RowStarts[states[t - 1]];
            for (
                double left = random.NextDouble() - matrix.Values[k];
                left > 0 && k + 1 < matrix.RowStarts[states[t - 1] + 1];

            )
            {
                left -= matrix.Values[++k];
            }

            states[t] = matrix.Columns[k];
        }

        return states;
    }

    public static double[] Timescales(MarkovModel model, int count) =>
        [.. ImpliedTimescale.Of(model, count, 0.95, new RunContext()).Select(row => row.Timescale)];

    public static double PassageTime(MarkovModel model, int from, int to) =>
        EmmaPS
            .PassageTime.Of(model, [Reaction.BetweenStates(model, [from], [to])], 0.95, new RunContext())
            .Single()
            .Time;

    public static ReactiveFlux Flux(MarkovModel model, int[] from, int[] to, int[][]? sets = null) =>
        new(model, Reaction.BetweenStates(model, from, to), sets, 0.95, new RunContext());
}
