namespace EmmaPS.Tests;

/// <summary>Chains with many links per state, whose passage times are iterated unless there is a barrier.</summary>
public class WellLinkedChainTests
{
    /// <summary>
    /// Three basins in a row, each of which mixes completely in one step. With the probability p of stepping to each
    /// neighbouring basin, the passage times to the last are 3 / p from the first and 2 / p from the second.
    /// </summary>
    [Theory]
    [InlineData(0.1)]
    [InlineData(1e-3)]
    [InlineData(1e-11)]
    public void PassageTimesHaveTheirClosedFormBehindAnyBarrier(double p)
    {
        const int basinSize = 110;
        var random = new RandomStream(1);
        double[] within = VectorMath.ToDistribution(
            Enumerable.Range(0, basinSize).Select(_ => 0.1 + random.NextDouble())
        );
        double[][] between =
        [
            [1 - p, p, 0],
            [p, 1 - 2 * p, p],
            [0, p, 1 - p],
        ];
        var flows = DenseMatrix.Create(3 * basinSize, 3 * basinSize, (i, j) =>
            between[i / basinSize][j / basinSize] * within[i % basinSize] * within[j % basinSize]
        );
        var chain = MarkovChain.FromFlows(SparseMatrix.FromDense(flows));
        double[] steps = chain.PassageSteps([.. Enumerable.Range(2 * basinSize, basinSize)], new RunContext());
        Assert.All(steps[..basinSize], step => Expect.Close(3 / p, step, relative: 1e-9));
        Assert.All(steps[basinSize..^basinSize], step => Expect.Close(2 / p, step, relative: 1e-9));
    }
}
