namespace EmmaPS.Tests;

public class SymmetricEigenTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(25)]
    [InlineData(230)]
    public void DecomposesARandomMatrix(int size) => Verify(RandomSymmetric(size));

    [Theory]
    [InlineData(1e-200)]
    [InlineData(1)]
    [InlineData(1e200)]
    public void FindsTheSpectrumOfAChainAtAnyScale(double scale)
    {
        var values = Verify(DenseMatrix.Create(40, 40, (i, j) => Math.Abs(i - j) == 1 ? scale : 0));
        Expect.Close(
            Enumerable.Range(1, 40).Select(k => 2 * scale * Math.Cos(k * Math.PI / 41)),
            values,
            1e-14 * scale
        );
    }

    [Fact]
    public void CopesWithRepeatedGradedAndZeroEigenvalues()
    {
        Expect.Close([60, .. new double[59]], Verify(DenseMatrix.Create(60, 60, (_, _) => 1)), 1e-12);
        Verify(new DenseMatrix(5, 5));
        Verify(DenseMatrix.Identity(5));
        Verify(DenseMatrix.Create(30, 30, (i, j) => 1.0 / (i + j + 1)));
        Verify(DenseMatrix.Create(30, 30, (i, j) => Math.Pow(1e-6, i + j)));
        Verify(DenseMatrix.Create(30, 30, (i, j) => Math.Pow(1e-6, 58 - i - j)));
        Verify(DenseMatrix.Create(41, 41, (i, j) => i == j ? Math.Abs(i - 20)
                : Math.Abs(i - j) == 1 ? 1
                : 0));
        Verify(DenseMatrix.Create(12, 12, (i, j) => i / 3 == j / 3 ? 1 + i % 3 * (j % 3) : 0));
    }

    [Fact]
    public void DoesNotDependOnTheThreadCount()
    {
        var matrix = RandomSymmetric(100);
        Assert.Equal(
            SymmetricEigen.Of(matrix).Vectors.Values,
            SymmetricEigen.Of(matrix, new RunContext(3)).Vectors.Values
        );
    }

    [Fact]
    public void StopsWhenCancelled() =>
        Assert.Throws<OperationCanceledException>(() =>
            SymmetricEigen.Of(RandomSymmetric(5), new RunContext(cancellation: new CancellationToken(true)))
        );

    [Theory]
    [InlineData(1, 1, 1)]
    [InlineData(5, 3, 25)]
    [InlineData(101, 260, 49)]
    public void AProductMatchesItsDefinition(int rows, int inner, int columns)
    {
        var random = new RandomStream(2);
        DenseMatrix left = DenseMatrix.Create(rows, inner, (_, _) => random.NextGaussian()),
            right = DenseMatrix.Create(inner, columns, (_, _) => random.NextGaussian());
        var expected = DenseMatrix.Create(rows, columns, (i, j) =>
            Enumerable.Range(0, inner).Sum(k => left[i, k] * right[k, j])
        );
        Expect.Close(expected.Values, left.Multiply(right, new RunContext(2)).Values, 1e-12);
    }

    private static DenseMatrix RandomSymmetric(int size)
    {
        var random = new RandomStream(size);
        var matrix = DenseMatrix.Create(size, size, (_, _) => random.NextGaussian());
        return DenseMatrix.Create(size, size, (i, j) => matrix[i, j] + matrix[j, i]);
    }

    /// <summary>The vectors are orthonormal, V A = Λ V, and the values fall.</summary>
    private static double[] Verify(DenseMatrix matrix)
    {
        int size = matrix.RowCount;
        var (values, vectors) = SymmetricEigen.Of(matrix);
        Expect.Close(DenseMatrix.Identity(size).Values, vectors.Multiply(vectors.Transpose()).Values, 1e-13);
        Expect.Close(
            DenseMatrix.Create(size, size, (i, j) => values[i] * vectors[i, j]).Values,
            vectors.Multiply(matrix).Values,
            1e-13 * values.Max(Math.Abs)
        );
        Assert.Equal(values.OrderDescending(), values);
        return values;
    }
}
