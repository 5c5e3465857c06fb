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
