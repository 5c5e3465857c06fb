namespace EmmaPS.Tests;

public class TileProductTests
{
    [Theory]
    [InlineData(128)]
    [InlineData(256)]
    [InlineData(512)]
    public void EveryShapeOfTileGivesTheScalarAnswer(int bits)
    {
        const int depth = 5;
        var random = new RandomStream(1);
        for (int columns = 1; columns <= 2 * StripMatrix.StripWidth + 1; columns++)
        {
            int rows = 1 + columns * 7 % 19;
            DenseMatrix left = DenseMatrix.Create(rows, depth, (_, _) => random.NextGaussian()),
                right = DenseMatrix.Create(depth, columns, (_, _) => random.NextGaussian());
            var panel = new StripMatrix(depth, columns);
            panel.Fill(right, 0, depth);

            var product = DenseMatrix.Create(rows, columns, (_, _) => 1);
            TileProduct.Add(left.Values, depth, panel, depth, product.Values, (SimdWidth)bits);
            Assert.Equal(
                DenseMatrix.Create(rows, columns, (i, j) => 1 + Chain(left.Row(i).ToArray(), right.Column(j))).Values,
                product.Values
            );

            var square = new DenseMatrix(columns, columns);
            TileProduct.AddTransposed(panel, panel, depth, square, new RunContext(1), (SimdWidth)bits);
            for (int i = 0; i < columns; i++)
            {
                for (int j = 0; j <= i; j++)
                    Assert.Equal(Chain(right.Column(i), right.Column(j)), square[i, j]);
            }
        }
    }

    [Fact]
    public void DeepPanelsAreMultipliedInSeveralBlocks()
    {
        const int depth = 1000,
            columns = 131;
        var random = new RandomStream(2);
        var matrix = DenseMatrix.Create(depth, columns, (_, _) => random.NextGaussian());
        StripMatrix panel = new(depth, columns),
            copy = new(depth, columns);
        panel.Fill(matrix, 0, depth);
        copy.Fill(matrix, 0, depth);
        DenseMatrix lower = new(columns, columns),
            whole = new(columns, columns);
        TileProduct.AddTransposed(panel, panel, depth, lower, new RunContext(2), Simd.Widest);
        TileProduct.AddTransposed(panel, copy, depth, whole, new RunContext(2), Simd.Widest);

        double[][] byColumn = matrix.Transpose().ToRows();
        Assert.Equal(
            DenseMatrix.Create(columns, columns, (i, j) => Chain(byColumn[i], byColumn[j])).Values,
            whole.Values
        );
        for (int i = 0; i < columns; i++)
            Assert.Equal(whole.Row(i)[..(i + 1)], lower.Row(i)[..(i + 1)]);
    }

    private static double Chain(double[] left, double[] right) =>
        left.Zip(right).Aggregate(0.0, (sum, pair) => Math.FusedMultiplyAdd(pair.First, pair.Second, sum));
}
