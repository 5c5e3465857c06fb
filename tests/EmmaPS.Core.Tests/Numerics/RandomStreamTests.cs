namespace EmmaPS.Tests;

public class RandomStreamTests
{
    private const int Draws = 200_000;

    [Fact]
    public void StreamsRepeatAndDiffer()
    {
        Assert.Equal(new RandomStream(1, 2).NextBits(), new RandomStream(1, 2).NextBits());
        Assert.NotEqual(new RandomStream(1, 2).NextBits(), new RandomStream(2, 1).NextBits());
    }

    [Fact]
    public void UniformAndGaussianHaveTheirMoments()
    {
        var random = new RandomStream(1);
        HasMoments(random.NextDouble, 0.5, 1.0 / 12);
        HasMoments(random.NextGaussian, 0, 1);
        HasMoments(() => random.Next(6), 2.5, 35.0 / 12);
    }

    [Theory]
    [InlineData(0.3)]
    [InlineData(1)]
    [InlineData(40)]
    public void GammaHasItsShapeAsMeanAndVariance(double shape)
    {
        var random = new RandomStream(2);
        HasMoments(() => random.NextGamma(shape), shape, shape);
    }

    private static void HasMoments(Func<double> draw, double mean, double variance)
    {
        double[] values = [.. Enumerable.Range(0, Draws).Select(_ => draw())];
        Expect.Close(mean, values.Average(), absolute: 4 * Math.Sqrt(variance / Draws));
        Expect.Close(variance, values.Average(value => (value - mean) * (value - mean)), relative: 0.04);
    }
}
