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
        for (int columns = 1; columns <= 2 * Panel.StripWidth + 1; columns++)
        {
            int rows = 1 + columns * 7 % 19;
            DenseMatrix left = DenseMatrix.Create(rows, depth, (_, _) => random.NextGaussian()), right = DenseMatrix.Create(depth, columns, (_, _) => random.NextGaussian());
            var panel = new Panel(depth, columns);
            panel.Fill(right, 0, depth);

            var product = DenseMatrix.Create(rows, columns, (_, _) => 1);
            TileProduct.Add(left.Values, depth, panel, depth, product.Values, (SimdWidth)bits);
            Assert.Equal(DenseMatrix.Create(rows, columns, (i, j) => 1 + Chain(left.Row(i).ToArray(), right.Column(j))).Values, product.Values);

            var square = new DenseMatrix(columns, columns);
            TileProduct.AddTransposed(panel, panel, depth, square, new RunContext(1), (SimdWidth)bits);
            for (int i = 0; i < columns; i++)
                for (int j = 0; j <= i; j++) Assert.Equal(Chain(right.Column(i), right.Column(j)), square[i, j]);
        }
    }

    private static double Chain(double[] left, double[] right) => left.Zip(right).Aggregate(0.0, (sum, pair) => Math.FusedMultiplyAdd(pair.First, pair.Second, sum));
}
