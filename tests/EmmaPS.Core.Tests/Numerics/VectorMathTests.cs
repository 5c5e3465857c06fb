namespace EmmaPS.Tests;

public class VectorMathTests
{
    /// <summary>With many sets, PCCA+ can end at another maximum if a single sum is rounded otherwise.</summary>
    [Fact]
    public void ADotProductIsSummedInOneOrderOnEveryProcessor()
    {
        var random = new RandomStream(1);
        for (int length = 0; length < 70; length++)
        {
            double[] x = [.. Enumerable.Range(0, length).Select(_ => random.NextGaussian())];
            double[] y = [.. x.Select(_ => random.NextGaussian())];
            var lanes = new double[8];
            int inLanes = length / 8 * 8;
            for (int i = 0; i < inLanes; i++)
                lanes[i % 8] += x[i] * y[i];
            double Pair(int lane) => lanes[lane] + lanes[lane + 4];
            double low = Pair(0) + Pair(1);
            double high = Pair(2) + Pair(3);
            double sum = low + high;
            for (int i = inLanes; i < length; i++)
                sum += x[i] * y[i];
            Assert.Equal(sum, VectorMath.Dot(x, y));
        }
    }
}
