namespace EmmaPS.Tests;

public class SymmetricEigenTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(25)]
    [InlineData(33)]
    [InlineData(230)]
    [InlineData(801)]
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
    public void JoinsHalvesThatShareTheirEigenvalues()
    {
        static DenseMatrix Tridiagonal(int size, Func<int, double> diagonal, Func<int, double> coupling) =>
            DenseMatrix.Create(size, size, (i, j) => Math.Abs(i - j) switch
                {
                    0 => diagonal(i),
                    1 => coupling(Math.Max(i, j)),
                    _ => 0,
                });

        // Wilkinson's matrices have pairs of nearly equal eigenvalues, and weakly joined copies have clusters.
        Verify(Tridiagonal(201, i => Math.Abs(i - 100), _ => 1));
        foreach (double glue in new[] { 0, 1e-14, 1e-8, 1e-4 })
            Verify(Tridiagonal(210, i => Math.Abs(i % 21 - 10), i => i % 21 == 0 ? glue : -1));
        Verify(Tridiagonal(200, _ => 1, _ => 1e-15));
        Verify(Tridiagonal(200, i => Math.Pow(0.1, i), i => Math.Pow(0.1, i)));
        Verify(DenseMatrix.Create(200, 200, (i, j) => 1.0 / (i + j + 1)));
        Verify(new DenseMatrix(100, 100));
        Verify(DenseMatrix.Identity(100));
        var chain = Verify(Tridiagonal(300, _ => 0, _ => 1));
        Expect.Close(Enumerable.Range(1, 300).Select(k => 2 * Math.Cos(k * Math.PI / 301)), chain, 1e-14);
    }

    [Fact]
    public void DecomposesSpectraOfManyScalesAndRepeats()
    {
        var random = new RandomStream(5);
        var basis = SymmetricEigen.Of(RandomSymmetric(150)).Vectors;
        for (int trial = 0; trial < 20; trial++)
        {
            double Draw() => trial % 2 + Math.Pow(10, -Math.Round(trial * Math.Abs(random.NextGaussian())));
            double[] spectrum = [.. Enumerable.Range(0, 150).Select(_ => Draw()).OrderDescending()];
            var scaled = DenseMatrix.Create(150, 150, (i, j) => spectrum[j] * basis[j, i]);
            Expect.Close(spectrum, Verify(scaled.Multiply(basis)), 1e-13);
        }
    }

    [Theory]
    [InlineData(1)]
    [InlineData(24)]
    [InlineData(25)]
    [InlineData(410)]
    public void TheInverseCholeskyFactorWhitens(int size)
    {
        var root = RandomSymmetric(size);
        var matrix = root.Multiply(root);
        for (int i = 0; i < size; i++)
            matrix[i, i] += size;
        DenseMatrix? Inverse(RunContext run) => Cholesky.InverseFactor(matrix.Copy(), new SpareMatrices(run), run);
        var white = Inverse(new RunContext(3))!;
        Assert.Equal(Inverse(new RunContext(1))!.Values, white.Values);
        var whitened = white.Multiply(matrix).Multiply(white.Transposed);
        Expect.Close(DenseMatrix.Identity(size).Values, whitened.Values, 1e-13);

        matrix[size - 1, size - 1] -= 1.001 / Math.Pow(white[size - 1, size - 1], 2);
        Assert.Null(Inverse(new RunContext(1)));
    }

    [Fact]
    public void DoesNotDependOnTheThreadCount()
    {
        var matrix = RandomSymmetric(800);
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
