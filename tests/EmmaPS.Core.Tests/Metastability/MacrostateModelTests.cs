using MathNet.Numerics.LinearAlgebra;

namespace EmmaPS.Tests;

public class MacrostateModelTests
{
    /// <summary>
    /// Sets cut from diffusion on a ring have much memory, so flows between distant ones are negative.
    /// </summary>
    [Theory]
    [InlineData(0.0)]
    [InlineData(0.002)]
    public void TheSlowTimescalesAreThoseOfThePapersFormula(double drift)
    {
        const int size = 24;
        double Link(int i) => i == size - 1 ? 0.01 : 0.3;
        var moves = Enumerable
            .Range(0, size)
            .SelectMany(i =>
                new MatrixEntry[] { new(i, (i + 1) % size, Link(i) + drift), new((i + 1) % size, i, Link(i)) }
            );
        var model = Chains.Model(Chains.Moves(size, moves));
        int[][] lists = [.. Enumerable.Range(0, size).Chunk(4)];
        var run = new RunContext();

        var projected = MacrostateModel.Project(GivenSets.Lump(model, lists, SetNames.None, run), run);

        Assert.Contains("rescaled", Assert.Single(run.Warnings), StringComparison.Ordinal);
        Assert.Equal(drift == 0, projected.IsReversible);
        Assert.All(projected.Chain.Matrix.Values, probability => Assert.True(probability >= 0));
        Assert.All(projected.Chain.Stationary, population => Assert.Equal(1 / 6.0, population, 9));
        double[] expected = ByTheFormula(model, lists);
        Assert.All(Chains.Timescales(projected, 3).Zip(expected), pair => Assert.Equal(pair.Second, pair.First, 6));
    }

    /// <summary>T = I + 1Πᵀ − [Aᵀ D(π) (I − P + 1πᵀ)⁻¹ A]⁻¹ D(Π), for uniform π and sets of one size.</summary>
    private static double[] ByTheFormula(MarkovModel model, int[][] lists)
    {
        var build = Matrix<double>.Build;
        int size = model.StateCount;
        int count = lists.Length;
        var inside = build.Dense(size, count, (state, set) => lists[set].Contains(state) ? 1 : 0);
        var fundamental = (build.DenseIdentity(size) - build.DenseOfRowArrays(model.ToArray()) + 1.0 / size).Inverse();
        var lumped = (inside.Transpose() * fundamental * inside / size).Inverse() / count;
        var values = (build.DenseIdentity(count) + 1.0 / count - lumped).Evd().EigenValues;
        return
        [
            .. values.Select(value => value.Magnitude).OrderDescending().Skip(1).Select(value => -1 / Math.Log(value)),
        ];
    }
}
