using CsCheck;

namespace EmmaPS.Tests;

public class SparseMatrixTests
{
    private static readonly Gen<DenseMatrix> Matrices = Gen.Int[-9, 2]
        .Select(value => (double)Math.Max(0, value))
        .Array[49]
        .Select(values => new DenseMatrix(7, 7, values));

    [Fact]
    public void OperationsAgreeWithDenseOnes() =>
        Gen.Select(Matrices, Matrices)
            .ForAll(pair =>
            {
                var (a, b) = pair;
                var sparse = SparseMatrix.FromDense(a);
                int[] kept = [1, 4, 5];
                Assert.Equal(a.Values, sparse.ToDense().Values);
                Assert.Equal(a.Transpose().Values, sparse.Transpose().ToDense().Values);
                Assert.Equal(
                    a.Values.Zip(b.Values, (x, y) => x + y),
                    sparse.Add(SparseMatrix.FromDense(b)).ToDense().Values
                );
                Assert.Equal(a.Multiply(b).Column(0), sparse.Multiply(b.Column(0)));
                Assert.Equal(b.Multiply(a).Row(0).ToArray(), sparse.LeftMultiply(b.Row(0)));
                Assert.Equal(
                    DenseMatrix.Create(3, 3, (i, j) => a[kept[i], kept[j]]).Values,
                    sparse.Submatrix(kept).ToDense().Values
                );

                int[] groups = [2, 0, 2, 1, 0, 2, 2];
                var members = DenseMatrix.Create(7, 4, (state, group) => groups[state] == group ? 1 : 0);
                var lumped = members.Transpose().Multiply(a).Multiply(members);
                Assert.Equal(SparseMatrix.FromDense(lumped).Entries(), sparse.Lump(groups, 4).Entries());
                Assert.Equal(
                    SparseMatrix.FromDense(lumped).Entries().Where(entry => entry.Row != entry.Column),
                    sparse.Lump(groups, 4, withinGroups: false).Entries()
                );
            });

    [Fact]
    public void RepeatedEntriesAdd() =>
        Assert.Equal(
            [0, 5, 1, 0],
            SparseMatrix.FromEntries(2, [new(0, 1, 2), new(1, 0, 1), new(0, 1, 3)]).ToDense().Values
        );
}
