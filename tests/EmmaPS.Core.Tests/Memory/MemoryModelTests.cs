using MathNet.Numerics.LinearAlgebra;

namespace EmmaPS.Tests;

public class MemoryModelTests
{
    /// <summary>A line of four states with equal populations. The middle link is the slow one.</summary>
    private static readonly Matrix<double> Line = Matrix<double>.Build.DenseOfRowArrays(
        [0.9, 0.1, 0, 0],
        [0.1, 0.88, 0.02, 0],
        [0, 0.02, 0.88, 0.1],
        [0, 0, 0.1, 0.9]
    );

    /// <summary>With the links a, b, a, the slowest rate is a + b − √(a² + b²).</summary>
    private static readonly double Slowest = -1 / Math.Log(1 - 0.12 + Math.Sqrt(0.0104));

    [Fact]
    public void LateWindowsOfALumpedChainGiveItsTimescale()
    {
        var model = Fit(Enumerable.Range(1, 60).Select(Lumped));

        Expect.Close(Slowest, model.Timescale, relative: 1e-4);
        Assert.InRange(model.WindowStart, 20, 59);
        Assert.InRange(model.WindowLower, 0.85 * Slowest, 0.99 * Slowest);
        Assert.InRange(model.GetWindows()[^1].PlainTimescale, 0.9 * Slowest, 0.995 * Slowest);
    }

    [Fact]
    public void ANamedWindowGivesTheSlopeOfTheLogarithm()
    {
        double Eigenvalue(int lag) => Lumped(lag).Trace() - 1;
        var model = Fit(Enumerable.Range(1, 9).Select(Lumped), new() { Window = [new(3), new(4)] });

        Expect.Close(1 / Math.Log(Eigenvalue(3) / Eigenvalue(4)), model.Timescale, relative: 1e-10);
    }

    /// <summary>A cycle with the eigenvalues 0.85 ± 0.0866i. One step forward takes 10 frames.</summary>
    [Fact]
    public void PowersOfAChainGiveThatChainEvenWithComplexEigenvalues()
    {
        var cycle = Matrix<double>.Build.DenseOfRowArrays([0.9, 0.1, 0], [0, 0.9, 0.1], [0.1, 0, 0.9]);
        var run = new RunContext();
        var model = Fit(Enumerable.Range(1, 8).Select(cycle.Power));
        var chain = model.LongTimeModel;

        Expect.Close(cycle.ToRowMajorArray(), chain.ToArray().SelectMany(row => row), absolute: 1e-10);
        Expect.Close(-2 / Math.Log(0.73), model.Timescale, relative: 1e-10);
        var passage = PassageTime.Of(chain, [Reaction.BetweenStates(chain, [0], [2])], 0.95, run).Single();
        Expect.Close(20, passage.Time, relative: 1e-9);
    }

    [Fact]
    public void TheTestComesCloserThanThatOfThePlainModel()
    {
        var model = Fit(Enumerable.Range(1, 100).Select(Lumped), new() { Window = [new(8), new(10)] });
        var points = MemoryTest.Test(model, [(0, [0])], null, null, 0.95, new RunContext());

        Assert.Equal(Enumerable.Range(1, 10).Select(step => 10.0 * step), points.Select(point => point.Time));
        Expect.Close(Lumped(50)[0, 0], points[4].Estimated, absolute: 1e-12);
        Expect.Close(Lumped(10).Power(5)[0, 0], points[4].PlainPredicted!.Value, absolute: 1e-12);
        Assert.All(points, point => Assert.True(point.WithinError));
        double plainError = Math.Abs(points[4].PlainPredicted!.Value - points[4].Estimated);
        Assert.InRange(Math.Abs(points[4].Predicted - points[4].Estimated), 0, plainError / 2);
    }

    [Fact]
    public void ShortRunsOutOfEquilibriumGiveTheEquilibriumOnAnyThreads()
    {
        var random = new RandomStream(1);
        DiscreteTrajectory[] runs = [.. Enumerable.Range(0, 4000).Select(_ => Simulate(60, random))];
        var estimator = new MemoryEstimator { SampleCount = 60, Seed = 2 };
        ImpliedTimescale Row(MemoryModel model) => model.Timescales(1, 0.95, new RunContext())[0];
        var model = estimator.Estimate(runs, [new(30)], new RunContext(1));
        var row = Row(model);

        Assert.InRange(Slowest, row.Lower!.Value, row.Upper!.Value);
        Assert.InRange(row.Upper.Value / row.Lower.Value, 1.05, 1.5);
        Expect.Close(0.5, model.LongTimeModel.Chain.Stationary[0], absolute: 0.05);
        Assert.Equal(row, Row(estimator.Estimate(runs, [new(30)], new RunContext(3))));
    }

    [Fact]
    public void RecrossingsAloneGiveNoModel()
    {
        // One transition from 0 to 1, and brief excursions on both sides of it.
        int[] labels = [.. Enumerable.Range(0, 4000).Select(frame => (frame / 2000 + (frame % 97 == 50 ? 1 : 0)) % 2)];
        var run = new DiscreteTrajectory("run", labels, Timing.Frames);

        Expect.Error("UnphysicalFit", () => new MemoryEstimator().Estimate([run], null, new RunContext()), "Too few");
    }

    [Fact]
    public void ACancelledFitStops()
    {
        var run = new RunContext(1, null, new CancellationToken(canceled: true));
        DiscreteTrajectory[] runs = [Simulate(2000, new RandomStream(1))];

        Assert.ThrowsAny<OperationCanceledException>(() => new MemoryEstimator().Estimate(runs, null, run));
    }

    /// <summary>Between the two halves of the line.</summary>
    private static Matrix<double> Lumped(int lag)
    {
        var members = Matrix<double>.Build.Dense(4, 2, (state, set) => state / 2 == set ? 1 : 0);
        return members.Transpose() * Line.Power(lag) * members / 2;
    }

    private static MemoryModel Fit(IEnumerable<Matrix<double>> matrices, MemoryEstimator? estimator = null)
    {
        var run = new RunContext();
        var given = matrices.Select(matrix => StateMatrix.Of(SparseMatrix.FromDense(MatrixFunctions.ToDense(matrix))));
        return (estimator ?? new()).Estimate(LagSeries.Given([.. given], null, Timing.Frames, run), run);
    }

    /// <summary>The half that each frame is in, from state 0 on.</summary>
    private static DiscreteTrajectory Simulate(int frameCount, RandomStream random)
    {
        var halves = new int[frameCount];
        int state = 0;
        for (int frame = 0; frame < frameCount; frame++)
        {
            halves[frame] = state / 2;
            double draw = random.NextDouble();
            if (state > 0 && draw < Line[state, state - 1])
                state--;
            else if (state < 3 && 1 - draw < Line[state, state + 1])
                state++;
        }

        return new DiscreteTrajectory("run", halves, Timing.Frames);
    }
}
