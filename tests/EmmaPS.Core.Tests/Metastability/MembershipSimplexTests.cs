namespace EmmaPS.Tests;

public class MembershipSimplexTests
{
    /// <summary>
    /// A membership a (1 + x·n / r) that is 0 at the distance r from the centre adds a (1 + 1 / r²) to the crispness.
    /// No line that keeps a regular polygon on one side is nearer than its edges, at r² = 2 cos²(π / corners).
    /// </summary>
    [Theory]
    [InlineData(7)]
    [InlineData(12)]
    [InlineData(61)]
    public void ThreeSetsOnARingReachTheExactMaximum(int corners)
    {
        double[] Point(int corner)
        {
            var (sin, cos) = Math.SinCos(2 * Math.PI * corner / corners);
            return [1, Math.Sqrt(2) * cos, Math.Sqrt(2) * sin];
        }

        var points = DenseMatrix.FromRows([.. Enumerable.Range(0, corners).Select(Point)]);
        var memberships = MembershipSimplex.Fit(points, new RunContext());
        Expect.Close(1 + 1 / (2 * Math.Pow(Math.Cos(Math.PI / corners), 2)), Crispness(memberships), 1e-8);
    }

    [Fact]
    public void TheKernelsGiveTheScalarAnswerAtEveryWidth()
    {
        const int SetCount = 5;
        int stateCount = MembershipKernels.Padded(70);
        var random = new RandomStream(1);
        var coordinates = DenseMatrix.Create(SetCount, stateCount, (_, _) => random.NextGaussian());
        var memberships = DenseMatrix.Create(SetCount, stateCount, (_, _) => random.Next(4));
        double[] weights = [.. Enumerable.Range(0, 2 * SetCount).Select(_ => random.NextGaussian())];
        int[] group = [3, 1];
        int[] sets = [.. Enumerable.Range(0, SetCount)];
        double Rate(int set, int state)
        {
            int member = Array.IndexOf(group, set);
            return member < 0 ? 0 : sets.Sum(i => coordinates[i, state] * weights[member * SetCount + i]);
        }

        foreach (var width in Enum.GetValues<SimdWidth>())
        {
            var rates = new DenseMatrix(SetCount, stateCount);
            MembershipKernels.Combine(coordinates, weights, group, rates, width);
            Assert.Equal(DenseMatrix.Create(SetCount, stateCount, Rate).Values, rates.Values);
            var (leaders, leads) = MembershipKernels.Leaders(memberships, rates, 0.3, width);
            for (int state = 0; state < stateCount; state++)
            {
                double[] values =
                [
                    .. sets.Select(set => Math.Max(0, memberships[set, state] + 0.3 * rates[set, state])),
                ];
                Assert.Equal(Array.IndexOf(values, values.Max()), leaders[state]);
                Assert.Equal(values.Max() - values.Order().ElementAt(SetCount - 2), leads[state]);
            }
        }
    }

    /// <summary>
    /// A vertex of m sets has m (m − 1) memberships at zero. The basins are so clear that no step could lose one.
    /// Beyond 16 sets, only groups reach theirs.
    /// </summary>
    [Theory]
    [InlineData(4, 12)]
    [InlineData(9, 72)]
    [InlineData(18, 200)]
    public void TheSearchEndsAtAVertexThatKeepsEverySetAndTheSpan(int setCount, int fewestZeros)
    {
        const int stateCount = 180;
        var random = new RandomStream(setCount);
        double[] NoisyBasin(int basin) =>
            [
                .. Enumerable
                    .Range(0, stateCount)
                    .Select(i => (i % setCount == basin ? 1 : 0) + 0.03 * random.NextGaussian()),
            ];
        double[] constant = [.. Enumerable.Repeat(1.0, stateCount)];
        var basis = VectorMath.Orthonormalize([constant, .. Enumerable.Range(1, setCount - 1).Select(NoisyBasin)]);
        var points = DenseMatrix.Create(stateCount, setCount, (state, i) => Math.Sqrt(stateCount) * basis[i][state]);

        var memberships = MembershipSimplex.Fit(points, new RunContext());
        Assert.True(memberships.Values.Count(value => value < 1e-9) >= fewestZeros);
        Assert.Equal(setCount, MembershipSimplex.Largest(memberships).Distinct().Count());
        for (int set = 0; set < setCount; set++)
        {
            double[] column = memberships.Column(set);
            double[] inSpan = VectorMath.Combine(basis, [.. basis.Select(vector => VectorMath.Dot(vector, column))]);
            Expect.Close(column, inSpan, 1e-9);
        }
    }

    private static double Crispness(DenseMatrix memberships) =>
        memberships.Transpose().ToRows().Sum(column => VectorMath.Dot(column, column) / column.Sum());
}
