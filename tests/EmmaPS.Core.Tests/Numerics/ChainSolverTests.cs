namespace EmmaPS.Tests;

public class ChainSolverTests
{
    [Theory]
    [InlineData(true, false)]
    [InlineData(false, false)]
    [InlineData(false, true)]
    public void EliminationAndIterationSolveTheSystem(bool symmetric, bool transposed)
    {
        const int size = 400;
        var random = new RandomStream(3);
        var weights = SparseMatrix.FromEntries(
            size,
            Enumerable
                .Range(0, 4 * size)
                .Select(k => new MatrixEntry(k % size, random.Next(size), random.NextDouble()))
                .ToList()
        );
        if (symmetric)
            weights = weights.Add(weights.Transpose());
        double[] leak = [.. Enumerable.Range(0, size).Select(_ => 0.01 * random.NextDouble())],
            x = [.. leak.Select(_ => random.NextGaussian())];
        double[] diagonal = weights.RowSums(),
            moved = transposed ? weights.LeftMultiply(x) : weights.Multiply(x);
        double[] b = [.. x.Select((value, i) => (diagonal[i] + leak[i]) * value - moved[i])];

        var solver = new ChainSolver(weights, leak, symmetric, new RunContext());
        Expect.Close(x, solver.Solve(b, transposed), 1e-10);
        Expect.Close(x, solver.SolveByIteration(b, 1e-13, 2000, transposed), 1e-9);
        Expect.Close(x, solver.SolveByIteration(b, 1e-13, iterations: 1, transposed), 1e-10);
    }

    [Fact]
    public void IterationAloneConvergesOnADriftingWalk()
    {
        var matrix = Chains.Ring(200, 0.5, 0.3).Map((_, _, value) => 0.99 * value);
        double[] ones = [.. Enumerable.Repeat(1.0, 200)],
            b = [1, .. new double[199]],
            x = new double[200];
        Assert.True(IterativeSolvers.BiCgStab(matrix, b, x, 1e-13, 5000, new RunContext()));

        // The columns of I − 0.99 P sum to 0.01.
        Expect.Close(100, VectorMath.Dot(ones, x), 1e-8);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(1e-6)]
    public void GroupsOfStatesLetIterationCrossALongGraphInFewSteps(double barrier)
    {
        // A row of conductors, tied down at its start and fed at its end: the potential at i is the resistance before
        // it.
        const int size = 5000,
            steps = 100;
        double Conductance(int link) => link % 1000 == 999 ? barrier : 1 + link % 3;
        var weights = SparseMatrix.FromEntries(
            size,
            Enumerable.Range(0, size - 1).Select(i => new MatrixEntry(i, i + 1, Conductance(i)))
        );
        weights = weights.Add(weights.Transpose());
        double[] leak = [1, .. new double[size - 1]],
            scale = [.. weights.RowSums().Zip(leak, (sum, lost) => 1 / Math.Sqrt(sum + lost))];
        double[] b = [.. new double[size - 1], scale[^1]],
            x = new double[size],
            expected = [.. leak];
        for (int i = 1; i < size; i++)
            expected[i] = expected[i - 1] + 1 / Conductance(i - 1);

        var (matrix, run) = (weights.ScaleBothSides(scale, scale), new RunContext());
        Assert.False(IterativeSolvers.ConjugateGradients(matrix, null, b, new double[size], 1e-13, steps, run));
        Assert.True(
            IterativeSolvers.ConjugateGradients(
                matrix,
                CoarseCorrection.TryCreate(weights, leak, scale, matrix, run),
                b,
                x,
                1e-13,
                steps,
                run
            )
        );
        for (int i = 0; i < size; i++)
            Expect.Close(expected[i], x[i] * scale[i], relative: 1e-5);
    }

    [Fact]
    public void ACostlyEliminationIsDeclined() =>
        Assert.Null(
            StateElimination.TryCreate(
                Chains.Ring(100, 0.3, 0.3),
                new double[100],
                operationLimit: 10,
                new RunContext()
            )
        );
}
