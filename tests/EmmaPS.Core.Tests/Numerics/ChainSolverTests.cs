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
        var weights = SparseMatrix.FromEntries(size, Enumerable.Range(0, 4 * size).Select(k => new MatrixEntry(k % size, random.Next(size), random.NextDouble())).ToList());
        if (symmetric) weights = weights.Add(weights.Transpose());
        double[] leak = [.. Enumerable.Range(0, size).Select(_ => 0.01 * random.NextDouble())], x = [.. leak.Select(_ => random.NextGaussian())];
        double[] diagonal = weights.RowSums(), moved = transposed ? weights.LeftMultiply(x) : weights.Multiply(x);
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
        double[] ones = [.. Enumerable.Repeat(1.0, 200)], b = [1, .. new double[199]], x = new double[200];
        Assert.True(IterativeSolvers.BiCgStab(matrix, b, x, 1e-13, 5000, new RunContext()));

        // The columns of I − 0.99 P sum to 0.01.
        Expect.Close(100, VectorMath.Dot(ones, x), 1e-8);
    }

    [Fact]
    public void ACostlyEliminationIsDeclined() =>
        Assert.Null(StateElimination.TryCreate(Chains.Ring(100, 0.3, 0.3), new double[100], operationLimit: 10, new RunContext()));
}
